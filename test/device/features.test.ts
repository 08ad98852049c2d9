import { describe, expect, test } from 'vitest';
import { hex } from '../../src/wire/protocol/checksum.js';
import { encodeWord } from '../../src/wire/protocol/words.js';
import { dice } from '../hdl-model/dice.js';
import { range, sum } from '../support/switch.js';
import { missing } from '../support/tools.js';
import { playWords } from './plain-switch.js';
import { openTerminal } from './terminal.js';

const BOTH = { snapshots: true, deviceFill: true };

describe('the model with snapshots and fill', () => featureSuite({ device: 'model', ...BOTH }));

describe.skipIf(missing('verilator'))('the Verilog with snapshots and fill', () =>
  featureSuite({ device: 'rtl', ...BOTH }),
);

test.for([
  ['fill', { snapshots: true }, () => 'F1'],
  ['snapshots', { deviceFill: true }, () => 'F2'],
  ['either feature', {}, () => 'F0'],
  ['snapshots to mark', { deviceFill: true }, (device) => `W!${device.columns()}`],
  ['tables', BOTH, () => 'F4'],
  ['coasting', BOTH, () => 'F8'],
  ['tables to load', BOTH, (device) => `W#${device.columns()}`],
])('a device without %s refuses to use it', async ([, options, frame]) => {
  const device = await openTerminal(options);
  device.send(frame(device));
  expect(await device.status()).toMatchObject({ refused: true, nextSeq: 0 });
});

function randomWords(ports, count, seed) {
  const { bits, chance, pick } = dice(seed);
  return range(count).map((index) => ({
    inputs: range(ports)
      .map((input) => [bits(), chance(0.3) ? -1 : input])
      .sort(([a], [b]) => a - b)
      .map(([, input]) => input),
    cells: range(ports).map(() => bits() & bits() & (2 ** ports - 1)),
    slots: pick([1, 1, 2, 5]),
    rotates: chance(0.5),
    // Some snapshots are one slot apart, and the last word is marked.
    marked: (count - index) % 8 === 1 || (count - index) % 8 === 2,
  }));
}

const ofSnapshots = (reports) => reports.filter(({ kind }) => kind.startsWith('snapshot'));
const placeOf = ({ snapshot, output = -1 }) => [snapshot, output + 1];

/** The lines of snapshots that come until a status shows the device done, with no more to send. */
async function snapshotLines(device, done = ({ running }) => !running) {
  const lines = [];
  for (let status = { sending: true }; status.sending || !done(status); ) {
    const reports = await device.reports();
    lines.push(...ofSnapshots(reports));
    status = reports.findLast(({ kind }) => kind === 'status');
  }
  return lines;
}

function featureSuite(options) {
  test.for([0, 1, 2, 3])('with features %i, random words do what the protocol says', async (features) => {
    const device = await openTerminal(options);
    const { ports, slotClocks, fillSlotClocks } = device.identity;
    const [fill, snapshots] = [features % 2 === 1, features >= 2];
    const words = randomWords(ports, 48, features);
    const expected = playWords(ports, words, { fill });
    const frames = words.map((word) => `W${encodeWord({ ...word, marked: snapshots && word.marked })}`);
    device.send(...(features === 0 ? [] : [`F${features}`]), ...frames, 'E', 'R');

    const lines = await snapshotLines(device);
    const { cycle, waits, queueSum, ...status } = await device.status();
    const { queueSum: expectedSum, ...counts } = expected.counts;
    expect(status).toMatchObject({ ...counts, digest: expected.digest });
    expect(cycle - waits).toBe(counts.slot * (fill ? fillSlotClocks : slotClocks));
    expect(queueSum).toBe(snapshots ? expectedSum : undefined);
    expect(lines).toEqual(
      (snapshots ? expected.snapshots : []).flatMap(({ columns, ...frozen }, snapshot) => [
        { kind: 'snapshot counts', snapshot, ...frozen },
        ...columns.map((lengths, output) => ({ kind: 'snapshot column', snapshot, output, lengths })),
      ]),
    );
  });

  test('a snapshot comes with no further word, so the next may depend on it', async () => {
    const device = await openTerminal(options);
    device.send('F2', 'R', `W!${device.columns('-b')}+2`);
    const [counts, { lengths }] = await snapshotLines(device, ({ slot }) => slot === 3);
    expect(counts).toMatchObject({ snapshot: 0, slot: 3, arrived: 1, queueSum: 2n });
    expect(lengths.slice(0, 2)).toEqual([0, 1]);
  });

  test('the last snapshots are sent again from any line, and no others', async () => {
    const device = await openTerminal(options);
    const { ports, snapshotsKept } = device.identity;
    const marked = range(snapshotsKept + 2).map(() => `W!${device.columns('-a')}`);
    device.send('F2', ...marked, `W${device.columns('-a')}`, 'E', 'R');
    await snapshotLines(device);
    const resend = (snapshot, line) => {
      device.sendAs(line, `V${hex(snapshot)}`);
      return snapshotLines(device);
    };

    const oldest = await resend(2, 1);
    expect(oldest).toHaveLength(snapshotsKept * (ports + 1) - 1);
    expect(oldest[0]).toMatchObject({ snapshot: 2, output: 0, lengths: [3, ...Array(ports - 1).fill(0)] });
    expect((await resend(marked.length - 1, ports)).map(placeOf)).toEqual([[marked.length - 1, ports]]);
    expect(await resend(1, 0)).toEqual([]);
    expect(await resend(marked.length, 0)).toEqual([]);
    expect(await resend(2, ports + 1)).toEqual([]);
  });

  test('snapshots of a fabric at full speed add up, and leave the wire to statuses in between', async () => {
    const device = await openTerminal(options);
    const { ports } = device.identity;
    const seeds = range(2 * ports).map((seed) => `K${hex(Math.imul(seed + 1, 0x9e3779b9), 8)}`);
    const words = range(6).map(() => `W!${device.columns('0')}+3FF`);
    device.send('F3', 'M1', 'L800000', ...seeds, ...words, `W${device.columns()}+FFFF`, 'R');
    const reports = [];
    while (ofSnapshots(reports).length < words.length * (ports + 1))
      reports.push(...(await device.reports()));

    expect(reports.findLast(({ kind }) => kind === 'status').running).toBe(true);
    for (const snapshot of range(words.length)) {
      const [counts, ...columns] = reports.filter((report) => report.snapshot === snapshot);
      expect(counts.slot).toBe(1024 * (snapshot + 1));
      expect(sum(columns.flatMap(({ lengths }) => lengths))).toBe(counts.arrived - counts.served);
    }
    // A line of lengths has more than 32 bytes, and a status is due after 256.
    const kinds = reports.map(({ kind }) => (kind === 'status' ? ' ' : 'x')).join('');
    expect(kinds).not.toMatch(/x{9}/);
  });

  test('with snapshots on, arrivals at the pins are not reported', async () => {
    const device = await openTerminal(options);
    device.send('F2', 'M2', `W${device.columns()}+9`, 'E', 'R');
    const reports = [...(await device.reports()), ...(await device.reports())];
    expect(reports.at(-1).slot).toBe(10);
    expect(reports.filter(({ kind }) => kind !== 'status')).toEqual([]);
  });
}
