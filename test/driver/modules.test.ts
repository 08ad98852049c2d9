// What may go wrong in a user's module, be it a driver or a policy.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run } from '../../src/index.js';
import { loadDefaultExport } from '../../src/scheduling/policies/user/module.js';
import { scratch, start } from '../support/cli.js';
import { IS_SHORT, sampled } from '../support/length.js';
import { allOpen, recorder } from './support.js';

const JOB = '--ports 2 --slots 4'.split(' ');
const USES = { driver: ['run', '--policy', 'round-robin', '--driver'], policy: ['simulate', '--policy'] };

/** Runs a module, in which `note(text)` adds to the `notes` that come back. */
async function runModule(use, name, source, ...args) {
  const cwd = scratch();
  const fs = name.endsWith('.cjs') ? "const fs = require('node:fs');" : "import fs from 'node:fs';";
  writeFileSync(
    join(cwd, name),
    `${fs} const note = (text) => fs.appendFileSync('notes', text + '\\n');\n${source}`,
  );
  const result = await start([...USES[use], name, ...JOB, ...args], { cwd }).done;
  const notes = join(cwd, 'notes');
  return { ...result, notes: existsSync(notes) ? readFileSync(notes, 'utf8').trim().split('\n') : [] };
}

describe('a module that throws as it loads runs once', () => {
  test.for(
    sampled([
      ['driver', 'mine.mjs', "JSON.parse('{')", /JSON.* \(mine.mjs:2\)/],
      ['policy', 'mine.mjs', "await new Response('{').json()", /JSON/],
      ['policy', 'mine.mjs', "await import('./gone.mjs')", /Cannot find module/],
      ['policy', 'mine.cjs', "new RegExp('(')", /regular expression.* \(mine.cjs:2\)/],
      ['policy', 'mine.js', "JSON.parse('{')", /JSON/],
      ['driver', 'mine.ts', "JSON.parse('{')", /JSON.* \(mine.ts:2\)/],
      ['driver', 'mine.mjs', "import 'xbarctl'; JSON.parse('{')", /JSON/],
    ]),
  )('%s %s: %s', async ([use, name, source, message]) => {
    const { code, stderr, notes } = await runModule(use, name, `note('ran'); ${source}`);
    expect([code, notes, stderr]).toEqual([2, ['ran'], expect.stringMatching(message)]);
  });

  test.for(['mine.mjs', 'mine.cjs'])('and %s not at all if it does not parse', async (name) => {
    const { code, stderr, notes } = await runModule('policy', name, "note('ran');\nconst a = (;");
    expect([code, notes, stderr]).toEqual([2, [], expect.stringContaining(`${name}:3)`)]);
  });
});

test.for(
  sampled([
    ['mine.mjs', "import { simulate } from 'xbarctl';"],
    ['mine.js', ''],
  ]),
)('%s, which Node cannot load by itself, runs once too', async ([name, imports]) => {
  const source = `${imports} note('ran'); export default () => ({ schedule: () => [0, 1] });`;
  expect(await runModule('policy', name, source)).toMatchObject({ code: 0, notes: ['ran'] });
});

describe('a module that never finishes loading is named', () => {
  test.for(
    sampled([
      ['policy', 'mine.mjs'],
      ['policy', 'mine.ts'],
    ]),
  )('at once, if nothing could wake the %s %s', async ([use, name]) => {
    const { code, stderr } = await runModule(use, name, 'await new Promise(() => {});');
    expect([code, stderr]).toEqual([
      2,
      `error: cannot load ${name}: it awaits something that can never come\n`,
    ]);
  });

  test('or else after a while', async () => {
    const path = join(scratch(), 'mine.mjs');
    writeFileSync(path, 'await new Promise(() => {});');
    await expect(loadDefaultExport(path, 100)).rejects.toThrow(/mine.mjs: it is still loading after 0.1 s/);
  });

  // Each takes five seconds.
  test.skipIf(IS_SHORT).for([
    ['await new Promise(() => setInterval(() => {}, 100));', 'no answer in 5,000 ms'],
    ['for (;;);', 'it kept the host busy for more than 5,000 ms'],
  ])('also a driver that does: %s', async ([source, cause]) => {
    const { code, stderr } = await runModule('driver', 'mine.mjs', source);
    expect([code, stderr]).toEqual([2, `error: cannot load mine.mjs: ${cause} (--driver-timeout)\n`]);
  });
});

describe('a loop in set fails the run, and the switch is opened', () => {
  const driver = (work) =>
    `export default { async set(inputs, { slot }) { note(inputs); if (slot === 1 && inputs[0] >= 0) { ${work} } } };`;

  test.for(
    sampled([
      'for (;;);',
      'await fs.promises.stat("."); for (;;);',
      'for (;;) await null;',
      'await new Promise(() => setTimeout(() => { for (;;); }));',
    ]),
  )('%s', async (loop) => {
    const { code, stderr, notes } = await runModule(
      'driver',
      'mine.mjs',
      driver(loop),
      '--driver-timeout',
      '200ms',
    );
    expect([code, notes]).toEqual([1, ['0,1', '1,0', '-1,-1']]);
    expect(stderr).toContain(
      'failed at slot 1: it kept the host busy for more than 200 ms (--driver-timeout); the crosspoints are open',
    );
  });

  test('also one that ends too late, in the library', async () => {
    const spin = () => {
      for (const before = process.cpuUsage(); process.cpuUsage(before).user < 150_000; );
    };
    const slow = recorder((call) => call === 2 && spin());
    const { failure } = await run({
      ports: 2,
      policy: 'round-robin',
      slots: 4,
      driver: slow,
      driverTimeout: 100,
    });
    expect([failure, slow.calls.at(-1).inputs]).toEqual([
      expect.stringMatching(/at slot 1: it kept the host busy/),
      allOpen(2),
    ]);
  });

  test.skipIf(process.platform === 'win32').for(
    sampled([
      ['within the call', 'execSync(pause)'],
      ['while it awaits the answer', 'await new Promise((resolve) => exec(pause, resolve))'],
    ]),
  )('but a host that is paused %s blames no one', async ([, work]) => {
    const prelude = `import { exec, execSync } from 'node:child_process';
      const pause = 'kill -STOP ' + process.pid + '; sleep 1.6; kill -CONT ' + process.pid;`;
    const { code, stderr } = await runModule(
      'driver',
      'mine.mjs',
      prelude + driver(work),
      '--driver-timeout',
      '1s',
    );
    expect([code, stderr]).toEqual([0, expect.not.stringContaining('error')]);
  });
});

describe('a thrown object is shown', () => {
  const THROWN = "{ code: 17, reason: 'busy' }";

  test.for(
    sampled([
      ['driver', `export default { set() { throw ${THROWN}; } };`],
      [
        'driver',
        `export default { async set() { Promise.reject(${THROWN}); await fs.promises.stat('.'); } };`,
      ],
      ['driver', `export default () => { throw new Error('refused', { cause: ${THROWN} }); };`],
      ['policy', `throw ${THROWN};`],
      ['policy', `export default () => ({ schedule() { throw ${THROWN}; } });`],
    ]),
  )('%s: %s', async ([use, source]) => {
    const { code, stderr } = await runModule(use, 'mine.mjs', source);
    expect([code > 0, stderr]).toEqual([true, expect.stringContaining(THROWN)]);
  });
});
