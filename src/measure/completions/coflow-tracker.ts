import type { Coflows, PlacedRecords } from '../../traffic/traces/transfers.js';
import { Tally } from './tally.js';

interface Coflow {
  start: number;
  bytes: number;
  /** The cells of its busiest input or output: the slots that it needs alone in the switch. */
  bottleneck: number;
  openFlows: number;
  lost: boolean;
}

/** A coflow ends with the last of its flows. They all start in one slot, one after another. */
export class CoflowTracker {
  readonly tally: Tally;
  /** By their place in the file. */
  private readonly open = new Map<number, Coflow>();
  private starting: Coflow | undefined;
  /** The cells of the starting coflow at each input, and then at each output. */
  private readonly portCells: Float64Array;

  constructor(
    private readonly coflows: Coflows,
    private readonly ports: number,
    warmup: number,
  ) {
    this.tally = new Tally('coflow', warmup);
    this.portCells = new Float64Array(2 * ports);
  }

  join({ id, source: input, destination: output, size, time }: PlacedRecords, cells: number): void {
    const { portCells, ports, coflows } = this;
    const index = coflows.indexOf(id);
    let coflow = this.open.get(index);
    if (!coflow) {
      this.seal();
      coflow = { start: time, bytes: 0, bottleneck: 0, openFlows: 0, lost: false };
      this.open.set(index, coflow);
      this.starting = coflow;
    }
    portCells[input] += cells;
    portCells[ports + output] += cells;
    coflow.bottleneck = Math.max(coflow.bottleneck, portCells[input], portCells[ports + output]);
    coflow.bytes += size;
    coflow.openFlows++;
  }

  /** Called once a slot's flows have all joined. */
  seal(): void {
    if (!this.starting) return;
    this.tally.started(this.starting.start, this.starting.bytes);
    this.starting = undefined;
    this.portCells.fill(0);
  }

  flowLost(id: number): void {
    const coflow = this.open.get(this.coflows.indexOf(id)) as Coflow;
    if (!coflow.lost) this.tally.lost(coflow.start, coflow.bytes);
    coflow.lost = true;
  }

  flowFinished(id: number, end: number): void {
    const index = this.coflows.indexOf(id);
    const coflow = this.open.get(index) as Coflow;
    if (--coflow.openFlows > 0) return;
    this.tally.finished(coflow.start, coflow.bytes, end, coflow.bottleneck);
    this.open.delete(index);
  }
}
