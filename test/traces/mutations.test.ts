import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/support/errors.js';
import { sampled } from '../support/length.js';
import { ethernet, ipv4, ipv6, pcap, pcapngBlocks } from './support/captures.js';
import { fixture, fixtureText, infoOfFile, playFile, saved } from './support/traces.js';

const SETTINGS = { seed: Number(process.env.FUZZ_SEED ?? 5), numRuns: Number(process.env.FUZZ_RUNS ?? 80) };

const host = fc.nat(255);
const packet = fc.record({
  seconds: fc.nat(1000),
  ticks: fc.nat(999_999),
  length: fc.integer({ min: 70, max: 9000 }),
  data: fc.oneof(
    fc.tuple(host, host).map((ends) => ethernet('8100 0001 8847 00020140', ipv4(...ends))),
    fc.tuple(host, host).map((ends) => ethernet('86dd', ipv6(...ends))),
    fc.uint8Array({ maxLength: 70 }).map((bytes) => Buffer.from(bytes)),
  ),
});
const capture = fc
  .record({ packets: fc.array(packet), bigEndian: fc.boolean(), blocks: fc.boolean(), gzip: fc.boolean() })
  .map(({ packets, bigEndian, blocks, gzip }) => {
    const { section, link, enhanced } = pcapngBlocks(bigEndian);
    const plain = blocks
      ? Buffer.concat([section(), link({ resolution: 9, offset: 5 }), ...packets.map(enhanced)])
      : pcap(packets, { bigEndian });
    return { packets, bytes: gzip ? gzipSync(plain) : plain };
  });

const TOKENS = [
  '"',
  '\n',
  ',',
  ';',
  ' ',
  '-',
  '.',
  ':',
  '0',
  '1',
  '000',
  '999999999999',
  'e99',
  'e-320',
  '->',
  '#',
];
const insertion = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc.constantFrom(...TOKENS.map((token) => Buffer.from(token)), Buffer.alloc(4), Buffer.alloc(4, 0xff)),
);
const edit = fc.record({
  place: fc.noBias(fc.nat(9999)),
  insert: insertion,
  remove: fc.constantFrom('overwrite', 'overwrite', 'overwrite', 0, 0, 1, 9, Infinity),
});
const edits = fc.array(edit, { minLength: 1, maxLength: 3 });

function mutated(original, changes) {
  return changes.reduce((bytes, { place, insert, remove }) => {
    const at = place % (bytes.length + 1);
    const removed = remove === 'overwrite' ? insert.length : remove;
    return Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + removed)]);
  }, Buffer.from(original));
}

/** Requires of every mutant a sound result or a clear error, and that the mutants gave some of each. */
async function survive(originals, run = (path) => playFile(path, { slots: 200 })) {
  const path = saved('');
  const outcomes = new Set();
  const property = fc.asyncProperty(originals, edits, async (original, changes) => {
    writeFileSync(path, mutated(original, changes));
    const outcome = await run(path).catch((error) => error);
    outcomes.add(outcome instanceof Error);
    if (outcome instanceof Error) {
      if (!(outcome instanceof InputError)) throw outcome;
      expect(outcome.message).toContain(path);
      expect(outcome.message).not.toMatch(/\p{Cc}|undefined|NaN/u);
      return;
    }
    const { cells, ports, summary, load } = outcome;
    const numbers = [load, ...Object.values(summary).filter((value) => typeof value === 'number')];
    expect(numbers.filter((value) => !(value >= 0 && value < Infinity))).toEqual([]);
    expect(cells.filter(([, input, output]) => !(input >= 0 && input < ports && output >= 0))).toEqual([]);
    expect(new Set(cells.map(String)).size).toBe(cells.length);
  });
  await fc.assert(property, SETTINGS);
  expect(outcomes.size).toBe(2);
}

test('a generated capture gives back what went into it', async () => {
  const path = saved('');
  const property = fc.asyncProperty(capture, async ({ packets, bytes }) => {
    writeFileSync(path, bytes);
    const playable = packets.filter(({ data }) => data.length >= 12);
    expect(await infoOfFile(path)).toMatchObject({
      records: packets.length,
      bytes: packets.reduce((sum, { length }) => sum + length, 0),
      skipped: packets.length - playable.length,
      cells: playable.reduce((sum, { length }) => sum + Math.ceil(length / 64), 0),
    });
  });
  await fc.assert(property, SETTINGS);
});

test('mutants of generated captures', () => survive(capture.map(({ bytes }) => bytes)));

test.each(
  sampled([
    'cells.csv',
    'packets.csv',
    'flows-ns3.txt',
    'flows-coflow.txt',
    'flows-htsim.cm',
    'flow-sizes.txt',
    'matrix.csv',
    'kinds/sincronia.txt',
    'kinds/zeek-conn.log',
    'kinds/tshark-icmp.csv',
    'kinds/matrix-series-dated.csv',
    'kinds/zeek-conn-spaced.json',
    'kinds/silk-rwcut.txt',
    'kinds/opera-5-flows.htsim',
    'kinds/demand-list-4.csv',
    'kinds/sndlib.xml',
  ]),
)('mutants of %s', (name) => survive(fc.constant(fixtureText(name))));

test('mutants of a NumPy array', () => survive(fc.constant(readFileSync(fixture('kinds/matrix.npy')))));

test('mutants of a host map', () =>
  survive(fc.constant(`${fixtureText('racks-hosts.csv')}2001:db8::/32,3\n`), (hostMap) =>
    playFile(fixture('packets.csv'), { hostMap }).catch((error) => {
      // A sound map that covers none of the hosts is the trace's error.
      throw error.message.includes('--host-map leaves out') ? new InputError(hostMap) : error;
    }),
  ));
