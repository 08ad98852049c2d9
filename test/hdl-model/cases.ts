import { Kind } from '../../hdl-model/model/reporter.js';
import { deviceParameters } from '../../hdl-model/parameters.js';
import { hostileHost } from './hostile-host.js';

const BOTH = { snapshots: true, deviceFill: true };
const TABLES = { tables: true, deviceFill: true };
const PIPELINED = { ...TABLES, clockHz: 120e6, baud: 30e6, hostBaud: 30e6 };
const SLOW_PINS = { ingressClocks: 3, shiftClocks: 2, cellClocks: 14 };

// Small FIFOs and VOQs fill up often. The host's baud rate is off by up to 2%.
// Each seed is one that comes upon every situation early.
export const CASES = [
  {
    ports: 3,
    baud: 3e6,
    hostBaud: 3e6,
    fifoWords: 4,
    clocks: 1.5e6,
    seed: 24,
    ...BOTH,
    ...SLOW_PINS,
    voqBits: 16,
  },
  { ports: 2, baud: 3e6, hostBaud: 3.06e6, fifoWords: 2, clocks: 1.5e6, seed: 2 },
  {
    ports: 5,
    baud: 1e6,
    hostBaud: 0.98e6,
    fifoWords: 4,
    clocks: 1.5e6,
    seed: 8,
    deviceFill: true,
    shiftClocks: 19,
  },
  {
    ports: 8,
    baud: 3e6,
    hostBaud: 2.94e6,
    fifoWords: 8,
    clocks: 0.8e6,
    seed: 24,
    snapshots: true,
    ingressClocks: 18,
  },
  { ports: 4, baud: 1e6, hostBaud: 1.02e6, fifoWords: 8, clocks: 2e6, seed: 21 },
  { ports: 16, baud: 3e6, hostBaud: 3e6, fifoWords: 4, clocks: 0.3e6, seed: 176, ...BOTH },
  { ports: 32, baud: 3e6, hostBaud: 3e6, fifoWords: 2, clocks: 0.6e6, seed: 13, deviceFill: true },
  { ports: 2, baud: 3e6, hostBaud: 3e6, fifoWords: 8, clocks: 1.5e6, seed: 2, ...TABLES, arrivalBits: 3 },
  { ports: 5, baud: 3e6, hostBaud: 3e6, fifoWords: 16, clocks: 1e6, seed: 19, tables: true, ...SLOW_PINS },
  { ports: 3, fifoWords: 8, clocks: 1.5e6, seed: 15, ...PIPELINED, cellClocks: 2, arrivalBits: 3 },
  { ports: 2, fifoWords: 4, clocks: 1e6, seed: 5, ...PIPELINED, cellClocks: 11, tables: false },
  { ports: 6, fifoWords: 8, clocks: 1e6, seed: 2, ...PIPELINED, cellClocks: 8, voqBits: 16 },
].map(({ hostBaud, clocks, seed, ...given }) => ({
  ports: given.ports,
  name: `${given.ports} ports${given.tables ? ', tables' : ''}${given.clockHz ? ', pipelined' : ''}`,
  setup: {
    parameters: deviceParameters({ voqBits: 3, watchdogClocks: 15_000, ...given }),
    hostBaud,
    probe: 'all',
  },
  drive: (cosim, share = 1) => drive(cosim, seed, share * clocks, 3 * clocks),
}));

const SITUATIONS = {
  'a full FIFO': ({ fifo }) => fifo.full,
  'a dropped cell': ({ counters }, { dropped }) => counters.dropped > dropped,
  'a served cell': ({ counters }, { served }) => counters.served > served,
  'a corrupt frame': ({ session }) => session.gap,
  'a refused frame': ({ session }) => session.refused,
  'an underrun': ({ counters }) => counters.late,
  'the watchdog': ({ session }) => session.tripped,
  'a rotated word': ({ sequencer, fifo }) => sequencer.repeat > 1 && fifo.rotate,
  'a long guard time': ({ sequencer }) => sequencer.guard > 512,
  'onboard cells': ({ session, cells }) => session.source === 1 && cells.sampled !== 0,
  'a queue report': ({ reporter }) => reporter.kind === Kind.QUEUES,
  'an arrival report': ({ reporter }) => reporter.kind === Kind.ARRIVALS,
  'a reset': ({ session }, { reset }) => reset && !session.greeted,
  'a filled slot': ({ parameters, filler }) => !parameters.deviceFill || filler.filled,
  'a snapshot sent during a slot': ({ parameters, sender, writer, sequencer, pipeline }) =>
    !parameters.snapshots || (sender.line > 0 && !writer.idle && (pipeline ?? sequencer).scan),
  'a table that has looped': ({ parameters, sequencer, fifo }) =>
    !parameters.tables || (fifo.plays && fifo.level > 3 && sequencer.repeat > fifo.level),
  'a coasted slot': ({ parameters, counters }, { coasted }) =>
    !parameters.tables || counters.coasted > coasted,
  'a count of arrivals that wraps': ({ parameters, arrivals, store, counters }, before) =>
    !parameters.tables ||
    (store.taken === before.taken &&
      counters.arrived > before.arrived &&
      before.counting &&
      arrivals.memory.some(
        (count, k) => count < 2 && before.arrivals[k] === 2 ** parameters.arrivalBits - 1,
      )),
  'arrivals being sent': ({ parameters, reporter }) =>
    !parameters.tables ||
    (reporter.kind === Kind.SNAPSHOT &&
      reporter.fields === 2 * parameters.ports + 2 &&
      reporter.index > parameters.ports + 2),
};

/** Runs for `clocks`, or up to `mostClocks` until every situation has come up. Returns those that did not. */
async function drive(cosim, seed, clocks, mostClocks) {
  const { bench } = cosim.ticking;
  let unseen = Object.keys(SITUATIONS);
  for (const { leap, ...stimulus } of hostileHost(bench, seed)) {
    if (leap) cosim.alter(leap);
    const { counters, arrivals, store } = bench.device;
    const before = {
      ...counters,
      reset: stimulus.reset,
      taken: store.taken,
      counting: !arrivals?.fresh,
      arrivals: arrivals?.memory.slice(),
    };
    await cosim.run(stimulus);
    unseen = unseen.filter((name) => !SITUATIONS[name](bench.device, before));
    if (cosim.clocks >= clocks && (unseen.length === 0 || cosim.clocks > mostClocks)) return unseen;
  }
}
