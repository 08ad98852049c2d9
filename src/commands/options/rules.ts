// Which options combine. A rule sees only options, so it holds before any file or device is opened.

import { BOARDS, NETFPGA_NAMES } from '../../hardware/gateware/boards.js';
import { MOST_PORTS } from '../../hardware/options.js';
import { findPolicy } from '../../scheduling/policies/catalog.js';
import type { PolicyChoice } from '../../scheduling/policies/choice.js';
import { needsEverySlot } from '../../scheduling/policies/wording.js';
import { flagOf, formatNumber } from '../../support/format.js';
import { STANDARD_OUTPUT } from '../../support/output-file.js';
import { namesIn, type OptionName, type Options, rowsOf } from './lookup.js';
import type { CommandName } from './row.js';
import { isOnPins } from './table.js';

/** Without snapshots the host keeps every slot of the lag. */
const MOST_SLOT_LAG = 100_000;

export interface Facts extends Options {
  command: CommandName;
  /** What a job runs on. */
  target: 'simulation' | 'emulated' | 'board' | 'driver';
  /** The policy of a single run, with the settings that follow its name. */
  chosen?: PolicyChoice;
}

/** The messages for what breaks the rule, if anything does. */
type Check = (facts: Facts) => string | string[] | false | undefined;

export interface Rule {
  /** A refusal ends the command. A warning is for an option that does nothing, and the command goes on. */
  outcome: 'refusal' | 'warning';
  check: Check;
}

const refuse = (check: Check): Rule => ({ outcome: 'refusal', check });
const warn = (check: Check): Rule => ({ outcome: 'warning', check });

const isGiven = (facts: Facts, name: OptionName): boolean => (facts[name] ?? false) !== false;
const isOnDevice = ({ command }: Facts): boolean => command === 'run' || command === 'timing';
const hasFabric = ({ source, udp }: Facts): boolean => source === 'packets' || udp !== undefined;
const buildsFabric = ({ packets, board }: Facts): boolean => packets || !Object.hasOwn(BOARDS, board ?? '');

/** A message for each of `names` that was given. */
function each(facts: Facts, names: readonly OptionName[], message: (flag: string) => string): string[] {
  return names.filter((name) => isGiven(facts, name)).map((name) => message(flagOf(name)));
}

function notBoth(one: OptionName, other: OptionName, because?: string): Rule {
  const message = `give ${flagOf(one)} or ${flagOf(other)}, not both${because ? `: ${because}` : ''}`;
  return refuse((facts) => isGiven(facts, one) && isGiven(facts, other) && message);
}

/** Each of `names` gets a warning unless `isMet`. */
function useless(names: readonly OptionName[], without: string, isMet: (facts: Facts) => unknown): Rule {
  return warn(
    (facts) => !isMet(facts) && each(facts, names, (flag) => `${flag} does nothing without ${without}`),
  );
}

const TRAFFIC: Rule[] = [
  notBoth('trace', 'traffic'),
  refuse(
    ({ command, source }) =>
      source === 'packets' &&
      command !== 'run' &&
      '--source packets is for run; the same cells without their bytes are --source ports',
  ),
  refuse(
    ({ source, trace, traffic = 'bernoulli' }) =>
      source === 'onboard' &&
      (trace !== undefined || traffic !== 'bernoulli') &&
      '--source onboard makes bernoulli traffic only; use --source host for other traffic',
  ),
  refuse(
    ({ source, ports = 0 }) =>
      source === 'onboard' &&
      ports > MOST_PORTS &&
      `--source onboard mirrors a device, which has at most ${MOST_PORTS} ports`,
  ),
  refuse(
    ({ from = 0, until }) =>
      until !== undefined && until <= from && `--until must be later than ${from}, not ${until}`,
  ),
  refuse((facts) => {
    const { trace, command, target, source } = facts;
    if (trace !== '-') return false;
    if (command === 'timing') return 'timing reads the trace many times; give a file';
    if (command === 'emulate') return 'emulate reads the trace again for each run; give a file';
    return (
      target === 'emulated' && isOnPins(facts) && `--source ${source} reads the trace twice; give a file`
    );
  }),
  useless(['burst'], '--traffic bursty', ({ traffic }) => traffic === 'bursty'),
  useless(
    namesIn('trace').filter((name) => name !== 'cellBytes'),
    '--trace',
    ({ trace }) => trace,
  ),
  useless(['cellBytes'], '--trace', (facts) => facts.trace || hasFabric(facts) || facts.board),
];

const LENGTH: Rule[] = [
  notBoth('duration', 'slots'),
  notBoth('periods', 'trace', 'a trace sets its own length'),
  refuse(
    ({ warmup = 0, slots = Infinity }) =>
      warmup >= slots && `--warmup ${warmup} leaves nothing to measure: --slots ${slots} includes it`,
  ),
  refuse(
    ({ warmup = 0, duration, slotRate, trace }) =>
      trace === undefined &&
      warmup >= Math.max(1, Math.round(Number(duration) * Number(slotRate))) &&
      `--warmup ${warmup} leaves nothing to measure: --duration ends the run sooner`,
  ),
  refuse(
    ({ command, duration }) =>
      command === 'timing' &&
      (duration === 'forever' || duration === Infinity) &&
      'timing runs many times; give --duration a time',
  ),
];

