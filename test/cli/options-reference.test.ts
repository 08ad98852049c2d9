// docs/options.md is made from the table of options. After a change, `npm run docs` writes it again.
import { expect, test } from 'vitest';
import { describeDefault } from '../../src/cli/command.js';
import { OPTION_NAMES, rowOf } from '../../src/commands/options/lookup.js';
import { GROUPS } from '../../src/commands/options/row.js';
import { OPTIONS } from '../../src/commands/options/table.js';
import { flagOf, formatNumber } from '../../src/support/format.js';
import { packagePath } from '../../src/support/package.js';
import { xbarctl } from '../support/cli.js';

const INTRODUCTION = `# Options

This page is generated from the table of options. \`xbarctl COMMAND --help all\` lists those of one command.

A number may have a prefix, as in \`200k\` or \`3M\`, and a unit, as in \`16ms\`, \`60MHz\`, \`10Gbps\` or \`1MiB\`. A bare time is in
seconds, but in milliseconds for \`--latency\`, \`--driver-timeout\` and the waves. In a sweep, a list is \`8,16,32\` or \`1..5\` or
\`0.5..0.9:0.1\`. In [a file of options](experiments.md) and [the library](library.md), names are in camel case.
`;

/** Limits that only guard the arithmetic would tell a reader nothing. */
function describeRange([least, most] = [0, Infinity]) {
  return most > 1e12 ? '' : `From ${formatNumber(least, 6)} to ${formatNumber(most)}.`;
}

function describeRow(row) {
  const sentence = (text) => (text ? `${text[0].toUpperCase()}${text.slice(1)}.` : '');
  const isList = /^[\w-]+, [\w-]+, /.test(row.help);
  const former = row.formerly && `\`${flagOf(row.formerly)}\` is an earlier name.`;
  const parts = [
    sentence(isList ? `one of ${row.help}` : row.help),
    describeRange(row.takes?.[1].range),
    sentence(describeDefault(row)),
    former,
  ];
  return parts
    .filter(Boolean)
    .join(' ')
    .replace(/(?<!`)--[a-z][\w-]*/g, '`$&`');
}

/** One line for all the commands in which an option reads the same. */
function linesOf(name) {
  const readings = new Map();
  for (const command of OPTIONS[name].commands) {
    const row = rowOf(command, name);
    const isArgument =
      (name === 'trace' && command.startsWith('trace')) || (name === 'policy' && command === 'check');
    if (isArgument) continue;
    const reading = `| \`${flagOf(name)}${row.takes ? ` ${row.takes[0].toUpperCase()}` : ''}\` | ${describeRow(row)} |`;
    readings.set(reading, [...(readings.get(reading) ?? []), command]);
  }
  return [...readings].map(([reading, commands]) => `${reading} ${commands.join(', ')} |`);
}

test('the reference of options is current', async () => {
  const sections = [[undefined, 'General'], ...Object.entries(GROUPS)].map(([group, title]) => {
    const lines = OPTION_NAMES.filter((name) => OPTIONS[name].group === group).flatMap(linesOf);
    return `## ${title}\n\n| Option | Meaning | Commands |\n|---|---|---|\n${lines.join('\n')}\n`;
  });
  await expect([INTRODUCTION, ...sections].join('\n')).toMatchFileSnapshot(packagePath('docs/options.md'));
});

test.each(['run', 'simulate', 'timing', 'emulate', 'sweep', 'bitstream', 'trace info'])(
  '%s --help fits a screen, and --help all has every flag',
  async (command) => {
    const [short, all] = await Promise.all(
      [[], ['all']].map((more) => xbarctl(...command.split(' '), '--help', ...more)),
    );
    expect(short.stdout.split('\n').length).toBeLessThanOrEqual(60);
    const flags = OPTION_NAMES.filter((name) => OPTIONS[name].commands.includes(command)).map(flagOf);
    const listed = all.stdout.match(/(?<=^ {2})--[\w-]+/gm);
    expect(listed.sort()).toEqual(
      flags.filter((flag) => flag !== '--trace' || command !== 'trace info').sort(),
    );
  },
);

test('a misspelt flag gets its suggestion, though the short help leaves it out', async () => {
  expect((await xbarctl('run', '--fifo-word', 4)).stderr).toContain('--fifo-words');
});
