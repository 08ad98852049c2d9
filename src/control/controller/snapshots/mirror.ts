import type { PlannedSpan } from '../../../scheduling/snapshots/planner.js';
import { SpanPlayer } from '../../../scheduling/snapshots/span-player.js';
import { formatNumber } from '../../../support/format.js';
import type { CellList, SlotRecord } from '../../../switch/cells.js';
import { SlotEngine } from '../../../switch/engine.js';
import type { Identity } from '../../../wire/protocol/reports.js';
import type { Snapshot } from '../../../wire/protocol/snapshot-reader.js';
import type { Job } from '../job.js';
import { type SuspectVoq, suspects } from '../mismatch.js';
import { wrongLengths } from '../readback.js';
import { StatusChecker } from '../status-checker.js';

type Frozen = Pick<Snapshot, 'lengths' | 'arrivals'>;

/**
 * The host's copy of a device whose arrivals it knows. It runs the spans that the device runs, and holds every
 * status and snapshot against its own. Nothing is planned from it.
 */
export class Mirror {
  readonly checker: StatusChecker;
  readonly engine: SlotEngine;
  readonly player: SpanPlayer;
  /** The spans after the player's. */
  readonly spans: PlannedSpan[] = [];
  /** With tables: for each VOQ, the cells since the last snapshot. */
  private readonly arrivals?: Int32Array;
  private readonly expected: Frozen[] = [];
  private readonly received: Snapshot[] = [];
  private lastAgreed = 0;

  constructor(job: Job, { ports, voqCapacity }: Identity, onSlot?: (record: SlotRecord) => void) {
    const { traffic, statistics, deviceFill, onMatching } = job;
    this.checker = new StatusChecker(ports, statistics);
    const { unconfirmed, gaps } = this.checker;
    const arrivals = job.snapshots?.tableWords ? new Int32Array(ports * ports) : undefined;
    this.arrivals = arrivals;
    const observer = {
      onSlot(record: SlotRecord): void {
        unconfirmed.append(record);
        onSlot?.(record);
        if (!arrivals) return;
        countInto(arrivals, record.admitted);
        countInto(arrivals, record.dropped);
      },
      onIdle: (first: number, count: number): void => gaps.add(first, count),
    };
    const scheduler = new SpanPlayer(ports, deviceFill);
    this.player = scheduler;
    this.engine = new SlotEngine({ ports, scheduler, traffic, observer, capacity: voqCapacity, onMatching });
  }

  /** As the device counts them, which leaves out the idle stretches that it was spared. */
  get slots(): number {
    return this.engine.slot - this.checker.gaps.skipped;
  }

  /** There must be a span for the slot. */
  step(): void {
    const { engine, player, arrivals } = this;
    if (engine.slot >= player.end) {
      const span = this.spans.shift() as PlannedSpan;
      player.load(span, engine.slot + span.slots);
    }
    engine.step();
    if (engine.slot < player.end || !player.span.marked) return;
    this.expected.push({ lengths: engine.queues.lengths.slice(), arrivals: arrivals?.slice() });
    arrivals?.fill(0);
  }

  noteSnapshot(snapshot: Snapshot): void {
    this.received.push(snapshot);
  }

  check(): void {
    const { checker, expected, received } = this;
    checker.check(this.slots);
    while (expected.length > 0 && received.length > 0) {
      const { slot, ...frozen } = received.shift() as Snapshot;
      const voqs = wrongVoqs(frozen, expected.shift() as Frozen);
      if (voqs.length > 0) {
        checker.dispute ??= {
          cause: 'its snapshot differs',
          fromSlot: this.lastAgreed,
          toSlot: slot,
          explain: () => voqs,
        };
      }
      this.lastAgreed = slot;
    }
  }
}

function countInto(counts: Int32Array, { voqs, count }: CellList): void {
  for (let k = 0; k < count; k++) counts[voqs[k]]++;
}

function wrongVoqs({ lengths, arrivals }: Frozen, expected: Frozen): SuspectVoq[] {
  const miscounted = suspects(lengths.length, (voq) => {
    const [counted, come] = [arrivals?.[voq] ?? 0, expected.arrivals?.[voq] ?? 0];
    return counted !== come && `counts ${formatNumber(counted)} arrivals, not ${formatNumber(come)}`;
  });
  return [...wrongLengths(lengths, expected.lengths), ...miscounted];
}
