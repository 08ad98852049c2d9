import { copyFileSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { scratch, start, xbarctl, xbarctlJson } from '../support/cli.js';
import { figuresOf } from '../support/runs.js';
import { fixture, fixtureText, saved } from '../traces/support/traces.js';

const RACKS = fixture('racks.pcap');

test('trace info shows the counts, the ports and the verdicts', async () => {
  const { code, stdout, stderr } = await xbarctl(
    'trace',
    'info',
    saved('slot,input,output\n0,0,1\n1,0,1\n3,1,0'),
    '--ports',
    2,
  );
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^Records +3 cells, 192 bytes$/m);
  expect(stdout).toMatch(/^0 +0\.500 +0\.250 +│ {2}██│\n1 +0\.250 +0\.500 +│▒▒ {2}│$/m);
  expect(stdout).toMatch(/^Admissible +yes: the busiest port carries 0\.500\nUniform +enough for stz/m);
});

test('trace info reads gzip from standard input', async () => {
  const { child, done } = start(['trace', 'info', '-', '--json']);
  child.stdin.end(gzipSync(readFileSync(RACKS)));
  expect(figuresOf(JSON.parse((await done).stdout))).toEqual(
    figuresOf(await xbarctlJson('trace', 'info', RACKS)),
  );
});

test('a bad row is one line and exit 2, even while the pipe stays open', async () => {
  const { child, done } = start(['simulate', '--trace', '-']);
  child.stdin.on('error', () => {}).write(`slot,input,output\n0,1,x\n${'1,1,1\n'.repeat(20_000)}`);
  expect(await done).toEqual({
    code: 2,
    stdout: '',
    stderr: 'error: standard input, line 2: output "x" is not a number\n',
  });
});

test('trace convert writes what simulate sees arrive, and that replays to the same departures', async () => {
  const [converted, arrivals, first, second] = ['a', 'b', 'c', 'd'].map((name) => join(scratch(), name));
  const { written } = await xbarctlJson('trace', 'convert', RACKS, '--out', converted);
  const direct = await xbarctlJson(
    'simulate',
    '--trace',
    RACKS,
    '--arrivals',
    arrivals,
    '--departures',
    first,
  );
  await xbarctlJson('simulate', '--trace', converted, '--load', 0.875, '--departures', second);
  expect(direct).toMatchObject({ arrived: written.cells, served: written.cells });
  expect(readFileSync(converted, 'utf8')).toBe(readFileSync(arrivals, 'utf8'));
  expect(readFileSync(second, 'utf8')).toBe(readFileSync(first, 'utf8'));
});

test('trace convert writes a slot trace back as it was, up to the last slot allowed', async () => {
  const text = `${fixtureText('cells.csv')}999999999999999,0,0\n1000000000000000,7,7\n`;
  const out = join(scratch(), 'out.csv');
  await xbarctlJson('trace', 'convert', saved(text), '--out', out);
  expect(readFileSync(out, 'utf8')).toBe(text);
});

test('trace convert never writes over its input, nor over its output when it refuses', async () => {
  const folder = scratch();
  const [original, link] = ['racks.pcap', 'link'].map((name) => join(folder, name));
  copyFileSync(RACKS, original);
  symlinkSync(original, link);
  const onItself = await xbarctl('trace', 'convert', original, '--out', link);
  const endless = await xbarctl('trace', 'convert', fixture('matrix.csv'), '--out', original);
  expect(onItself).toMatchObject({ code: 2, stderr: expect.stringContaining('it is also an input') });
  expect(endless).toMatchObject({ code: 2, stderr: expect.stringContaining('give --slots') });
  expect(readFileSync(original).equals(readFileSync(RACKS))).toBe(true);
});

test('trace convert --out - leaves standard output to the cells', async () => {
  const { stdout, stderr } = await xbarctl('trace', 'convert', fixture('cells.csv'), '--out', '-');
  expect([stdout, stderr]).toEqual([fixtureText('cells.csv'), expect.stringMatching(/^Wrote 8 cells/)]);
});

test('trace info and trace convert list their warnings in the JSON', async () => {
  const trace = fixture('kinds/erspan.pcap');
  const results = [
    await xbarctlJson('trace', 'info', trace),
    await xbarctlJson('trace', 'convert', trace, '--out', join(scratch(), 'out')),
  ];
  for (const { warnings } of results) expect(warnings).toEqual([expect.stringContaining('tunnelled')]);
});
