import { RunError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import { Query } from '../../wire/protocol/commands.js';
import type { QueueLengths, Status } from '../../wire/protocol/reports.js';
import type { Connection } from './connection.js';
import { type SuspectVoq, suspects } from './mismatch.js';

/** Even a very noisy wire lets a line through in so many. */
const MOST_FRUITLESS_QUERIES = 100;

/** A stopped device's VOQ lengths, gathered from its reports. */
export class Readback {
  private readonly byOutput = new Map<number, number[]>();

  constructor(private readonly ports: number) {}

  get complete(): boolean {
    return this.byOutput.size === this.ports;
  }

  /** True if that output had not been read yet. */
  add({ output, lengths }: QueueLengths): boolean {
    const isNew = !this.byOutput.has(output);
    this.byOutput.set(output, lengths);
    return isNew;
  }

  /** Indexed by `input * ports + output`. Those that have not been read are as in `others`. */
  lengths(others?: ArrayLike<number>): Int32Array {
    const { ports, byOutput } = this;
    return new Int32Array(ports * ports).map(
      (_, voq) => byOutput.get(voq % ports)?.[Math.floor(voq / ports)] ?? others?.[voq] ?? 0,
    );
  }

  /** The VOQs that have been read and are not as `expected`. */
  compare(expected: ArrayLike<number>): SuspectVoq[] {
    return wrongLengths(this.lengths(expected), expected);
  }
}

/** The VOQs in which a device's lengths are not as expected. With fill one fault upsets many, so the worst go first. */
export function wrongLengths(lengths: Int32Array, expected: ArrayLike<number>): SuspectVoq[] {
  const ports = Math.sqrt(lengths.length);
  const error = (voq: number): number => Math.abs(lengths[voq] - expected[voq]);
  const errorOf = ({ input, output }: SuspectVoq): number => error(input * ports + output);
  return suspects(
    lengths.length,
    (voq) =>
      error(voq) > 0 && `holds ${formatNumber(lengths[voq])} cells, not ${formatNumber(expected[voq])}`,
  ).sort((a, b) => errorOf(b) - errorOf(a));
}

export async function readQueues(connection: Connection): Promise<Readback> {
  const readback = new Readback(connection.identity.ports);
  let hasAnswered: ((status: Status) => boolean) | undefined;
  let fruitless = 0;
  while (!readback.complete) {
    if (!hasAnswered && ++fruitless > MOST_FRUITLESS_QUERIES) {
      throw new RunError(`${connection.port.link.name} does not answer the query Q, which reads its queues`);
    }
    hasAnswered ??= connection.ask(Query.readQueues);
    for (const report of await connection.exchange()) {
      if (report.kind === 'queues' && readback.add(report)) fruitless = 0;
      // Queue lines go before statuses, so any that are missing by now were lost.
      if (report.kind === 'status' && hasAnswered?.(report)) hasAnswered = undefined;
    }
  }
  return readback;
}
