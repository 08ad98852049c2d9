// Every option of every command. The flags, their help, the library's types and checks, and `--config` follow from it.

import { fabricParameters } from '../../../hdl-model/packets/parameters.js';
import { deviceParameters } from '../../../hdl-model/parameters.js';
import type { Driver, DriverFactory } from '../../control/driver/driver.js';
import { LEAST_BAUD, MOST_BAUD } from '../../hardware/baud.js';
import { DEFAULT_VCD_MS, ENGINES } from '../../hardware/emulator/emulator-options.js';
import { MOST_BUFFER_CELLS } from '../../hardware/fabric-options.js';
import { BOARD_NAMES } from '../../hardware/gateware/boards.js';
import { MOST_PIN_CLOCKS } from '../../hardware/options.js';
import { POLICY_NAMES } from '../../scheduling/policies/catalog.js';
import { MAX_SPAN } from '../../scheduling/policies/settings.js';
import type { Constants, PhaseLengths } from '../../scheduling/policies/stz-lengths.js';
import type { UserFactory } from '../../scheduling/policies/user/api.js';
import { takersOf } from '../../scheduling/policies/wording.js';
import { checkRange, checkWhole } from '../../support/checks.js';
import { DEFAULT_PORTS, MAX_PORTS } from '../../switch/ports.js';
import { DEFAULT_BURST, PATTERNS } from '../../traffic/patterns.js';
import { ADDRESSES, ASSIGNMENTS, DEFAULTS, TEXT_FORMATS, TIME_UNITS } from '../../traffic/traces/options.js';
import type { Row } from './row.js';
import {
  between,
  listOf,
  matching,
  oneOf,
  orWord,
  parseBitRate,
  parseBytes,
  parseHertz,
  parseMilliseconds,
  parseNumberList,
  parsePolicyList,
  parseSeconds,
  parseShard,
  powerOfTwo,
  TEXT,
  textOr,
  type ValueType,
  whole,
} from './values.js';

export const SOURCES = ['host', 'onboard', 'ports', 'packets'] as const;
/** Whether the cells enter at a device's pins, so that the host learns of them only from the device. */
export const isOnPins = ({ source }: { source?: string }): boolean =>
  source === 'ports' || source === 'packets';
export const MOST_CLOCK_HZ = 5e8;
export const MAX_SHARDS = 100_000;
export const PAPER_DEFAULTS = {
  // The proof's constants stop changing above 20 ports, so four of these sizes show the growth alone.
  ports: [8, 12, 16, 24, 32, 48, 64],
  periods: 8,
  slots: 400_000,
};
/** The fastest that the default clock makes. Most of an emulated fabric's clocks are spent waiting for the link. */
export const PACKET_BAUD = 3_000_000;

const ON_DEVICE = ['run', 'timing'] as const;
const SINGLE_RUNS = ['simulate', ...ON_DEVICE] as const;
const RUNS = [...SINGLE_RUNS, 'sweep'] as const;
const TRACES = ['trace info', 'trace convert'] as const;
const READS_TRACES = [...RUNS, 'emulate', ...TRACES] as const;
const EMULATES = [...ON_DEVICE, 'emulate', 'probe'] as const;
const BUILDS = [...EMULATES, 'bitstream'] as const;
const JOBS = [...RUNS, 'sweep paper', 'plan', 'emulate', 'probe', 'bitstream', 'check'] as const;

const DEVICE = deviceParameters({ ports: DEFAULT_PORTS });
const FABRIC = fabricParameters();
const YEAR_SECONDS = 365 * 86_400;

const PORTS = whole(2, MAX_PORTS);
const LOAD = between(1e-6, 1);
const SEED = whole(0, 2 ** 32 - 1);
const RECONFIG = whole(0, 1e7);
const FILE = ['file', TEXT] as const;
const DURATION: ValueType<number> = {
  parse: (text) => parseSeconds(text),
  check: (flag, value) =>
    value === Infinity ? value : checkRange(`${flag}, in seconds,`, value, 0.001, YEAR_SECONDS),
};
const SHARD: ValueType<ReturnType<typeof parseShard>> = {
  parse: (text) => parseShard(text),
  check: (flag, shard) => ({ ...shard, count: checkWhole(`the N of ${flag}`, shard.count, 1, MAX_SHARDS) }),
};

