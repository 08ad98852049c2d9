import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/support/package.js';
import { scratch } from '../support/cli.js';
import { shortOrFull } from '../support/length.js';
import { missing } from '../support/tools.js';

const EVERY_FEATURE = 'DEVICE_FILL=1 TABLES=1 INGRESS_CLOCKS=3 SHIFT_CLOCKS=2 CELL_CLOCKS=16';
const ONLY = { exclusive: 'STEADY=0', steady: 'EXCLUSIVE=0' };

// Where a bug has a `spares`, every invariant still holds, so it is the claim itself that catches it.
// The short form plants only the bug that is marked.
const BUGS = [
  {
    bug: 'a word may name an input twice',
    file: 'word_builder.v',
    right: '|(selected & ~used_q)',
    wrong: '|selected',
    breaks: 'exclusive',
  },
  {
    bug: 'a slot starts on an empty FIFO',
    file: 'sequencer.v',
    right: 'due && (!empty_i || coasts)',
    wrong: 'due',
    breaks: 'exclusive',
  },
  {
    bug: 'two outputs share their select pins',
    file: 'switch_control.v',
    right: '= word_q[j*CODE_BITS+:PORT_BITS]',
    wrong: '= word_q[j/2*CODE_BITS+:PORT_BITS]',
    breaks: 'exclusive',
    spares: 'steady',
  },
  {
    bug: 'a rotation does not open the crosspoints',
    file: 'sequencer.v',
    right: 'start ? changes :',
    wrong: 'start ? first_o :',
    breaks: 'steady',
    spares: 'exclusive',
  },
  {
    bug: 'a reset clears the selects',
    file: 'switch_control.v',
    right: 'if (load_i) {word_q',
    wrong: 'if (rst) word_q <= 0; else if (load_i) {word_q',
    breaks: 'steady',
    spares: 'exclusive',
  },
  {
    bug: 'fill gives an input to a second output',
    short: true,
    file: 'filler.v',
    right: 'idle_q & ~granted',
    wrong: 'idle_q',
    breaks: 'exclusive',
    fill: true,
  },
  {
    bug: 'fill changes a held word without opening its crosspoints',
    file: 'sequencer.v',
    right: 'start ? changes :',
    wrong: 'start ? first_o || moves_i :',
    breaks: 'steady',
    fill: true,
  },
  {
    bug: 'a table runs on past its last word',
    file: 'table_loop.v',
    right: '? first_q[PAGE_BITS-1:0] : next_place',
    wrong: '? next_place : next_place',
    breaks: 'exclusive',
    tables: true,
  },
  {
    bug: 'the device coasts with no table',
    file: 'table_loop.v',
    right: 'first_q != end_q',
    wrong: "1'b1",
    breaks: 'exclusive',
    tables: true,
  },
];

function prove(folder, ...parameters) {
  const { stdout, stderr } = spawnSync(join(folder, 'formal/prove'), parameters, { encoding: 'utf8' });
  return stdout + stderr;
}

function plant({ file, right, wrong }) {
  const folder = scratch();
  for (const part of ['rtl', 'formal']) {
    cpSync(packagePath(`hdl-model/${part}`), join(folder, part), { recursive: true });
  }
  const path = join(folder, 'rtl', file);
  const source = readFileSync(path, 'utf8');
  expect(source).toContain(right);
  writeFileSync(path, source.replace(right, wrong));
  return folder;
}

describe.skipIf(missing('yosys'))('the proofs', () => {
  test.each(shortOrFull([2], [2, 5, 8]))('hold for %i ports', (ports) => {
    expect(prove(packagePath('hdl-model'), `PORTS=${ports}`)).toBe(`proved PORTS=${ports}\n`);
  });

  test.each([
    `PORTS=${shortOrFull(2, 5)} DEVICE_FILL=1 TABLES=1 CELL_CLOCKS=8 CLOCK_HZ=200000000 FIFO_WORDS=2`,
    ...shortOrFull(
      [],
      [
        'PORTS=2 DEVICE_FILL=1',
        'PORTS=2 TABLES=1',
        `PORTS=5 ${EVERY_FEATURE}`,
        'PORTS=8 DEVICE_FILL=1 FIFO_WORDS=2',
      ],
    ),
  ])('hold for %s', (build) => {
    expect(prove(packagePath('hdl-model'), ...build.split(' '))).toBe(`proved ${build}\n`);
  });

  test.each(
    shortOrFull(
      BUGS.filter(({ short }) => short),
      BUGS,
    ),
  )('fail when $bug', (bug) => {
    const folder = plant(bug);
    const build = ['PORTS=2', `DEVICE_FILL=${Number(bug.fill ?? 0)}`, `TABLES=${Number(bug.tables ?? 0)}`];
    expect(prove(folder, ...build, ONLY[bug.breaks])).toContain('proof did fail');
    if (bug.spares) expect(prove(folder, ...build, ONLY[bug.spares])).toMatch(/^proved/);
  });
});
