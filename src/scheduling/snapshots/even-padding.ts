import type { Queues } from '../../switch/queues.js';
import { cellsOf, lineSums } from '../matching/line-sums.js';

/**
 * Pads a demand until every port has as much as the busiest, in proportion to what both ends of a VOQ lack.
 * A padded crosspoint serves cells that came after the snapshot, and those are spread over all the VOQs.
 */
export function padEvenly(demand: Queues): Pick<Queues, 'ports' | 'length'> {
  const { ports } = demand;
  const cells = cellsOf(demand);
  const { rows, columns, largest } = lineSums(cells, ports);
  const room = columns.map((sum) => largest - sum);
  for (let input = 0; input < ports; input++) {
    let lacking = largest - rows[input];
    let roomAhead = room.reduce((sum, slots) => sum + slots);
    for (let output = 0; lacking > 0; output++) {
      const padding = Math.round((lacking * room[output]) / roomAhead);
      cells[input * ports + output] += padding;
      lacking -= padding;
      roomAhead -= room[output];
      room[output] -= padding;
    }
  }
  return { ports, length: (input, output) => cells[input * ports + output] };
}
