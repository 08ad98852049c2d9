import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Spool } from '../../src/traffic/traces/replay/spool.js';
import { fixture, infoOf, ONE_SLOT_A_SECOND, play, playFile, tally } from './support/traces.js';

const realTime = { lineRate: ONE_SLOT_A_SECOND };
const csv = (header) => (rows) => [header, ...rows].join('\n');
const packets = csv('time,src,dst,bytes');
const flows = csv('start,src,dst,bytes');
const slotTrace = csv('slot,input,output');
const sorted = (cells) => cells.toSorted((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);

const port = fc.nat(3);
const records = fc.array(fc.tuple(fc.nat(40), port, port, fc.integer({ min: 1, max: 400 })), {
  minLength: 1,
  maxLength: 150,
  size: 'max',
});
const check = (...property) => fc.assert(fc.asyncProperty(...property), { seed: 5, numRuns: 40 });

/** Steps every slot with a plain queue for each input. `requeue` says where a part-sent record goes. */
function bruteForce(rows, requeue) {
  const first = Math.min(...rows.map(([time]) => time));
  const queues = [[], [], [], []];
  const cells = [];
  for (let slot = 0; slot <= 40 || queues.some((queue) => queue.length > 0); slot++) {
    for (const [time, input, output, bytes] of rows) {
      if (time - first === slot) queues[input].push({ output, bytes });
    }
    for (const [input, queue] of queues.entries()) {
      const record = queue.shift();
      if (!record) continue;
      cells.push([slot, input, record.output]);
      if (record.bytes > 64) queue[requeue]({ ...record, bytes: record.bytes - 64 });
    }
  }
  return cells;
}

describe('cells enter', () => {
  test('one a slot, packet after packet', () =>
    check(records, async (rows) => {
      expect((await play(packets(rows), realTime)).cells).toEqual(bruteForce(rows, 'unshift'));
    }));

  test('one a slot, from each flow of an input in turn', () =>
    check(records, async (rows) => {
      expect((await play(flows(rows), realTime)).cells).toEqual(bruteForce(rows, 'push'));
    }));

  test("as a slot trace says, or in their VOQ's next free slot", () =>
    check(
      fc.array(fc.tuple(fc.nat(8), port, port), { minLength: 1, maxLength: 60, size: 'max' }),
      async (rows) => {
        const taken = new Map();
        let late = 0;
        for (const [due, input, output] of sorted(rows)) {
          let slot = due;
          while (taken.has(`${[slot, input, output]}`)) slot++;
          taken.set(`${[slot, input, output]}`, [slot, input, output]);
          if (slot > due) late++;
        }
        const { cells, summary } = await play(slotTrace(rows));
        expect(sorted(cells)).toEqual(sorted([...taken.values()]));
        expect(summary.deferredCells).toBe(late);
      },
    ));
});

describe('time', () => {
  test.each([0.2, 0.875, 1])('is scaled so that the busiest port carries %s', async (load) => {
    const { cells, summary } = await playFile(fixture('racks.pcap'), { load });
    const perPort = [1, 2].flatMap((side) => Object.values(tally(cells, (cell) => cell[side])));
    expect(cells.at(-1)[0] + 1).toBe(Math.ceil(Math.max(...perPort) / load));
    expect(summary.slots).toBe(cells.at(-1)[0] + 1);
    expect(summary.busiestLoad).toBeCloseTo(load, 3);
  });

  test('is real at a line rate, also on the edge of a slot', async () => {
    const rows = [
      '1700000000.000000000,0,1,64',
      '1700000000.000000512,0,1,64',
      '1700000000.000001535,1,0,64',
    ];
    expect((await play(packets(rows), { lineRate: 10e9 })).cells.map(([slot]) => slot)).toEqual([0, 10, 29]);
  });

  test('that is idle for a year is jumped over', async () => {
    const { cells, warnings } = await play(packets(['0,0,1,64', '31536000,1,0,64']), { lineRate: 512e6 });
    expect(cells).toEqual([
      [0, 0, 1],
      [31_536_000e6, 1, 0],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/jump by 365 days.*--until 1 /)]);
  });

  test('that steps back is put in order, and counted', async () => {
    const { cells, summary } = await play(packets(['5,0,1,64', '3,1,2,64', '4,2,3,64']), realTime);
    expect(cells).toEqual([
      [0, 1, 2],
      [1, 2, 3],
      [2, 0, 1],
    ]);
    expect(summary).toMatchObject({ backwardSteps: 1, durationSeconds: 2 });
  });

  test('is cut to a window, and what lies outside is counted', async () => {
    const rows = ['10,0,1,10', '12,1,2,20', '13,2,3,30', '14,3,0,40'];
    const { cells, summary } = await play(packets(rows), { ...realTime, from: 1, until: 4 });
    expect(cells).toEqual([
      [1, 1, 2],
      [2, 2, 3],
    ]);
    expect(summary).toMatchObject({ records: 4, skippedByReason: { outsideWindow: 2 }, skippedBytes: 50 });
  });

  test('cannot be scaled when everything starts at once, which is said', async () => {
    const { load, summary, warnings } = await play(flows(['2,0,3,640', '2,1,3,640']), { load: 0.5 });
    expect([load, summary.busiestLoad]).toEqual([0.5, 2]);
    expect(warnings).toEqual([expect.stringContaining('no time to scale')]);
  });
});

