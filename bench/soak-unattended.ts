import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import { droppedFrames } from '../hdl-model/packets/counts.js';
import { parseNumber } from '../src/commands/options/values.js';
import { formatNumber } from '../src/support/format.js';
import { Random } from '../src/support/random.js';
import { Testbed } from './soak-testbed.js';

/** Memory is level if its median in the last quarter of the run is at most this times that in the second. */
const LEVEL = 1.1;

/** Each begins a mishap, and returns what ends it. */
const MISHAPS: Record<string, (testbed: Testbed) => Promise<() => unknown>> = {
  async 'link cut'(testbed) {
    await testbed.setLink('down');
    return () => testbed.setLink('up');
  },
  async 'bridge restarted'(testbed) {
    await testbed.killBridge();
    return () => testbed.startBridge();
  },
  async 'bridge paused'({ bridge: { child } }) {
    child.kill('SIGSTOP');
    return () => child.kill('SIGCONT');
  },
  async 'host paused'({ controller: { child } }) {
    child.kill('SIGSTOP');
    return () => child.kill('SIGCONT');
  },
};

interface Settings {
  minutes: number;
  seed: number;
  longest: number;
  limit: number;
  flags: string;
}

/** Rounds of every mishap, in a random order, until the time is up. Returns how each went. */
async function disturb(testbed: Testbed, { minutes, seed, longest }: Settings, signal: AbortSignal) {
  const random = new Random(seed);
  const between = (least: number, most: number): number => least + (most - least) * random.fraction();
  const start = Date.now();
  const outcomes: { resumedSeconds: number; residentMiB: number }[] = [];
  do {
    for (const left = Object.keys(MISHAPS); left.length > 0; ) {
      const [name] = left.splice(Math.floor(between(0, left.length)), 1);
      await sleep(1000 * between(0.2, longest), undefined, { signal });
      const seconds = between(1.2, longest);
      const mend = await MISHAPS[name](testbed);
      await sleep(1000 * seconds, undefined, { signal });
      await mend();
      const mendedAt = Date.now();
      // Only a ping that was sent after the return shows that the switch has caught up.
      const firstReply = () => testbed.replies().find(({ sentAt }) => sentAt >= mendedAt);
      await testbed.until(`a reply after "${name}"`, () => firstReply() !== undefined);
      const resumedSeconds = ((firstReply()?.cameAt ?? Infinity) - mendedAt) / 1000;
      const residentMiB = testbed.residentMiB();
      outcomes.push({ resumedSeconds, residentMiB });
      console.log(
        `${formatNumber((mendedAt - start) / 1000)} s: ${name} for ${seconds.toFixed(1)} s, ` +
          `forwarding ${resumedSeconds.toFixed(2)} s later, ${formatNumber(residentMiB)} MiB resident`,
      );
    }
  } while (Date.now() - start < minutes * 60_000);
  return outcomes;
}

async function soak(settings: Settings): Promise<void> {
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort());
  const testbed = new Testbed();
  try {
    await testbed.start(settings.flags.split(' '));
    const outcomes = await disturb(testbed, settings, stop.signal);
    await testbed.stopRun();

    const resumed = outcomes.map(({ resumedSeconds }) => resumedSeconds);
    const slowest = Math.max(...resumed);
    judge(
      slowest <= settings.limit,
      `forwarding resumed ${resumed.length} times, after ${median(resumed).toFixed(2)} s in the median and ${slowest.toFixed(2)} s at worst`,
    );
    checkMemory(outcomes.map(({ residentMiB }) => residentMiB));
    const numbers = new Set(testbed.replies().map(({ number }) => number));
    const sent = [...numbers].reduce((most, number) => Math.max(most, number));
    judge(
      numbers.size === sent,
      `${formatNumber(numbers.size)} of ${formatNumber(sent)} pings were answered`,
    );
    const { failure, reconnects, device } = JSON.parse(testbed.controller.stdout);
    judge(failure === undefined, `the run had ${reconnects.length} gaps, and ${failure ?? 'no failure'}`);
    await checkTotals(testbed, device.slotRate !== null);
  } finally {
    await testbed.remove();
  }
}

function checkMemory(samples: number[]): void {
  const quarter = Math.floor(samples.length / 4);
  // A process is still warming up in its first minute.
  if (quarter < 4) return void console.log('the run was too short to judge its memory');
  const [early, late] = [samples.slice(quarter, 2 * quarter), samples.slice(-quarter)].map(median);
  judge(
    late <= LEVEL * early,
    `${formatNumber(early)} MiB were resident in the second quarter, and ${formatNumber(late)} in the last`,
  );
}

async function checkTotals(testbed: Testbed, isRealTime: boolean): Promise<void> {
  const { status, frames } = await testbed.askDevice();
  const [last] = testbed.statuses().slice(-1);
  const { heldAtStart = 0, in: entered = 0, copies = 0, out, dropped } = last.frames ?? {};
  const totals: Record<string, [file: number | undefined, device: number | undefined]> = {
    slots: [last.slots, status.slot],
    arrived: [last.arrived, status.arrived],
    served: [last.served, status.served],
    dropped: [last.dropped, status.dropped],
    coasted: [last.coastedSlots, status.coasted ?? 0],
    // In lockstep the device counts clocks of waiting instead.
    ...(isRealTime && { underruns: [last.underruns, status.waits] }),
    'frames in': [heldAtStart + entered + copies, frames.in + frames.copies],
    'frames out': [out, frames.out],
    'frames dropped': [dropped, droppedFrames(frames)],
  };
  for (const [name, [file = Number.NaN, device]] of Object.entries(totals)) {
    judge(file % 2 ** 32 === device, `${name}: ${file} in the status file, ${device} on the device`);
  }
}

function judge(passed: boolean, text: string): void {
  console.log(`${passed ? 'ok    ' : 'FAILED'} ${text}`);
  if (!passed) process.exitCode = 1;
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

await new Command('npm run soak:unattended --')
  .description(
    'Pings through an emulated switch while its link, its bridge and its host fail. Needs root, ser2net, socat and ping.',
  )
  .option('--minutes <n>', 'the least length of the run', parseNumber, 10)
  .option('--seed <n>', 'of the mishaps and their times', parseNumber, 1)
  .option('--longest <seconds>', 'of a mishap, and of the calm before it', parseNumber, 8)
  .option('--limit <seconds>', 'in which forwarding must resume', parseNumber, 3)
  .option(
    '--flags <text>',
    "the controller's policy and pace",
    '--policy birkhoff --device-fill --slot-rate 20k',
  )
  .action(soak)
  .parseAsync();
