import { formatNumber } from '../../support/format.js';
import type { Counts } from '../../wire/protocol/reports.js';

const MOST_NAMED = 3;

export interface SuspectVoq {
  input: number;
  output: number;
  evidence: string;
}

/** Where a device and its reference parted ways. */
export interface Mismatch {
  /** The last slot count at which they agreed, and the first at which they did not. */
  fromSlot: number;
  toSlot: number;
  voqs: SuspectVoq[];
  message: string;
}

/** The first status that disagreed with the reference. */
export interface Dispute {
  cause: string;
  fromSlot: number;
  toSlot: number;
  /** Works the VOQ out from the digest. It is slow, so it is called only if the queues show nothing. */
  explain(): SuspectVoq[];
}

/** Those of so many VOQs for which there is evidence. */
export function suspects(voqs: number, evidenceOf: (voq: number) => string | false): SuspectVoq[] {
  const ports = Math.sqrt(voqs);
  const found: SuspectVoq[] = [];
  for (let voq = 0; voq < voqs; voq++) {
    const evidence = evidenceOf(voq);
    if (evidence) found.push({ input: Math.floor(voq / ports), output: voq % ports, evidence });
  }
  return found;
}

/** How the counts differ, or undefined if they do not. */
export function compareCounts(device: Counts, expected: Counts): string | undefined {
  const name = (['arrived', 'served', 'dropped'] as const).find(
    (count) => (device[count] - expected[count]) | 0,
  );
  if (name) return `it counts ${formatNumber(device[name])} ${name}, not ${formatNumber(expected[name])}`;
  return (device.digest ^ expected.digest) === 0 ? undefined : 'its digest of departures differs';
}

/** The verdict on a run that stopped after `slot` slots, with `wrong` queues. */
export function findMismatch(
  subject: string,
  dispute: Dispute | undefined,
  slot: number,
  wrong: SuspectVoq[],
): Mismatch | undefined {
  if (!dispute && wrong.length === 0) return undefined;
  const { cause = 'its queues differ', fromSlot = slot, toSlot = slot } = dispute ?? {};
  const voqs = dispute && wrong.length === 0 ? dispute.explain() : wrong;

  const [from, last] = [fromSlot, toSlot - 1].map((number) => formatNumber(number));
  const stretch = from === last ? `in slot ${from}` : `in slots ${from} to ${last}`;
  const slots = toSlot > fromSlot ? stretch : `after ${from} slots`;
  const named = voqs.slice(0, MOST_NAMED).map(({ input, output, evidence }) => {
    return `the VOQ from input ${input} to output ${output} ${evidence}`;
  });
  const more = voqs.length > MOST_NAMED ? [`and ${voqs.length - MOST_NAMED} more VOQs differ`] : [];
  return { fromSlot, toSlot, voqs, message: `${subject} ${slots}: ${[cause, ...named, ...more].join('; ')}` };
}
