import { expect, test } from 'vitest';
import { drive } from '../../src/commands/device/drive.js';
import { resolve } from '../../src/commands/options/resolve.js';
import { prepareScenario } from '../../src/commands/scenario.js';
import { LinePort } from '../../src/control/controller/line-port.js';
import { SnapshotStatistics } from '../../src/measure/statistics/snapshot-statistics.js';
import { hex, seal } from '../../src/wire/protocol/checksum.js';
import { decodeCommand } from '../../src/wire/protocol/commands.js';
import { decodeWord } from '../../src/wire/protocol/words.js';
import { IS_SHORT } from '../support/length.js';

/** A 2-port device that runs each word at once. Its VOQs hold 5 cells each, since a cell comes for each that leaves. */
function instantDevice() {
  let [time, seq, echo, slot, snapshot, running, output] = [0, 0, 0, 0, 0, false, ''];
  const say = (type, ...fields) => {
    output += `${seal([type, ...fields.map((field) => hex(field % 2 ** 32))].join(' '))}\n`;
  };
  const counts = () => [2 * slot + 20, 2 * slot, 0];
  const sum = () => [Math.floor((20 * slot) / 2 ** 32), 20 * slot];
  const runWord = ({ slots, marked }) => {
    slot += slots;
    if (!marked) return;
    say('C', snapshot, slot, ...counts(), ...sum());
    for (const column of [0, 1]) say('V', snapshot, column, 5, 5);
    snapshot = (snapshot + 1) & 0xffff;
  };
  const write = (text) => {
    for (const { type, body, seq: tag } of text.split('\n').flatMap((line) => decodeCommand(line) ?? [])) {
      if (type === 'H') say('I', 1, Number.parseInt(body, 16), 2, 12e6, 12e6, 256, 0xffff, 8, 15, 0, 1, 1);
      else if (type === 'P') echo = tag;
      else if (type === 'Q') for (const column of [0, 1]) say('Q', column, 5, 5);
      else seq = (seq + 1) & 0xfff;
      if (type === 'W') runWord(decodeWord(body));
      if ('RE'.includes(type)) running = type === 'R';
    }
    say('S', seq << 16, echo | ((running ? 3 : 1) << 16), slot, 8 * slot, ...counts(), 0, 0, 0, ...sum());
  };
  const read = async () => {
    const bytes = Buffer.from(output);
    [time, output] = [time + 1, ''];
    return bytes;
  };
  return { name: 'the device', now: () => time, write, read };
}

test.skipIf(IS_SHORT)('a run goes on past 2^32 slots, cells and clocks, and 2^16 snapshots', async () => {
  const slots = 2 ** 32 + 1e7;
  const settings = resolve('run', {
    ports: 2,
    source: 'ports',
    snapshots: true,
    policy: 'round-robin',
    frame: 65_000,
    lag: 1e6,
    slots,
  });
  const result = await drive(new LinePort(instantDevice()), () => prepareScenario(settings), settings);
  expect(result.failure).toBeUndefined();
  expect(result).toMatchObject({ slots, served: 2 * slots, queued: 20, meanQueue: 20, meanDelay: 10 });
  expect(result.device).toMatchObject({ agreed: true, cycles: 8 * slots });
  expect(result.queueSeries.mean.length).toBeLessThanOrEqual(1024);
});

test('the sum of the queue goes on past 2^64', () => {
  const statistics = new SnapshotStatistics(0, 2 ** 40);
  for (let frame = 1; frame <= 5; frame++) {
    const queueSum = BigInt.asUintN(64, BigInt(frame) << 62n);
    statistics.onSnapshot({ slot: frame * 2 ** 40, arrived: 0, served: 0, dropped: 0, queueSum }, true);
  }
  expect(statistics.figures().meanQueue).toBe(2 ** 22);
});
