import type { CellList } from '../../../switch/cells.js';

export const NONE = -1;

/** A flow is the offset of its fields. They lie together, since a long ring misses the cache at every turn. */
const FOLLOWING = 0;
const VOQ = 1;
const CELLS_LEFT = 2;
const TAG = 3;
const FIELDS = 4;

/**
 * The flows under way. Each input sends one cell a slot, from each of its flows in turn.
 * An input's flows form a ring, and a finished flow's place is used again.
 */
export class SharedInputs {
  activeFlows = 0;
  /** For each input, the flow whose turn is furthest off. The one after it in the ring sends next. */
  private readonly lastInTurn: Int32Array;
  private fields = new Float64Array(64 * FIELDS);
  /** Heads the list of unused places, which FOLLOWING also links. */
  private firstFree = NONE;

  constructor(private readonly ports: number) {
    this.lastInTurn = new Int32Array(ports).fill(NONE);
  }

  /** `tag` is the caller's own name for the flow. */
  start(input: number, output: number, cells: number, tag = NONE): void {
    const flow = this.allocate();
    const { fields } = this;
    const last = this.lastInTurn[input];
    fields[flow + VOQ] = input * this.ports + output;
    fields[flow + CELLS_LEFT] = cells;
    fields[flow + TAG] = tag;
    fields[flow + FOLLOWING] = last === NONE ? flow : fields[last + FOLLOWING];
    if (last !== NONE) fields[last + FOLLOWING] = flow;
    this.lastInTurn[input] = flow;
    this.activeFlows++;
  }

  /** Appends one slot's cells. */
  send(cells: CellList): void {
    for (let input = 0; input < this.ports; input++) {
      const flow = this.takeTurn(input);
      if (flow !== NONE) cells.push(this.voqOf(flow));
    }
  }

  /** Takes an input's next cell, and returns its flow, or NONE. The flow can be asked about until the next `start`. */
  takeTurn(input: number): number {
    const { lastInTurn, fields } = this;
    const last = lastInTurn[input];
    if (last === NONE) return NONE;
    const flow = fields[last + FOLLOWING] | 0;
    if (--fields[flow + CELLS_LEFT] > 0) {
      lastInTurn[input] = flow;
      return flow;
    }
    if (flow === last) lastInTurn[input] = NONE;
    else fields[last + FOLLOWING] = fields[flow + FOLLOWING];
    fields[flow + FOLLOWING] = this.firstFree;
    this.firstFree = flow;
    this.activeFlows--;
    return flow;
  }

  voqOf(flow: number): number {
    return this.fields[flow + VOQ] | 0;
  }

  hasEntered(flow: number): boolean {
    return this.fields[flow + CELLS_LEFT] === 0;
  }

  tagOf(flow: number): number {
    return this.fields[flow + TAG] | 0;
  }

  untag(flow: number): void {
    this.fields[flow + TAG] = NONE;
  }

  private allocate(): number {
    const flow = this.firstFree;
    if (flow !== NONE) {
      this.firstFree = this.fields[flow + FOLLOWING] | 0;
      return flow;
    }
    // With no place free, the active flows hold exactly the first ones.
    if (this.activeFlows * FIELDS === this.fields.length) this.fields = doubled(this.fields);
    return this.activeFlows * FIELDS;
  }
}

export function doubled(fields: Float64Array): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * fields.length);
  larger.set(fields);
  return larger;
}
