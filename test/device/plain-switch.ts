import CRC32 from 'crc-32';
import { inputAt } from '../../src/wire/protocol/words.js';
import { range, sum } from '../support/switch.js';

/** What docs/protocol.md says that these words do, worked out in the plainest way. */
export function playWords(ports, words, { fill }) {
  const queues = range(ports).map(() => Array(ports).fill(0));
  const pointers = Array(ports).fill(0);
  const circle = (from) => range(ports).map((step) => (from + step) % ports);
  const counts = { slot: 0, arrived: 0, served: 0, dropped: 0, queueSum: 0n };
  const snapshots = [];
  /** For each snapshot, the cells that came since the one before. */
  const arrivals = [structuredClone(queues)];
  const tags = [];
  let start = 0;

  const filled = (word) => {
    const inputs = word.map((input, output) => (queues[output][input] > 0 ? input : -1));
    const idleOutputs = circle(start).filter((output) => inputs[output] < 0);
    for (const output of idleOutputs) {
      inputs[output] =
        circle(pointers[output]).find((i) => !inputs.includes(i) && queues[output][i] > 0) ?? -1;
      if (inputs[output] >= 0) pointers[output] = inputs[output] + 1;
    }
    if (idleOutputs.some((output) => inputs[output] >= 0)) start++;
    return inputs;
  };

  const serve = (input, output) => {
    const length = queues[output][input];
    if (!(length > 0)) return 0;
    queues[output][input]--;
    counts.served++;
    return 0x80 + 0x40 * (sum([...length.toString(2)].map(Number)) % 2) + input;
  };

  for (const word of words) {
    for (const step of range(word.slots)) {
      counts.slot++;
      counts.queueSum += BigInt(sum(queues.flat()));
      const inputs = range(ports).map((output) => inputAt(word, step, output));
      tags.push(...(fill ? filled(inputs) : inputs).map(serve));
      for (const output of step === 0 ? range(ports) : []) {
        const inputsWithCells = range(ports).filter((input) => (word.cells[output] >> input) & 1);
        for (const input of inputsWithCells) queues[output][input]++;
        for (const input of inputsWithCells) arrivals.at(-1)[output][input]++;
        counts.arrived += inputsWithCells.length;
      }
    }
    if (word.marked) snapshots.push({ ...counts, columns: structuredClone(queues) });
    if (word.marked) arrivals.push(queues.map((column) => column.map(() => 0)));
  }
  return { counts, snapshots, arrivals, digest: CRC32.buf(Uint8Array.from(tags)) >>> 0 };
}
