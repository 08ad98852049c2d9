import { describe, expect, test } from 'vitest';
import { hex } from '../../src/wire/protocol/checksum.js';
import { timerStep } from '../../src/wire/protocol/commands.js';
import { SnapshotReader } from '../../src/wire/protocol/snapshot-reader.js';
import { encodePlay, encodeTableWord, encodeWord } from '../../src/wire/protocol/words.js';
import { dice } from '../hdl-model/dice.js';
import { range, sum } from '../support/switch.js';
import { missing } from '../support/tools.js';
import { playWords } from './plain-switch.js';
import { openTerminal } from './terminal.js';

const BUILT = { tables: true, deviceFill: true };

describe('the model with tables', () => tableSuite({ device: 'model', ...BUILT }));

describe.skipIf(missing('verilator'))('the Verilog with tables', () =>
  tableSuite({ device: 'rtl', ...BUILT }),
);

// The device of a fast packet switch, whose slots overlap.
const PIPELINED = { ...BUILT, clock: 120e6, baud: 12e6, parameters: { cellClocks: 8 } };

describe('the model with tables, pipelined', () => {
  tableSuite({ device: 'model', ...PIPELINED });

  test('fill makes a slot no longer', async () => {
    const { identity } = await openTerminal(PIPELINED);
    expect(identity.fillSlotClocks).toBe(identity.ports + 6);
  });
});

test('counts of arrivals wrap at their announced width', async () => {
  const device = await openTerminal({ ...BUILT, parameters: { arrivalBits: 3 } });
  const words = range(11).map((k) => `W${k === 10 ? '!' : ''}${device.columns('-a')}`);
  device.send('F6', ...words, 'R');
  const [{ arrivals, arrived }] = await snapshots(device, 1);
  expect([device.identity.arrivalBits, arrivals[0], arrived]).toEqual([3, 11 % 8, 11]);
});

test('the watchdog ends coasting, and the next line lets it go on', async () => {
  const watchdogClocks = 100_000;
  const device = await openTerminal({ ...BUILT, parameters: { watchdogClocks } });
  const { link } = device.port;
  device.send('FE', `W#${device.columns('0')}`, 'W@', 'R');
  let last = null;
  for (const end = link.now() + 100; link.now() < end; )
    last = (await device.port.receive(end)).at(-1) ?? last;
  expect(last).toMatchObject({ tripped: true, coasted: last.slot - 1 });
  expect(last.slot).toBe(Math.ceil(watchdogClocks / device.identity.slotClocks));
  await device.until(({ coasted }) => coasted > last.coasted);
});

/** Tables and ordinary words mixed: the lines, and the same slots written as ordinary words alone. */
function randomRun(ports, seed) {
  const { below, bits, chance, pick } = dice(seed);
  const matching = () =>
    range(ports)
      .map((input) => [bits(), chance(0.3) ? -1 : input])
      .sort(([a], [b]) => a - b)
      .map(([, input]) => input);
  const [lines, words] = [[], []];
  for (const round of range(6)) {
    for (const _ of range(round % 3 === 2 ? 0 : 9)) {
      const cells = range(ports).map(() => (bits() | bits()) & (2 ** ports - 1));
      words.push({ inputs: matching(), cells, slots: pick([1, 2]), rotates: chance(0.5) });
      lines.push(encodeWord(words.at(-1)));
    }
    const table = range(pick([1, 2, 5, 11])).map(matching);
    lines.push(...table.map(encodeTableWord));
    let place = 0;
    for (const marked of [true, false, true]) {
      const slots = 1 + below(9);
      lines.push(encodePlay({ slots, marked }));
      for (const _ of range(slots))
        words.push({ inputs: table[place++ % table.length], cells: [], slots: 1 });
      words.at(-1).marked = marked;
    }
  }
  return { lines: lines.map((body) => `W${body}`), words };
}

/** Gathers whole snapshots until there are `count`. */
async function snapshots(device, count) {
  const reader = new SnapshotReader(device.identity.ports);
  const whole = [];
  while (whole.length < count) {
    for (const report of await device.reports())
      if (report.kind.startsWith('snapshot')) reader.add(report, 15);
    whole.push(...reader.takeWhole());
  }
  return whole;
}