describe('refusals name the option to change:', () => {
  test.each([
    [
      flows(['0,0,1,37000000000000']),
      {},
      /578,125,000,000 cells .* limit is 2,000,000,000; try --cell-bytes 262144/,
    ],
    [packets(['0,0,1,64', '3e9,0,1,64']), { lineRate: 400e9 }, /slots; lower --line-rate/],
    [packets(['0,0,1,64']), { lineRate: 1e9, load: 0.5 }, /--line-rate .* --load .* only one/],
    [packets(['0,0,1,64']), { from: 5 }, /nothing to play.*1 outside --from and --until/],
    [slotTrace(['0,0,1', '1,40,2']), {}, /line 3: port 40 is not one of the 8 ports.*--ports 41/],
  ])('%j with %j', async (text, options, message) => {
    await expect(play(text, options)).rejects.toThrow(message);
  });

  test('but a trace too large to play is still described', async () => {
    const info = await infoOf(flows(['0,0,1,37000000000000']));
    expect(info).toMatchObject({ bytes: 37e12, warnings: [expect.stringContaining('--cell-bytes')] });
  });
});

describe('stz is told', () => {
  const trace = (outputOf) => slotTrace(Array.from({ length: 4000 }, (_, n) => [n >> 1, n & 1, outputOf(n)]));

  test('nothing of even traffic', async () => {
    expect(
      (
        await play(
          trace((n) => (n >> 1) % 8),
          { load: 0.99 },
        )
      ).unevenForStz,
    ).toBeUndefined();
  });

  test('when a slot trace is heavier than the load that sizes its phases', async () => {
    const full = slotTrace(Array.from({ length: 4000 }, (_, slot) => [slot, 0, slot % 8]));
    expect((await play(full)).unevenForStz).toMatch(/sized for load 0.875, and the busiest port carries 1;/);
    expect((await play(full, { load: 0.99 })).unevenForStz).toBeUndefined();
  });

  test('which VOQ is over its share', async () => {
    const { unevenForStz } = await play(trace((n) => (n & 1 ? 5 : (n >> 1) % 8)));
    expect(unevenForStz).toMatch(/too uneven for stz.*input 1 to output 5 gets 8 times/);
  });
});

test('an option that the format cannot use is not ignored in silence', async () => {
  const { warnings } = await play(slotTrace(['0,0,1']), { lineRate: 1e9 });
  expect(warnings).toEqual(['--line-rate has no effect on a slot-csv file']);
});

test('the spool is a stable sort, however many runs it spills', () => {
  const times = fc.array(fc.nat(50), { maxLength: 3000, size: 'max' });
  const property = fc.property(
    times,
    fc.integer({ min: 7, max: 1500 }),
    fc.boolean(),
    (given, block, inOrder) => {
      const added = (inOrder ? given.toSorted((a, b) => a - b) : given).map((time, n) => [
        time,
        n + 0.5,
        n,
        -n - 1,
      ]);
      const spool = new Spool(block);
      for (const record of added) spool.add(...record);
      const read = [];
      for (const at = spool.cursor(); at.next(); ) read.push([at.time, at.size, at.source, at.destination]);
      spool.close();
      expect(read.join()).toBe(added.toSorted((a, b) => a[0] - b[0]).join());
    },
  );
  fc.assert(property, { seed: 5, numRuns: 60 });
});
