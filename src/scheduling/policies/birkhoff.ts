import { InputError } from '../../support/errors.js';
import type { Measurement, Period, PeriodPolicy, Table } from '../../switch/period-policy.js';
import type { Queues } from '../../switch/queues.js';
import { Shares } from '../matching/shares.js';
import { Turns } from '../matching/turns.js';
import { usualTablePeriod, usualTableWords } from './table-sizes.js';

/** A table takes a heaviest matching for each of its words, which is too slow on a larger switch. */
const MOST_PORTS = 64;
/** A rate is the mean of about this many periods. */
const MEMORY = 4;

/**
 * The paper's round-robin phase, for uneven rates. It is our own, and has no proof.
 *
 * Round-robin works because it gives each VOQ its share of the slots, 1/n, evenly spaced and with no news from the
 * switch. This does the same with shares that it has measured. On even traffic each share is 1/n again, and every VOQ
 * gets a turn in about every n slots. The paper's two clearing phases become a share for the cells that are waiting.
 */
export class Birkhoff implements PeriodPolicy<Table> {
  readonly period: number;
  /** Cells a slot, by `input * ports + output`. */
  private readonly rates: Float64Array;
  private readonly turns: Turns;
  private measuredSlots = 0;

  constructor(
    private readonly ports: number,
    readonly tableWords = usualTableWords(ports),
  ) {
    if (ports > MOST_PORTS) throw new InputError(`birkhoff is for up to ${MOST_PORTS} ports, not ${ports}`);
    this.period = usualTablePeriod(ports, tableWords);
    this.rates = new Float64Array(ports * ports);
    this.turns = new Turns(ports);
  }

  plan(_demand: Queues, { slots, measured }: Period): Table {
    const shares = new Shares(this.ports);
    const waiting = this.byVoq(measured?.length);
    const arrivals = this.byVoq(measured?.arrivals);
    if (measured && [arrivals, waiting].some((cells) => cells.some(Boolean)))
      this.learn(arrivals, measured, slots);
    else this.forget();

    // First what keeps up with the arrivals.
    shares.grant(this.rates);
    // Then what clears the queues. They are known only a lag late, so clearing them faster would overshoot.
    const clearingSlots = 2 * (slots + (measured?.lag ?? 0));
    shares.grant(waiting.map((cells) => cells / clearingSlots));
    // What is left shortens the delay most if it goes by the square roots of the rates.
    shares.spread(this.rates.map(Math.sqrt));
    return { table: this.turns.take(shares.complete(), this.tableWords) };
  }

  private learn(arrivals: Float64Array, { slots }: Measurement, period: number): void {
    this.measuredSlots = Math.min(this.measuredSlots + slots, Math.max(MEMORY * period, slots));
    for (const [voq, rate] of this.rates.entries()) {
      this.rates[voq] += (arrivals[voq] - rate * slots) / this.measuredSlots;
    }
  }

  /** An idle switch always gets the same table, so a run may skip its periods. */
  private forget(): void {
    this.measuredSlots = 0;
    this.rates.fill(0);
    this.turns.reset();
  }

  private byVoq(cells: (input: number, output: number) => number = () => 0): Float64Array {
    const { ports } = this;
    return this.rates.map((_, voq) => cells(Math.floor(voq / ports), voq % ports));
  }
}