const byVoq = (columns) =>
  Int32Array.from(columns.flatMap((_, input) => columns.map((column) => column[input])));

function tableSuite(options) {
  test.for([6, 7])(
    'with features %i, tables play as their words would, with no clock lost',
    async (features) => {
      const device = await openTerminal(options);
      const { ports, slotClocks, fillSlotClocks } = device.identity;
      const fill = features % 2 === 1;
      const { lines, words } = randomRun(ports, features);
      const expected = playWords(ports, words, { fill });
      device.send(`F${features}`, ...lines, 'E', 'R');

      expect(await snapshots(device, expected.snapshots.length)).toEqual(
        expected.snapshots.map(({ columns, ...counts }, k) => ({
          ...counts,
          coasted: 0,
          lengths: byVoq(columns),
          arrivals: byVoq(expected.arrivals[k]),
        })),
      );
      const status = await device.status();
      expect(status).toMatchObject({
        ...expected.counts,
        digest: expected.digest,
        refused: false,
        running: false,
      });
      // The one further clock is that in which the device sees the end.
      expect(status.cycle).toBe(status.slot * (fill ? fillSlotClocks : slotClocks) + 1);
    },
  );

  test.for([
    ['a play with no table', () => ['W@']],
    ['a play after an ordinary word', (open) => [`W#${open}`, 'W@', `W${open}`, 'W@']],
    ['an ordinary word in a table', (open) => [`W#${open}`, `W${open}`]],
    ['a play with columns', (open) => [`W#${open}`, `W@${open}`]],
    ['a table word with cells', (open) => [`W#${open}a`]],
    ['a table word with a mark', (open) => [`W!#${open}`]],
    ['a table word with a count', (open) => [`W#${open}+1`]],
    ['a table word that names an input twice', (open) => [`W#00${open.slice(2)}`]],
  ])('it refuses %s', async ([, linesOf]) => {
    const device = await openTerminal(options);
    const lines = linesOf(device.columns());
    device.send(...lines);
    expect(await device.status()).toMatchObject({ refused: true, nextSeq: lines.length - 1 });
  });

  test('a table keeps its places until the next begins, and one that is half sent does not', async () => {
    const device = await openTerminal(options);
    const tableWords = (count) => range(count).map(() => `W#${device.columns()}`);
    device.send('R', ...tableWords(3), 'W@+4', 'W@', ...tableWords(2));
    expect(await device.status()).toMatchObject({ slot: 6, fifoLevel: 5 });
    device.send('W@');
    expect(await device.status()).toMatchObject({ slot: 7, fifoLevel: 2 });
    device.send(`W${device.columns()}`);
    expect(await device.status()).toMatchObject({ slot: 8, fifoLevel: 0 });
  });

  test('it coasts through its table without an underrun, and the next play goes on from there', async () => {
    const device = await openTerminal(options);
    const { ports, clockHz } = device.identity;
    const seeds = range(2 * ports).map((seed) => `K${hex(Math.imul(seed + 1, 0x9e3779b9), 8)}`);
    // Every VOQ gets a cell in every slot, and only the second of the three words serves any.
    const table = [device.columns(), device.columns('0'), device.columns()].map((columns) => `W#${columns}`);
    const timer = `T${hex(timerStep(clockHz / 100, clockHz))}`;
    device.send('FE', 'M1', 'LFFFFFF', ...seeds, timer, ...table, 'W@+9', 'R');
    await device.until(({ coasted }) => coasted > 100);
    device.send('W!@+4', 'E');

    const [{ slot, coasted, served, arrivals }] = await snapshots(device, 1);
    expect(slot - coasted).toBe(15);
    expect(served).toBe(Math.floor((slot + 1) / 3));
    expect(sum([...arrivals])).toBe(slot * ports ** 2);
    expect(await device.until(({ running }) => !running)).toMatchObject({ waits: 0 });
  });

  test('without coasting, a late table is an underrun', async () => {
    const device = await openTerminal(options);
    device.send('F6', `T${hex(timerStep(1, 100))}`, `W#${device.columns()}`, 'W@+9', 'R');
    expect(await device.until(({ waits }) => waits > 0)).toMatchObject({ slot: 10, coasted: 0 });
  });
}
