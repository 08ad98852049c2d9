import { describe, expect, test } from 'vitest';
import { LongReplayNotice } from '../../src/commands/long-replay.js';
import { isUnstable } from '../../src/commands/run-length.js';
import { simulate } from '../../src/index.js';
import { SlotRecord } from '../../src/switch/cells.js';
import { start, xbarctl } from '../support/cli.js';
import { fixture, infoOf, saved } from './support/traces.js';

/** One flow in a hundred carries nearly all of the bytes. */
const HEAVY_TAIL = '0 0\n10000 0.99\n1000000000 1';

describe('a heavy-tailed CDF', () => {
  test('is refused by default in small cells, and the size that is named gives its load', async () => {
    const options = { trace: saved(HEAVY_TAIL), policy: 'islip', ports: 4 };
    await expect(simulate(options)).rejects.toThrow(/--cell-bytes 8192, or --slots 1000000000 /);
    const result = await simulate({ ...options, cellBytes: 2 ** 19 });
    expect(result).toMatchObject({ slots: 100_000, unstable: false });
    expect(Math.abs(result.offeredLoad - 0.75)).toBeLessThan(0.1);
  });

  test('is not unstable while a few long flows fill the queue', async () => {
    const options = { trace: saved('0 0\n10000000 1'), policy: 'round-robin', slots: 200_000 };
    const { unstable, warnings } = await simulate(options);
    expect(unstable).toBe(false);
    expect(warnings).toEqual([
      expect.stringContaining('miss the load'),
      expect.stringContaining('still growing'),
    ]);
  });

  test('is unstable at load 1, or with a queue that its flows cannot explain', () => {
    const verdict = (queued, load) =>
      isUnstable({ unstable: true, queued, ports: 8, load }, { typicalCells: 100 }, {});
    expect([verdict(12_000, 0.5), verdict(13_000, 0.5), verdict(10, 1)]).toEqual([false, true, true]);
  });
});

describe('a long replay', () => {
  /** The notices of 10 seconds in which a cell leaves every millisecond, each with its time. */
  function noticesOf(trace, slots) {
    const notices = [];
    const record = new SlotRecord();
    const now = () => record.slot / 1000;
    const summary = { format: 'pcap', ports: 8, cellBytes: 64, ...trace };
    const notice = new LongReplayNotice(summary, slots, (message) => notices.push([now(), message]), now);
    record.admitted.push(0);
    record.departures.push(0);
    for (; record.slot < 10_000; record.slot++) notice.onSlot(record);
    return notices;
  }

  test('says so once, early, with its length and what would shorten it', () => {
    expect(noticesOf({ cells: 600_000, slots: 600_000 }, Infinity)).toEqual([
      [1.536, expect.stringMatching(/about 10 minutes.*--cell-bytes 2048.*--until or --slots 30000\./)],
    ]);
  });

  test('is not one if it ends within a minute, by its cells or by --slots', () => {
    expect(noticesOf({ cells: 50_000, slots: 1e9 }, Infinity)).toEqual([]);
    expect(noticesOf({ cells: 1e9, slots: 1e9 }, 50_000)).toEqual([]);
  });

  test('says so in a pipe', async () => {
    const { child, done } = start([
      'simulate',
      '--trace',
      fixture('matrix.csv'),
      '--policy',
      'islip',
      '--slots',
      '1e12',
    ]);
    child.stderr.once('data', () => child.kill('SIGINT'));
    expect((await done).stderr).toMatch(/^this replay will take about .*--slots/);
  });
});

describe('trace info', () => {
  test('ends with a command that has the flags given, and those that its warnings advise', async () => {
    const trace = saved('time,src,dst,bytes\n0,10.0.0.8,10.0.0.6,64\n1,10.0.0.6,10.0.0.8,64', 'a $b');
    const { stdout } = await xbarctl('trace', 'info', trace, '--line-rate', '1Gbps');
    expect(stdout.split('\n').at(-2)).toBe(
      `xbarctl simulate --trace '${trace}' --line-rate 1000000000 --policy islip --assign balanced`,
    );
  });

  test.each([
    ['flows of terabytes', 'start,src,dst,bytes\n0,0,1,1e12', { cellBytes: 131_072 }],
    ['flows without a size', 'Nodes 2\n0->1 start 0 size 0', { flowBytes: 1e6 }],
    ['a heavy tail', HEAVY_TAIL, { cellBytes: 16_384 }],
  ])('fits the command to %s', async (_, text, options) => {
    expect((await infoOf(text)).suggestedOptions).toEqual({ policy: 'islip', ...options });
  });

  test('suggests nothing for a trace with nothing to play', async () => {
    expect((await infoOf('time,src,dst,bytes\n0,1,2,0')).suggestedOptions).toBeNull();
  });
});
