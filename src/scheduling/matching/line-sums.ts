import type { Queues } from '../../switch/queues.js';

interface LineSums {
  /** Cells at each input. */
  rows: Float64Array;
  /** Cells for each output. */
  columns: Float64Array;
  /** The least number of slots in which a crossbar can serve them all. */
  largest: number;
}

export function lineSums(cells: ArrayLike<number>, ports: number): LineSums {
  const rows = new Float64Array(ports);
  const columns = new Float64Array(ports);
  for (let input = 0; input < ports; input++) {
    for (let output = 0; output < ports; output++) {
      rows[input] += cells[input * ports + output];
      columns[output] += cells[input * ports + output];
    }
  }
  return { rows, columns, largest: Math.max(...rows, ...columns) };
}

/** A copy of the lengths, indexed by `input * ports + output`. */
export function cellsOf(queues: Pick<Queues, 'ports' | 'length'>): Int32Array {
  const { ports } = queues;
  return new Int32Array(ports * ports).map((_, voq) => queues.length(Math.floor(voq / ports), voq % ports));
}
