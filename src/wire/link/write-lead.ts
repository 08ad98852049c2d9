/**
 * A long lead rides out the host's pauses, but all of it is resent after a fault. So each loss halves it, and each
 * status without one adds a little back.
 */
const LEAD_MS = { least: 1, most: 8, regained: 0.02 };
/** The wire is topped up when this share of the lead is left, so that is the pause which the lead rides out. */
const REFILL_SHARE = 0.75;
/** A pause is allowed for with a quarter to spare, up to a length, and is half forgotten after a time. */
const PAUSE = { spare: 1.25, mostMs: 40, halfLifeMs: 5000 };

/** The lead just before a loss, when losses come so many statuses apart. */
export function leadAtLoss(statuses: number): number {
  return Math.min(Math.max(2 * LEAD_MS.regained * statuses, LEAD_MS.least), LEAD_MS.most);
}

/** How far writes run ahead of the wire. It grows on a host that wakes late, as Windows does by up to 15.6 ms. */
export class WriteLead {
  private afterLosses = LEAD_MS.most;
  private pauseMs = 0;
  private pauseNotedAt = 0;

  get ms(): number {
    return Math.max(this.afterLosses, (this.pauseMs * PAUSE.spare) / REFILL_SHARE);
  }

  /** The wire is to be topped up this long before it would fall idle. */
  get refillMs(): number {
    return this.ms * REFILL_SHARE;
  }

  noteStatus(showsLoss: boolean): void {
    this.afterLosses = showsLoss
      ? Math.max(this.afterLosses / 2, LEAD_MS.least)
      : Math.min(this.afterLosses + LEAD_MS.regained, LEAD_MS.most);
  }

  /** The host came back to the link at `now`, which is `ms` later than it meant to. */
  notePause(ms: number, now: number): void {
    const remembered = this.pauseMs * 0.5 ** ((now - this.pauseNotedAt) / PAUSE.halfLifeMs);
    this.pauseMs = Math.max(remembered, Math.min(ms, PAUSE.mostMs));
    this.pauseNotedAt = now;
  }
}
