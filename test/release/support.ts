import { once } from 'node:events';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { BIN, scratch, start } from '../support/cli.js';
import { FIRST_RELEASE, hasRelease, LATEST_RELEASE, releasePath } from '../support/release.js';

/** For `skipIf`: true where git has no history. In CI that is an error. */
export function missingRelease() {
  if (hasRelease(FIRST_RELEASE) && hasRelease(LATEST_RELEASE)) return false;
  const message = `the history lacks the releases, ${FIRST_RELEASE} and ${LATEST_RELEASE} (git fetch --unshallow)`;
  if (process.env.CI) throw new Error(message);
  console.warn(`Skipping: ${message}`);
  return true;
}

/** One version of the command. `words` is split at spaces. */
function version(name, bin) {
  const launch = (words, options) => start(words.split(' '), options, bin());
  return {
    name,
    start: launch,
    async json(words, options) {
      const { code, stdout, stderr } = await launch(`${words} --json`, options).done;
      if (code !== 0) throw new Error(`${name}: ${words} exits ${code}: ${stderr}`);
      return JSON.parse(stdout);
    },
  };
}

const release = (commit) => version(commit, () => releasePath('dist/src/cli/main.js', commit));

/**
 * The latest release kept the first one's flags, exports and results, so those are compared with it alone.
 * The first still has its own stored files, host and gateware.
 */
export const first = release(FIRST_RELEASE);
export const released = release(LATEST_RELEASE);
export const today = version('today', () => BIN);

/** Modules as a user of the latest release wrote them. Each result depends on all that its module is given. */
const USER_FILES = {
  'slots.mjs': `export default ({ ports, settings, random, trackAges, trackArrivals }) => {
    const [age, arrivals] = [trackAges(), trackArrivals()];
    let turn = 0;
    return {
      schedule(slot, queues) {
        for (const { input, output } of arrivals()) turn += input + 2 * output;
        const shift = turn + Math.floor(slot / settings.period) + Math.floor(random() * 2);
        return Array.from({ length: ports }, (_, output) => {
          const input = (shift + output) % ports;
          return queues.length(input, output) > 1 || age(input, output) > 2 ? input : -1;
        });
      },
    };
  };`,
  'frames.mjs': `export default ({ ports, load, reconfig, settings: { period = 3 } }) => ({
    frame: 24,
    *plan(demand, frame) {
      const shift = frame.start / frame.slots + demand.length(0, 1) + Math.round(10 * load) + reconfig;
      const inputs = (by) => Array.from({ length: ports }, (_, output) => (Math.floor(by) + output) % ports);
      yield { inputs: inputs(shift), slots: period + frame.reconfig };
      yield { inputs: inputs(shift + 1), slots: frame.slots - period, rotates: true };
    },
  });`,
  'driver.mjs': `import { writeFileSync } from 'node:fs';
  export default async ({ ports, device, baud, slotRate }) => {
    const calls = [[ports, device, baud, slotRate]];
    return {
      set: async (inputs, { slot, dark, signal }) => calls.push([...inputs, slot, dark, signal.aborted]),
      close: () => writeFileSync(device, calls.join('\\n')),
    };
  };`,
};

/** A folder to run in, with a user's modules and the files that came with the release. */
export function userFolder() {
  const cwd = scratch();
  for (const name of ['fixtures', 'examples'])
    cpSync(releasePath(name), join(cwd, name), { recursive: true });
  for (const [name, text] of Object.entries(USER_FILES)) writeFileSync(join(cwd, name), text);
  return cwd;
}

/** Starts a device on the loopback interface, and gives what it announces. */
export async function emulate(version, features = '') {
  const { child, output, done } = version.start(
    `emulate --listen 0 --ports 4 --baud 3M --json ${features}`.trim(),
  );
  onTestFinished(async () => {
    child.kill('SIGINT');
    await done;
  });
  await Promise.race([once(child.stdout, 'data'), done.then(() => expect.fail(output.stderr))]);
  return JSON.parse(output.stdout);
}

/** What depends on the bytes on the wire or on the host's speed, and is no seeded result. */
export const MEASURED = /(^|\.)(link\.(?!baud)|deviceSeries|device\.(cycles|phaseTiming))/;

/** Warnings are for people, and may be reworded. */
const WORDING = /(^|\.)warnings/;

/**
 * Where `now` breaks with `then`, as lines to read. New fields are no break.
 * A warning, or a field whose path matches `loose`, must only keep its type.
 */
export function breaks(then, now, loose = /^$./, path = '') {
  const differs = [`${path}: ${brief(then)} became ${brief(now)}`];
  const isLoose = loose.test(path) || WORDING.test(path);
  if (typeOf(then) !== typeOf(now)) return differs;
  if (then === null || typeof then !== 'object') return isLoose || then === now ? [] : differs;
  if (Array.isArray(then) && !isLoose && then.length !== now.length) return differs;
  const keys = Object.keys(then).filter((key) => !Array.isArray(then) || key === '0' || !isLoose);
  return keys.flatMap((key) => breaks(then[key], now[key], loose, path ? `${path}.${key}` : key));
}

const typeOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);
const brief = (value) => JSON.stringify(value)?.slice(0, 60);
