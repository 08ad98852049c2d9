import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/support/package.js';
import { scratch } from '../support/cli.js';
import { releasePath } from '../support/release.js';
import { breaks, MEASURED, missingRelease, released, today } from './support.js';

const COMMANDS =
  'plan,simulate,run,emulate,probe,timing,verify,sweep,sweep paper,sweep merge,trace info,trace convert,bitstream';

/** Each flag in a command's help, with "<" if it needs a value. */
async function flags(version, command, help) {
  const { stdout } = await version.start(`${command} ${help}`).done;
  return stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+( <)?/gm);
}

/** A flag that the help no longer lists may live on under its old name: the parser then asks for its value. */
async function isHidden(command, flag) {
  if (!flag.endsWith('<')) return false;
  const { stderr } = await today.start(`${command} ${flag.slice(0, -2)}`).done;
  return stderr.includes('argument missing');
}

// It prints what a user's program sees: the exports, a policy's arguments, the hooks, and a refusal.
const PROGRAM = `
  const library = await import(process.argv[2]);
  const policy = ({ ports }) => ({
    schedule: (slot, queues) => Array.from({ length: ports }, (_, output) => {
      const input = (slot + output) % ports;
      return queues.length(input, output) > 0 ? input : -1;
    }),
  });
  const framed = ({ ports }) => ({
    frame: 12,
    plan: (demand, frame) => library.optimalClearing(ports, (i, o) => demand.length(i, o)).slice(0, frame.slots),
  });
  const calls = [];
  const driver = { set: (inputs, { slot, dark }) => calls.push([...inputs, slot, dark]) };
  const { served } = await library.run({ ports: 3, slots: 40, policy: framed, frame: 10, driver, driverTimeout: 6e4 });
  const swept = await library.sweep({ ports: [3, 4], policy: 'solstice', frame: 20, reconfig: 1, slots: 200, jobs: 1 });
  await library.writeReport('sweep.html', swept, 'a note');
  const weight = (input, output) => (5 * input + 3 * output) % 7;
  const hooks = { warned: false, warn: () => (hooks.warned = true) };
  console.log(JSON.stringify({
    exports: Object.fromEntries(Object.entries(library).map(([name, value]) => [name, typeof value])),
    simulated: await library.simulate({ ports: 4, slots: 100, constants: 'proof' }, hooks),
    warned: hooks.warned,
    driven: { served, calls },
    swept,
    reported: (await import('node:fs')).readFileSync('sweep.html', 'utf8').includes('a note'),
    planned: library.plan({ ports: 4, load: 0.8 }),
    framed: await library.simulate({ ports: 3, slots: 200, policy: framed, snapshots: true, deviceFill: true }),
    timed: Object.keys(await library.timing({ ports: 2, slots: 50, policy: 'islip' })).includes('maxSlotRate'),
    heaviest: Array.from(library.heaviestMatching(4, weight, 1)),
    clearing: library.optimalClearing(4, weight).map(({ inputs, slots }) => [...inputs, slots]),
    ran: await library.run({ ports: 3, slots: 200, load: 0.6, policy, fifoWords: 16 }),
    refused: await library.simulate({ ports: 1 }).catch((error) => error instanceof library.InputError),
  }));`;

const node = async (args, cwd) => (await promisify(execFile)(process.execPath, args, { cwd })).stdout;

/** What users hand to the library, what they read from it, and what goes both ways. */
const GIVEN =
  'RunOptions DeviceRunOptions DriverOptions PlanOptions SweepOptions RunHooks DeviceHooks Policy PolicyFactory ' +
  'FramePolicy FramePolicyFactory Driver DriverFactory HeldMatching';
const READ =
  'SimulationResult RunResult AnyRunResult DriverRunResult TimingResult SweepResults Plan PolicySetup Queues ' +
  'Arrival Frame HeldMatching DriverSetup DriverChange';
const CALLS = [
  ['simulate', 'Then.RunOptions', 'SimulationResult'],
  ['run', 'Then.DeviceRunOptions & { driver?: undefined }', 'RunResult'],
  ['run', 'Then.DeviceRunOptions & Then.DriverOptions', 'DriverRunResult'],
  ['run', 'Then.DeviceRunOptions & { snapshots: true }', 'AnyRunResult'],
  ['timing', 'Then.DeviceRunOptions', 'TimingResult'],
  ['sweep', 'Then.SweepOptions', 'SweepResults'],
];
const WITH_RESULTS = "'simulate' | 'run' | 'timing' | 'sweep' | 'writeReport'";

/** A result may name a trace format or a check that the release did not have. */
const OPEN = `type Open<T> = T extends Function ? T : T extends object
  ? { [K in keyof T]: K extends 'format' | 'traceFormat' ? string | undefined : K extends 'checks' ? string[] : Open<T[K]> } : T;`;

describe.skipIf(missingRelease())('a program written for the release', () => {
  test.each(COMMANDS.split(','))('finds every flag of %s', async (command) => {
    const [then, now] = await Promise.all([
      flags(released, command, '--help'),
      flags(today, command, '--help all'),
    ]);
    expect(then).toContain('--json');
    for (const flag of then) expect(now.includes(flag) || (await isHidden(command, flag)), flag).toBe(true);
  });

  test('gets the same from the library', async () => {
    const [then, now] = await Promise.all(
      [releasePath, packagePath].map(async (path) => {
        const cwd = scratch();
        writeFileSync(join(cwd, 'program.mjs'), PROGRAM);
        return JSON.parse(await node(['program.mjs', pathToFileURL(path('dist/src/index.js')).href], cwd));
      }),
    );
    expect(then).toMatchObject({ warned: true, refused: true, reported: true, timed: true });
    expect(breaks(then, now, MEASURED)).toEqual([]);
  });

  test('finds every type, and its options and policies still compile', async () => {
    const program = join(scratch(), 'program.mts');
    const [then, now] = [releasePath, packagePath].map((path) => JSON.stringify(path('dist/src/index.js')));
    const [given, read] = [GIVEN, READ].map((names) => names.split(' '));
    const exported = readFileSync(releasePath('dist/src/index.d.ts'), 'utf8').match(/\b[A-Z]\w+(?=,| })/g);
    expect(new Set(exported)).toEqual(new Set([...given, ...read, 'InputError']));
    const lines = [
      `import type * as Then from ${then};`,
      `import type * as Now from ${now};`,
      OPEN,
      ...given.map((type) => `(value: Then.${type}): Now.${type} => value;`),
      ...read.map((type) => `(value: Now.${type}): Open<Then.${type}> => value;`),
      ...CALLS.map(
        ([name, options, result]) =>
          `(now: typeof import(${now}), options: ${options}, hooks: Then.RunHooks): Promise<Open<Then.${result}>> =>
            now.${name}(options, hooks);`,
      ),
      `(now: typeof import(${now})): Omit<typeof import(${then}), ${WITH_RESULTS}> => now;`,
      `(now: typeof import(${now}), result: ${CALLS.map(([, , result]) => `Now.${result}`).join('|')}) =>
        now.writeReport('page.html', result);`,
      ...[...given, ...read].map((type) => `(key: keyof Then.${type}): keyof Now.${type} => key;`),
    ];
    writeFileSync(program, lines.join('\n'));
    const options = '--noEmit --strict --skipLibCheck --module nodenext --target es2022 --types node';
    const tsc = node([packagePath('node_modules/typescript/bin/tsc'), ...options.split(' '), program]);
    expect(await tsc.catch((error) => error.stdout || error.message)).toBe('');
  });
});
