// Runs the commands of the README and the guides as a reader would, and holds their output to what is printed there.
// In a `console` block, a line of dots stands for output that was left out. A comment before the block may say that its
// figures vary, since they depend on the machine's speed, or name a tool that it needs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../src/support/package.js';
import { shellWord } from '../src/support/shell-word.js';
import { BIN, scratch, watch } from './support/cli.js';
import { sampled } from './support/length.js';
import { missing } from './support/tools.js';

const PAGES = ['README.md', ...readdirSync(packagePath('docs/guides')).map((name) => `docs/guides/${name}`)];

function stepsOf(page) {
  const blocks = readFileSync(packagePath(page), 'utf8').matchAll(
    /(?:<!-- (.*) -->\n+)?```console\n([^`]*(?:`[^`]+)*?)```/g,
  );
  return [...blocks].flatMap(([, note = '', text]) =>
    text
      .split(/^\$ /m)
      .slice(1)
      .map((step) => {
        const [command, ...output] = step.replaceAll('\\\n', '').trimEnd().split('\n');
        const shown = output.filter((line) => !/^\s*(\.\.\.)?$/.test(line));
        return {
          command,
          shown,
          varies: note.includes('figures vary'),
          needs: /needs (\w+)/.exec(note)?.[1],
        };
      }),
  );
}

const withoutFigures = (line) =>
  line
    .replace(/\d[\d,.]*/g, '0')
    .replace(/\s+/g, ' ')
    .replace(/(\w)s\b/g, '$1');

test.for(sampled(PAGES))(
  'the commands of %s give what it shows',
  { timeout: 600_000 },
  async (page, { skip }) => {
    const steps = stepsOf(page);
    expect(steps.length).toBeGreaterThan(0);
    if (steps.some(({ needs }) => needs && missing(needs))) skip();
    const [cwd, tools] = [scratch(), scratch()];
    const launcher = `#!/bin/sh\nexec ${shellWord(process.execPath)} ${shellWord(BIN)} "$@"\n`;
    writeFileSync(join(tools, 'xbarctl'), launcher, { mode: 0o755 });
    const env = { ...process.env, PATH: `${tools}${delimiter}${process.env.PATH}` };

    for (const { command, shown, varies } of steps) {
      const inBackground = command.endsWith(' &');
      const line = inBackground ? `exec ${command.slice(0, -2)}` : command;
      const { child, output, done } = watch(spawn('sh', ['-c', line], { cwd, env }));
      if (inBackground) {
        onTestFinished(() => child.kill('SIGINT') && done);
        await Promise.race([once(child.stdout, 'data'), done]);
      } else {
        const { code, stderr } = await done;
        expect(code, `${command}\n${stderr}`).toBe(shown.some((text) => text.startsWith('error:')) ? 1 : 0);
      }
      const blur = varies ? withoutFigures : (text) => text;
      const printed = `${output.stdout}${output.stderr}`.split('\n').map(blur);
      expect(printed, command).toEqual(expect.arrayContaining(shown.map(blur)));
    }
  },
);
