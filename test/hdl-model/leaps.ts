import { Event } from '../../hdl-model/model/scan-pipeline.js';
import { IDLE, READ, TALLY } from '../../hdl-model/model/sequencer.js';

/**
 * Changes to a device's registers that stand for a long run: counters about to wrap, long VOQs, and the end of a
 * long guard time or word. Returns a function that draws one, for `CoSimulation.alter`.
 */
export function leaps(device, { below, nearCarry, pick }) {
  const { ports, voqBits, snapshots, tables, arrivalBits } = device.parameters;
  // Each is applied to two models, so all that is random is drawn first.
  const set = (module, values) => (target) => Object.assign(target[module], values);
  const fill = (array, values) => (target) => array(target).set(values);

  const betweenSlots = () =>
    device.sequencer.state === IDLE && !device.pipeline?.events.some((events) => events & Event.TALLY);
  // From there on the sequencer knows whether the slot is its word's last.
  const isSlotEnding = () => device.sequencer.state > READ && device.sequencer.state <= TALLY;

  const count = () =>
    set('counters', { [pick(['cycle', 'waits', 'arrived', 'served', 'dropped'])]: nearCarry(32) });
  const slots = () => {
    const slot = nearCarry(32);
    return ({ counters, reporter }) => {
      counters.slot = slot;
      reporter.unsent = slot & 0xffff;
    };
  };
  const voqLength = () => {
    const [input, output] = [below(ports), below(ports)];
    if (!betweenSlots() || device.length(input, output) === 0) return count();
    const voq = device.banks.address(input, device.store.livePage, output);
    return fill(({ banks }) => banks.memory.subarray(voq), [nearCarry(voqBits)]);
  };
  const arrivals = () => {
    if (!betweenSlots()) return count();
    const row = device.arrivals.row(device.store.livePage, below(ports));
    const counts = Array.from({ length: ports }, () => pick([2 ** arrivalBits - 1, nearCarry(arrivalBits)]));
    return fill((target) => target.arrivals.memory.subarray(row), counts);
  };
  const coasted = () => set('counters', { coasted: nearCarry(32) });
  const repeat = () => {
    const { sequencer, fifo } = device;
    return sequencer.first || isSlotEnding()
      ? count()
      : set('sequencer', { repeat: Math.min(nearCarry(16), fifo.repeats) });
  };
  const snapshotNumber = () => {
    const number = nearCarry(16);
    if (!betweenSlots()) return count();
    return ({ store, sender }) => {
      store.taken = sender.unsent = number;
      sender.pending = false;
    };
  };
  const queueSum = () => fill(({ store }) => store.sum, [pick([-1, nearCarry(32)]), nearCarry(32)]);
  const commandNumber = () =>
    device.parser.state === 0 ? set('session', { nextSeq: nearCarry(12) }) : count();

  const kinds = [count, slots, voqLength, voqLength, repeat, commandNumber];
  if (snapshots) kinds.push(snapshotNumber, queueSum);
  if (tables) kinds.push(arrivals, arrivals, coasted);

  return () => {
    const { sequencer, fifo } = device;
    if (sequencer.guard > 1000) return set('sequencer', { guard: 1 + below(50) });
    if (!sequencer.first && !isSlotEnding() && fifo.repeats - sequencer.repeat > 1000 && below(2) === 0) {
      return set('sequencer', { repeat: fifo.repeats - below(5) });
    }
    return pick(kinds)();
  };
}