const POLICY: Rule[] = [
  refuse((facts) => {
    const { name, needs } = facts.chosen?.entry ?? {};
    if (!needs?.moreThanCrossbar) return false;
    const uses = each(
      facts,
      ['reconfig', 'deviceFill', 'schedule'],
      (flag) => `${flag} needs a crossbar, and ${name} is not one`,
    );
    return isOnDevice(facts) ? `${name} is a bound that no crossbar can run; use it with simulate` : uses;
  }),
  refuse(
    ({ chosen, reconfig = 0 }) =>
      chosen?.settings.bounded &&
      reconfig > 0 &&
      'give --bounded or --reconfig, not both: the bound needs a new matching in every slot',
  ),
  refuse(
    ({ tables, reconfig, chosen }) =>
      tables &&
      reconfig !== undefined &&
      `${chosen?.entry.needs?.tables ? chosen.entry.name : '--tables'} changes the matching in every slot, so it cannot be used with --reconfig`,
  ),
  warn(
    ({ tables, chosen }) =>
      tables &&
      chosen &&
      findPolicy(chosen.entry.name) &&
      !chosen.entry.tables &&
      `${chosen.entry.name} plans no table, so --tables only turns on --snapshots, and the device cannot coast`,
  ),
  notBoth('deviceFill', 'reconfig', 'filling would join ports without the dark slots'),
  refuse(({ snapshots, chosen }) => {
    if (!snapshots || !chosen) return false;
    const { entry, settings } = chosen;
    if (!entry.snapshots) return needsEverySlot(entry.name);
    if (settings.fill) return '--fill needs the queues in every slot; with --snapshots, use --device-fill';
    return settings.bounded && '--bounded needs the queues in every slot; leave it or --snapshots out';
  }),
  refuse(
    ({ snapshots, lag = 0 }) =>
      !snapshots &&
      Number(lag) > MOST_SLOT_LAG &&
      `without --snapshots, --lag must be from 0 to ${formatNumber(MOST_SLOT_LAG)}, not ${lag}`,
  ),
  warn(
    ({ deviceFill, schedule }) =>
      deviceFill &&
      schedule !== undefined &&
      '--schedule lists the matchings that the host sends, without what --device-fill adds',
  ),
];

const DRIVER: Rule[] = [
  useless(['driverTimeout'], '--driver', ({ driver }) => driver),
  refuse((facts) => {
    const { target, source = 'host', deviceFill } = facts;
    if (target !== 'driver') return false;
    if (source !== 'host')
      return `a driver reads no cells back, so it cannot be used with --source ${source}`;
    if (deviceFill) return '--device-fill is done by the gateware, so a driver cannot use it; try --fill';
    const instead: Record<string, string> = { '--guard': '; try --reconfig', '--record': '; try --schedule' };
    return each(
      facts,
      [...namesIn('emulated'), 'guard', 'record'],
      (flag) => `${flag} is for a device that speaks the protocol, not for --driver${instead[flag] ?? ''}`,
    );
  }),
  warn(
    ({ target, device }) =>
      target === 'driver' &&
      (device === 'model' || device === 'rtl') &&
      `--device ${device} is only handed to the driver, as its address; nothing is emulated`,
  ),
];

const WAVE_TIMES = ['vcdFrom', 'vcdFor'] as const;

const DEVICE: Rule[] = [
  refuse(
    ({ lag, target }) =>
      lag === 'auto' &&
      (target === 'simulation' || target === 'driver') &&
      '--lag auto is chosen for the link to a device, and there is none here; give the lag that run printed',
  ),
  warn(
    (facts) =>
      facts.lag === 'auto' &&
      !(facts.snapshots || isOnPins(facts)) &&
      '--lag auto does nothing without --snapshots or cells from the pins: the host knows the arrivals ahead',
  ),
  refuse(
    (facts) =>
      facts.reconnect &&
      !(facts.target === 'board' && isOnPins(facts)) &&
      '--reconnect is for outside traffic: give --device a serial port or tcp://HOST:PORT, and --source ports or packets',
  ),
  refuse(
    (facts) =>
      isOnDevice(facts) &&
      facts.source === 'ports' &&
      !facts.snapshots &&
      facts.lag === undefined &&
      '--source ports needs --lag: the slots that arrivals take to reach the policy, such as 64 or auto; or give --snapshots',
  ),
  refuse(
    (facts) =>
      isOnDevice(facts) &&
      Number(facts.lag) > 0 &&
      !(facts.snapshots || isOnPins(facts)) &&
      'on a device, --lag goes with --source ports or --snapshots',
  ),
  refuse(
    ({ source, completions }) =>
      source === 'packets' &&
      completions !== undefined &&
      '--completions times cells; with --source packets, --capture has the time at which each frame left',
  ),
  refuse(
    (facts) =>
      isOnDevice(facts) &&
      facts.snapshots &&
      isOnPins(facts) &&
      each(
        facts,
        ['arrivals', 'departures', 'completions'],
        (flag) =>
          `${flag} needs every cell, and with --snapshots the host does not see what enters at the pins; ` +
          'use simulate with the same --lag',
      ),
  ),
  refuse(
    (facts) =>
      facts.target === 'board' &&
      each(
        facts,
        namesIn('emulated').filter((name) => !WAVE_TIMES.includes(name as never)),
        (flag) => `${flag} is for --device model or rtl, and for emulate; ${facts.device} has its own`,
      ),
  ),
  warn(
    (facts) =>
      facts.target === 'board' &&
      facts.command === 'run' &&
      isOnPins(facts) &&
      (facts.traffic ?? 'bernoulli') !== 'bernoulli' &&
      `--traffic does nothing, since ${facts.device} takes its cells from its pins`,
  ),
  useless(WAVE_TIMES, '--vcd', ({ vcd }) => vcd),
  refuse((facts) => {
    if (facts.fault === undefined) return false;
    if ((facts.engine ?? facts.device) === 'rtl')
      return '--fault is planted in the model, not in the Verilog';
    return hasFabric(facts) && '--fault is for a device without a packet fabric';
  }),
];

