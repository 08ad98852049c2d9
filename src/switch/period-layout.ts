import { InputError } from '../support/errors.js';
import { Circuits } from './circuits.js';
import type { AnyPeriodPolicy, HeldMatching, Measurement, Table } from './period-policy.js';
import { VoqMatrix } from './queues.js';
import { openSpan, type Span, sliceSpan } from './span.js';

const DEFAULT_PERIOD = 1000;

export interface PeriodSetup {
  ports: number;
  /** In place of the policy's own. */
  period?: number;
  /** The dark slots before each reconfiguration. */
  reconfig?: number;
}

/** Lays a period policy's plans out in time: each fills its period exactly, dark slots included. */
export class PeriodLayout {
  readonly period: number;
  private readonly ports: number;
  private readonly reconfig: number;
  private readonly circuits: Circuits;

  constructor(
    private readonly policy: AnyPeriodPolicy,
    { ports, period = policy.period ?? DEFAULT_PERIOD, reconfig = 0 }: PeriodSetup,
  ) {
    if (period <= reconfig) {
      throw new InputError(
        `a period of ${period} slots would be all dark at --reconfig ${reconfig}; raise --period`,
      );
    }
    this.ports = ports;
    this.period = period;
    this.reconfig = reconfig;
    this.circuits = new Circuits(ports);
  }

  /** `cells` is the demand by VOQ, and is copied. The policy is asked for each matching as it falls due. */
  lay(cells: Int32Array, start: number, measured?: Measurement): Iterator<Span, void> {
    const demand = new VoqMatrix(this.ports);
    demand.lengths.set(cells);
    for (let voq = 0; voq < cells.length; voq++) demand.total += cells[voq];
    const period = { start, slots: this.period, reconfig: this.reconfig, ...(measured && { measured }) };
    const plan = this.policy.plan(demand, period);
    return 'table' in plan ? this.loop(plan) : this.fit(plan);
  }

  private *loop({ table }: Table): Generator<Span, void> {
    const words = table.map((inputs) => Array.from(inputs));
    yield { inputs: words[0], slots: this.period, rotates: false, table: { words, first: 0 } };
  }

  private *fit(plan: Iterable<HeldMatching>): Generator<Span, void> {
    const { reconfig, circuits } = this;
    let left = this.period;
    for (const span of this.spansOf(plan)) {
      if (reconfig > 0) {
        if (left <= reconfig) break;
        if (circuits.join(span.inputs)) {
          left -= reconfig;
          yield { ...span, slots: reconfig, dark: true };
        }
      }
      span.slots = Math.min(span.slots, left);
      left -= span.slots;
      yield span;
      if (left === 0) return;
    }
    yield openSpan(this.ports, left);
  }

  /** On a slow switch every step of a rotation is a reconfiguration. */
  private *spansOf(plan: Iterable<HeldMatching>): Generator<Span, void> {
    for (const { inputs, slots, rotates = false } of plan) {
      if (slots === 0) continue;
      const span = { inputs: Array.from(inputs), slots, rotates };
      if (!rotates || this.reconfig === 0) yield span;
      else for (let step = 0; step < slots; step++) yield { ...sliceSpan(span, step, 1), rotates: false };
    }
  }
}