/** What makes an option an axis of a sweep. */
const axis = (type: ValueType<number>) => ({ takes: ['list', listOf(type, parseNumberList)] }) as const;
const BY_BOARD = { default: undefined, defaultText: "the board's" } as const;

export const OPTIONS = {
  config: {
    commands: JOBS,
    takes: FILE,
    help: 'take options from JSON or YAML, or repeat the run that a JSON result came from; flags win',
    file: 'input',
    terminal: true,
  },
  json: {
    commands: [...JOBS, ...TRACES, 'verify', 'sweep merge'],
    help: 'print the result as JSON',
    terminal: true,
  },
  ports: {
    commands: [...JOBS, ...TRACES],
    takes: ['n', PORTS],
    help: 'inputs of the switch, and as many outputs',
    defaultText: `${DEFAULT_PORTS}, or what the trace or the device has`,
    in: {
      plan: { default: DEFAULT_PORTS, defaultText: undefined },
      check: { default: DEFAULT_PORTS, defaultText: undefined },
      bitstream: { defaultText: `${DEFAULT_PORTS}; with --packets, the board's` },
      sweep: axis(PORTS),
      // Below three ports the paper's f is no longer n.
      'sweep paper': { ...axis(whole(3, MAX_PORTS)), defaultText: PAPER_DEFAULTS.ports.join() },
    },
  },
  slots: {
    commands: [...RUNS, 'sweep paper', 'trace convert', 'check'],
    takes: ['count', whole(1, Number.MAX_SAFE_INTEGER)],
    help: 'length of the run, with its warm-up',
    defaultText: 'enough to settle, or to drain a trace',
    in: {
      check: { help: 'length of each trial', defaultText: '10,000, or more on a large switch' },
      'sweep paper': {
        help: 'length of the runs of MaxWeight',
        default: PAPER_DEFAULTS.slots,
        defaultText: undefined,
      },
      'trace convert': {
        help: 'stop after this many slots; a CDF or a single matrix needs it',
        defaultText: undefined,
      },
    },
  },
  warmup: {
    commands: RUNS,
    takes: ['slots', whole(0, Number.MAX_SAFE_INTEGER)],
    help: 'slots to leave out of the means',
    defaultText: 'a tenth of the run, or 0 for a trace',
  },
  duration: {
    commands: ON_DEVICE,
    takes: ['time', orWord(DURATION, 'forever')],
    help: 'run for this long, such as 30s, or forever; Ctrl-C is then a normal end',
    in: { timing: { help: 'length of each trial, such as 5s' } },
  },
  seed: {
    commands: [...RUNS, 'sweep paper', 'emulate', 'trace convert', 'check'],
    takes: ['number', SEED],
    help: 'seeds the traffic, random policies and a noisy cable',
    default: DEFAULTS.seed,
    in: { sweep: axis(SEED), 'sweep paper': axis(SEED) },
  },

  policy: {
    commands: [...RUNS, 'check'],
    takes: ['name', textOr<UserFactory>()],
    help: `${POLICY_NAMES.join(', ')}, or a file of your own; settings follow as in round-robin:hold=50`,
    default: 'stz',
    file: 'policy',
    group: 'policy',
    in: { sweep: { takes: ['list', listOf(TEXT, parsePolicyList)] } },
  },
  hdl: {
    commands: [...RUNS, 'check'],
    takes: ['path', listOf(TEXT, (path, earlier = []) => [...earlier, path])],
    help: 'for a policy in Verilog: one more source file, or a folder to search; may be repeated',
    file: 'input',
    group: 'policy',
  },
  against: {
    commands: ['check'],
    takes: ['policy', TEXT],
    help: 'name the first slot in which its grants differ from those of this policy',
    file: 'policy',
    group: 'policy',
  },
  constants: {
    commands: [...RUNS, 'plan'],
    takes: ['choice', textOr<Constants>()],
    help: `for ${takersOf('constants')}: proof, practical or CB,CD,CS`,
    default: 'practical',
    group: 'policy',
  },
  phases: {
    commands: [...RUNS, 'plan'],
    takes: ['B,D,S', textOr<PhaseLengths>()],
    help: 'the lengths b, d and s in slots, in place of --constants',
    group: 'policy',
  },
  fill: {
    commands: RUNS,
    help: `for ${takersOf('fill')}: the host gives idle ports to waiting cells, longest queue first`,
    group: 'policy',
  },
  iterations: {
    commands: RUNS,
    takes: ['count', whole(1, MAX_PORTS)],
    help: `for ${takersOf('iterations')}: rounds in a slot`,
    defaultText: 'log2 of --ports, rounded up',
    group: 'policy',
  },
  period: {
    commands: RUNS,
    takes: ['slots', whole(1, MAX_SPAN)],
    help: `for ${takersOf('period')}: slots from one plan to the next`,
    group: 'policy',
    formerly: 'frame',
  },
  bounded: {
    commands: RUNS,
    help: 'never let a VOQ get longer than under stz, so that its bound holds',
    group: 'policy',
  },
  reconfig: {
    commands: RUNS,
    takes: ['slots', RECONFIG],
    help: 'slots for which the switch is dark when its matching changes',
    group: 'policy',
    in: { sweep: axis(RECONFIG) },
  },
  lag: {
    commands: RUNS,
    takes: ['slots', orWord(whole(0, 1e8), 'auto')],
    help: 'slots that the controller has to answer in, or auto; too few, and the device waits for the link',
  },

  source: {
    commands: RUNS,
    takes: ['place', oneOf(SOURCES)],
    help: `where a device's cells come from: ${SOURCES.join(', ')}`,
    default: 'host',
    group: 'traffic',
  },
  load: {
    commands: [...READS_TRACES, 'plan'],
    takes: ['fraction', LOAD],
    help: 'cells a slot at each port; a trace is sped up or slowed so that its busiest port carries this',
    defaultText: '1 - 1/ports',
    group: 'traffic',
    in: { sweep: axis(LOAD), plan: { help: 'cells a slot at each port' } },
  },
  traffic: {
    commands: [...RUNS, 'emulate'],
    takes: ['pattern', oneOf(PATTERNS)],
    help: PATTERNS.join(', '),
    default: 'bernoulli',
    group: 'traffic',
  },
  burst: {
    commands: [...RUNS, 'emulate'],
    takes: ['cells', between(1, 1e6)],
    help: 'mean burst of bursty traffic',
    default: DEFAULT_BURST,
    group: 'traffic',
  },

  trace: {
    commands: READS_TRACES,
    takes: FILE,
    help: 'replay a capture, CSV, flow file, CDF or matrix: a path, a URL or -',
    file: 'input',
    group: 'trace',
  },
  cellBytes: {
    commands: [...READS_TRACES, 'bitstream'],
    takes: ['bytes', whole(1, 2 ** 40, parseBytes)],
    help: 'size of a cell',
    default: DEFAULTS.cellBytes,
    group: 'trace',
    in: {
      run: { defaultText: `${DEFAULTS.cellBytes}; with --source packets, the number of --width` },
      emulate: { defaultText: `${DEFAULTS.cellBytes}; with --udp, the number of --width` },
      bitstream: { ...BY_BOARD, group: 'fabric' },
    },
  },
  lineRate: {
    commands: READS_TRACES,
    takes: ['bits/s', between(1, 1e15, parseBitRate)],
    help: 'play in real time on ports this fast, such as 10G, and give completion times in seconds',
    group: 'trace',
  },
  from: {
    commands: READS_TRACES,
    takes: ['time', between(0, 1e15, parseSeconds)],
    help: 'skip records before this time, such as 250ms, counted from the first; slots in a slot trace',
    group: 'trace',
  },
  until: {
    commands: READS_TRACES,
    takes: ['time', between(-Infinity, Infinity, parseSeconds)],
    help: 'skip records from this time on',
    group: 'trace',
  },
  hostMap: {
    commands: READS_TRACES,
    takes: FILE,
    help: 'rows of "host or CIDR prefix, port", in place of hashing hosts to ports',
    file: 'input',
    group: 'trace',
  },
  assign: {
    commands: READS_TRACES,
    takes: ['method', oneOf(ASSIGNMENTS)],
    help: 'how hosts get ports: hash, or balanced by their bytes',
    default: 'hash',
    group: 'trace',
  },
  addresses: {
    commands: READS_TRACES,
    takes: ['layer', oneOf(ADDRESSES)],
    help: "a tunnelled packet's hosts: outer or inner; with --source packets, either gives ports by IP address, not by MAC address",
    default: 'outer',
    group: 'trace',
  },
  sizeUnit: {
    commands: READS_TRACES,
    takes: ['bytes', whole(1, 2 ** 40, parseBytes)],
    help: "bytes in one unit of a text file's sizes, such as 1460 for packets",
    group: 'trace',
  },
  timeUnit: {
    commands: READS_TRACES,
    takes: ['unit', oneOf(TIME_UNITS)],
    help: `unit of a text file's times: ${TIME_UNITS.join(', ')}`,
    group: 'trace',
  },
  flowBytes: {
    commands: READS_TRACES,
    takes: ['bytes', whole(1, 1e15, parseBytes)],
    help: 'size of the flows that an htsim file leaves unset',
    group: 'trace',
  },
  matrixSlots: {
    commands: READS_TRACES,
    takes: ['slots', whole(1, 1e9)],
    help: 'how long each matrix of a series lasts',
    default: DEFAULTS.matrixSlots,
    group: 'trace',
  },
  maxPacketBytes: {
    commands: READS_TRACES,
    takes: ['bytes', whole(1, 2 ** 28, parseBytes)],
    help: 'longest packet to believe in a capture',
    default: DEFAULTS.maxPacketBytes,
    group: 'trace',
  },
  traceFormat: {
    commands: READS_TRACES,
    takes: ['name', oneOf(TEXT_FORMATS)],
    help: `override the format found in a text file: ${TEXT_FORMATS.join(', ')}`,
    group: 'trace',
  },
  columns: {
    commands: READS_TRACES,
    takes: ['list', TEXT],
    help: "a table's columns, by name or by place from 1, as in time=NAME,src=NAME,dst=NAME,bytes=NAME",
    group: 'trace',
  },
  sha256: {
    commands: READS_TRACES,
    takes: ['hex', matching(/^[\da-f]{64}$/i, '64 hexadecimal digits')],
    help: 'refuse the file or download unless it has this checksum',
    group: 'trace',
  },

  device: {
    commands: [...ON_DEVICE, 'probe'],
    takes: ['name', TEXT],
    help: 'model, rtl, a serial port or tcp://HOST:PORT',
    default: 'model',
    group: 'device',
    in: { probe: { default: undefined, defaultText: 'list the serial ports' } },
  },
  baud: {
    commands: BUILDS,
    takes: ['rate', whole(LEAST_BAUD, MOST_BAUD, parseBitRate)],
    help: 'speed of the serial link',
    default: DEVICE.baud,
    defaultText: '1M',
    group: 'device',
    in: { run: { defaultText: '1M; 3M for --source packets on model or rtl at 12MHz' } },
  },
  slotRate: {
    commands: [...ON_DEVICE, 'check'],
    takes: ['hz', between(1, 1e9, parseHertz)],
    help: 'run in real time, at this many slots a second',
    defaultText: 'lockstep, where each slot waits for its word',
    group: 'device',
    in: {
      timing: { help: 'pass or fail this many slots a second', defaultText: undefined },
      check: {
        help: 'with --clock: fail unless every decision fits in a slot at this rate',
        defaultText: undefined,
      },
    },
  },
  snapshots: {
    commands: [...BUILDS, 'simulate', 'sweep'],
    help: 'the device sends its queue lengths once a period, and the policy plans from those alone',
    group: 'device',
  },
  tables: {
    commands: [...BUILDS, 'simulate', 'sweep'],
    help: 'snapshots that also count arrivals, and tables of words that the device loops; birkhoff needs them',
    group: 'device',
  },
  deviceFill: {
    commands: [...BUILDS, 'simulate', 'sweep'],
    help: 'the device gives the ports that a schedule leaves idle to waiting cells',
    group: 'device',
  },
  guard: {
    commands: ON_DEVICE,
    takes: ['clocks', whole(0, 0xffff)],
    help: 'settling time for an outside crossbar, in each slot',
    default: 0,
    group: 'device',
  },
  reconnect: {
    commands: ['run'],
    help: 'with outside traffic: go on after a lost link or a reset device',
    group: 'device',
  },
  driver: {
    commands: ['run'],
    takes: ['file', textOr<Driver | DriverFactory>()],
    help: 'a module that sets a switch with a protocol of its own; it is given --device',
    file: 'input',
    group: 'device',
  },
  driverTimeout: {
    commands: ['run'],
    takes: ['ms', between(1, 3_600_000, parseMilliseconds)],
    help: 'how long one call of the driver may take',
    default: 5000,
    group: 'device',
  },

  clock: {
    commands: [...BUILDS, 'check'],
    takes: ['hz', whole(1e6, MOST_CLOCK_HZ, parseHertz)],
    help: "the device's clock",
    default: DEVICE.clockHz,
    defaultText: '12MHz',
    group: 'emulated',
    in: {
      bitstream: { ...BY_BOARD, group: 'device' },
      check: {
        takes: ['hz', whole(1, 1e10, parseHertz)],
        help: "the scheduler's clock",
        default: undefined,
        defaultText: undefined,
        group: 'device',
      },
    },
  },
  fifoWords: {
    commands: BUILDS,
    takes: ['count', powerOfTwo(2, 1024)],
    help: 'schedule words that the device buffers',
    defaultText: '256, or 128 for 9 to 16 ports',
    group: 'emulated',
    in: { bitstream: { group: 'device' } },
  },
  shiftClocks: {
    commands: [...ON_DEVICE, 'bitstream'],
    takes: ['n', whole(1, MOST_PIN_CLOCKS)],
    help: 'clocks that the shift clock spends high, and then low',
    default: DEVICE.shiftClocks,
    group: 'emulated',
    in: { bitstream: { defaultText: 'what 74HC logic needs at this --clock', group: 'device' } },
  },
  ingressClocks: {
    commands: [...ON_DEVICE, 'bitstream'],
    takes: ['n', whole(1, MOST_PIN_CLOCKS)],
    help: 'clocks that the ingress pins get for each output',
    default: DEVICE.ingressClocks,
    group: 'emulated',
    in: { bitstream: { defaultText: 'what 74HC logic needs at this --clock', group: 'device' } },
  },
  latency: {
    commands: EMULATES,
    takes: ['time', between(0, 500, parseMilliseconds)],
    help: 'round trip of the cable, such as 16ms',
    default: 0,
    group: 'emulated',
  },
  errorRate: {
    commands: EMULATES,
    takes: ['p', between(0, 0.5)],
    help: 'chance that a byte is flipped, dropped, repeated or joined by another',
    default: 0,
    group: 'emulated',
  },
  fault: {
    commands: EMULATES,
    takes: [
      'defect',
      matching(/^(stuck:\d+,\d+|flip:\d+,\d+,\d+,\d+)$/, 'stuck:INPUT,OUTPUT or flip:INPUT,OUTPUT,BIT,SLOT'),
    ],
    help: 'plant stuck:INPUT,OUTPUT or flip:INPUT,OUTPUT,BIT,SLOT in the model',
    group: 'emulated',
  },
  vcd: {
    commands: [...EMULATES, 'check'],
    takes: FILE,
    help: "write the device's waves, for GTKWave",
    file: 'output',
    group: 'emulated',
    in: {
      check: { help: 'write the waves around the first fault or difference, for GTKWave', group: 'files' },
    },
  },
  vcdFrom: {
    commands: EMULATES,
    takes: ['time', between(0, 1e6, parseMilliseconds)],
    help: 'when the waves start',
    default: 0,
    group: 'emulated',
  },
  vcdFor: {
    commands: EMULATES,
    takes: ['time', between(0.001, 1e5, parseMilliseconds)],
    help: 'how long the waves run',
    default: DEFAULT_VCD_MS,
    defaultText: `${DEFAULT_VCD_MS}ms`,
    group: 'emulated',
  },

  width: {
    commands: ['run', 'emulate'],
    takes: ['bits', whole(0, Number.MAX_SAFE_INTEGER)],
    help: "bits in a beat of the fabric's streams",
    default: FABRIC.width,
    group: 'fabric',
  },
  bufferCells: {
    commands: ['run', 'emulate', 'bitstream'],
    takes: ['count', whole(0, Number.MAX_SAFE_INTEGER)],
    help: 'cells that each input holds',
    default: FABRIC.bufferCells,
    group: 'fabric',
    // A capture that is sped up to a load comes in long bursts.
    in: { run: { default: MOST_BUFFER_CELLS }, bitstream: BY_BOARD },
  },
  maxFrameBytes: {
    commands: ['run', 'emulate', 'bitstream'],
    takes: ['bytes', whole(0, Number.MAX_SAFE_INTEGER, parseBytes)],
    help: 'longer frames are dropped',
    defaultText: `${FABRIC.maxFrameBytes}, or what the buffer holds if that is less`,
    group: 'fabric',
    in: { bitstream: BY_BOARD },
  },
  capture: {
    commands: ['run', 'emulate'],
    takes: FILE,
    help: 'write the frames that leave as pcapng, with interface k for output k',
    file: 'output',
    group: 'fabric',
  },

  report: {
    commands: [...RUNS, 'sweep paper', 'sweep merge'],
    takes: ['file.html', TEXT],
    help: 'draw the result on one page that works offline',
    file: 'output',
    group: 'files',
    terminal: true,
  },
  live: {
    commands: ['run'],
    help: 'follow the run on a page, at a loopback address that is printed',
    terminal: true,
  },
  livePort: {
    commands: ['run'],
    takes: ['port', whole(0, 65_535)],
    help: 'serve that page on this loopback port, with /status.json and /metrics',
    terminal: true,
  },
  status: {
    commands: ['run'],
    takes: FILE,
    help: 'append a line of JSON with the totals each second',
    file: 'output',
    group: 'files',
  },
  arrivals: {
    commands: SINGLE_RUNS,
    takes: FILE,
    help: 'write every arrival as a slot trace',
    file: 'output',
    group: 'files',
  },
  departures: {
    commands: SINGLE_RUNS,
    takes: FILE,
    help: 'write every departure as a slot trace; - is standard output',
    file: 'output',
    group: 'files',
  },
  completions: {
    commands: SINGLE_RUNS,
    takes: FILE,
    help: 'write when each packet or flow started and finished, as CSV',
    file: 'output',
    group: 'files',
  },
  schedule: {
    commands: SINGLE_RUNS,
    takes: FILE,
    help: 'write each matching with its first slot and its length, as CSV',
    file: 'output',
    group: 'files',
  },
  record: {
    commands: ON_DEVICE,
    takes: FILE,
    help: 'write a wire log, for verify',
    file: 'output',
    group: 'files',
  },
  out: {
    commands: ['sweep', 'sweep paper', 'sweep merge', 'trace convert', 'bitstream'],
    // An empty name means the default.
    takes: ['folder', matching(/^/, 'a path')],
    help: 'where results are saved, and resumed from',
    defaultText: 'named after the settings',
    file: 'folder',
    in: {
      'sweep merge': { help: 'where to put the whole sweep', defaultText: 'the first folder' },
      'trace convert': {
        takes: FILE,
        help: 'the slot trace to write, or - for standard output',
        required: true,
        file: 'output',
      },
      bitstream: {
        takes: ['path', TEXT],
        help: 'the bitstream to write; for a Vivado board, the folder for its sources',
        required: true,
      },
    },
  },

  periods: {
    commands: ['sweep', 'sweep paper'],
    takes: ['count', whole(2, 1e6)],
    help: 'run stz and batch for this many of their periods, in place of --slots',
    in: { 'sweep paper': { default: PAPER_DEFAULTS.periods } },
  },
  jobs: {
    commands: ['sweep', 'sweep paper'],
    takes: ['count', whole(1, 1024)],
    help: 'runs at a time',
    defaultText: 'one for each core',
  },
  shard: {
    commands: ['sweep', 'sweep paper'],
    takes: ['K/N', SHARD],
    help: 'do only the K-th of N shares, for "sweep merge" to join',
    terminal: true,
  },

  serial: { commands: ['emulate'], takes: ['path', TEXT], help: 'serve on this serial port' },
  pty: {
    commands: ['emulate'],
    takes: ['link', TEXT],
    help: 'serve on a new pty, linked from this path (needs socat)',
  },
  listen: {
    commands: ['emulate'],
    takes: ['port', whole(0, 65_535)],
    help: 'serve on this TCP port of the loopback interface; 0 picks one',
  },
  engine: {
    commands: ['emulate'],
    takes: ['name', oneOf(ENGINES)],
    help: 'model, or rtl for the Verilog under Verilator',
    default: 'model',
  },
  udp: {
    commands: ['emulate'],
    takes: ['base', whole(0, 65_535)],
    help: 'Ethernet ports, a frame a datagram: port k listens on 127.0.0.1:base+2k and sends to the next',
  },

  board: {
    commands: ['bitstream'],
    takes: ['name', oneOf(BOARD_NAMES)],
    help: BOARD_NAMES.join(', '),
    required: true,
  },
  packets: {
    commands: ['bitstream'],
    help: "carry frames: on the HX8K's headers, or in place of a NetFPGA's output queues",
  },

  print: { commands: ['verify'], help: 'first print the log as decoded text', terminal: true },
} as const satisfies Record<string, Row>;