const PACKETS: Rule[] = [
  useless(namesIn('fabric'), '--source packets', (facts) => facts.command !== 'run' || hasFabric(facts)),
  useless(namesIn('fabric'), '--udp', (facts) => facts.command !== 'emulate' || hasFabric(facts)),
  refuse(
    (facts) =>
      facts.target === 'board' &&
      hasFabric(facts) &&
      each(
        facts,
        ['trace', 'cellBytes', ...namesIn('fabric')],
        (flag) =>
          `with --source packets, ${flag} is for --device model or rtl; ` +
          `${facts.device} has its own fabric, and schedules whatever enters it`,
      ),
  ),
  refuse(
    (facts) =>
      facts.udp !== undefined &&
      each(
        facts,
        [...namesIn('traffic'), ...namesIn('trace')].filter((name) => name !== 'cellBytes'),
        (flag) => `give --udp or ${flag}, not both: with --udp the frames are the traffic`,
      ),
  ),
];

const ONE_COMMAND: Rule[] = [
  refuse(
    ({ command, clock, slotRate }) =>
      command === 'check' &&
      slotRate !== undefined &&
      clock === undefined &&
      "--slot-rate needs --clock, the scheduler's clock, to count the clocks in a slot",
  ),
  refuse(
    (facts) =>
      facts.command === 'emulate' &&
      each(facts, ['serial', 'pty', 'listen'], String).length !== 1 &&
      'give one of --serial PATH, --pty LINK and --listen PORT',
  ),
  warn((facts) => {
    const { command, device, target } = facts;
    if (command !== 'probe') return false;
    const others = rowsOf(command).flatMap(({ name, terminal }) => (terminal ? [] : [name]));
    if (device === undefined) return each(facts, others, (flag) => `${flag} has no effect without --device`);
    const built = ['ports', facts.tables ? 'tables' : 'snapshots', 'deviceFill'] as const;
    return (
      target === 'board' &&
      each(facts, built, (flag) => `${flag} has no effect: ${device} says how it was built`)
    );
  }),
  refuse((facts) => {
    const { command, board = '' } = facts;
    if (command !== 'bitstream') return false;
    if (!buildsFabric(facts))
      return each(facts, ['cellBytes', ...namesIn('fabric')], (flag) => `${flag} needs --packets`);
    if (board !== 'hx8k' && !NETFPGA_NAMES.includes(board)) {
      return `--packets is for --board hx8k, ${NETFPGA_NAMES.join(' and ')}`;
    }
    return each(
      facts,
      ['ingressClocks', 'shiftClocks'],
      (flag) => `a build with --packets has no pins for ${flag} to slow`,
    );
  }),
  refuse(
    ({ shard, report }) =>
      shard && report && 'a shard has only part of the results; give --report to "sweep merge"',
  ),
  notBoth('print', 'json'),
];

const STANDARD_OUTPUT_RULE = refuse((facts) => {
  const { command } = facts;
  const piped = rowsOf(command).flatMap(({ name, file }) =>
    file === 'output' && facts[name] === STANDARD_OUTPUT ? [name] : [],
  );
  if (command === 'emulate') {
    return each(facts, piped, (flag) => `emulate announces itself on standard output; give ${flag} a file`);
  }
  const writers = each(facts, [...piped, 'json'], String);
  return (
    writers.length > 1 &&
    `${writers.join(' and ')} would both write standard output; give ${writers[0]} a file`
  );
});

/** The first refusal in this order is the one that the user sees. */
export const RULES: readonly Rule[] = [
  STANDARD_OUTPUT_RULE,
  ...ONE_COMMAND,
  ...DRIVER,
  ...PACKETS,
  ...TRAFFIC,
  ...LENGTH,
  ...POLICY,
  ...DEVICE,
];
