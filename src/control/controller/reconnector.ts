import { RunError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import { DeviceLost } from '../../wire/link/link.js';
import { type Identity, type Status, unwrapStatus } from '../../wire/protocol/reports.js';
import type { Connection, Recovery } from './connection.js';
import { checkIdentity, greet } from './handshake.js';

/** The pause between two tries doubles. Even the longest lets a device be found within 3 s of its return. */
const PAUSE_MS = { first: 50, most: 1000 };
/** In one try, each question is asked so many times, this far apart. */
const ASKING = { times: 8, everyMs: 125 };
/** Underruns count as a gap's for this long after it, while the device's FIFO fills again. */
const SETTLING_MS = 1000;
const MOST_LISTED = 1000;

/** A time in which the host and the device were out of touch. */
export interface Gap {
  /** When the device last answered, in ISO 8601, and the slots that it had run by then. */
  time: string;
  slot: number;
  seconds: number;
  cause: string;
  /** `resumed`: the device had kept the run. `restarted`: it had not. `ended`: the run ended in the gap. */
  outcome: 'resumed' | 'restarted' | 'ended';
  underruns: number;
  /** What was inside the device when it last answered, if it then forgot the run. */
  lostCells: number;
  lostFrames: number;
}

/** The device is back, but has forgotten the run. It has been greeted for a new one. */
export class RunForgotten extends RunError {
  constructor(
    readonly identity: Identity,
    /** If not, another host has used it, and its packet fabric has gone on counting. */
    readonly wasReset: boolean,
    readonly gap: Gap,
  ) {
    super(gap.cause);
  }
}

/** Sums over all of a run's gaps. */
export interface GapTotals {
  count: number;
  restarts: number;
  seconds: number;
  underruns: number;
}

/**
 * Finds a lost device again, whatever the cause. A hello with the run's own nonce changes nothing on a device that
 * has kept the run, so the connection goes on where it was. Any other device has to start afresh.
 */
export class Reconnector implements Recovery {
  /** The first `MOST_LISTED`. */
  readonly gaps: Gap[] = [];
  readonly totals: GapTotals = { count: 0, restarts: 0, seconds: 0, underruns: 0 };
  /** The times that the device has been found again. */
  reconnects = 0;
  /** Set while it is being waited for. */
  current?: Gap;
  /** Is asked between tries. */
  wantsStop = (): boolean => false;
  /** The slots run before the device last started afresh. */
  slotsBefore = 0;

  private sawReset = false;
  /** The last gap, while underruns still count as its own. Those up to `waits` have been counted. */
  private settling?: { gap: Gap; waits: number; isOver(): boolean };

  constructor(
    private readonly slotRate: number | undefined,
    private readonly notify?: (message: string) => void,
  ) {}

  async recover(connection: Connection, cause: string): Promise<Status> {
    const { link } = connection.port;
    const { status: before, at: since } = connection.answered;
    const gap = this.open(cause, link.now() - since, connection.status?.slot ?? 0);
    const poll = connection.nextPoll();
    try {
      for (let pauseMs = PAUSE_MS.first; ; pauseMs = Math.min(2 * pauseMs, PAUSE_MS.most)) {
        const found = await this.find(connection, poll).catch(unlessLost);
        if (found?.kind === 'identity') {
          gap.outcome = 'restarted';
          this.totals.restarts++;
          this.settling = undefined;
          throw new RunForgotten(found, this.sawReset, gap);
        }
        if (found) {
          gap.outcome = 'resumed';
          const waits = Math.max(before?.waits ?? 0, this.settling?.waits ?? 0);
          const settledAt = link.now() + SETTLING_MS;
          this.settling = { gap, waits, isOver: () => link.now() > settledAt };
          return this.unwrap(found, before, link.now() - since, connection.identity);
        }
        if (this.wantsStop()) throw new RunError(`${cause}; it was still away when the run ended`);
        await link.reopen?.(pauseMs);
      }
    } finally {
      this.close(gap, link.now() - since, link.name);
    }
  }

  noteStatus({ waits }: Status): void {
    const { settling } = this;
    // In lockstep a device waits for its words, and has no underruns.
    if (!settling || this.slotRate === undefined || settling.isOver()) return;
    settling.gap.underruns += waits - settling.waits;
    this.totals.underruns += waits - settling.waits;
    settling.waits = waits;
  }

  private open(cause: string, agoMs: number, slot: number): Gap {
    const gap: Gap = {
      time: new Date(Date.now() - agoMs).toISOString(),
      slot: this.slotsBefore + slot,
      seconds: 0,
      cause,
      outcome: 'ended',
      underruns: 0,
      lostCells: 0,
      lostFrames: 0,
    };
    if (++this.totals.count <= MOST_LISTED) this.gaps.push(gap);
    this.current = gap;
    this.sawReset = false;
    this.notify?.(`${cause}; reconnecting`);
    return gap;
  }

  private close(gap: Gap, ms: number, name: string): void {
    gap.seconds = Math.round(ms) / 1000;
    this.totals.seconds += gap.seconds;
    this.current = undefined;
    if (gap.outcome === 'ended') return;
    this.reconnects++;
    const state = gap.outcome === 'resumed' ? 'with its queues' : 'and starts afresh';
    this.notify?.(`${name} is back after ${formatNumber(gap.seconds, 1)} s, ${state}`);
  }

  /** One try. It gives a status if the device has kept the run, and its identity in a new run if it has not. */
  private async find(
    { port, identity, status: last }: Connection,
    { line, tag }: { line: string; tag: number },
  ): Promise<Status | Identity> {
    const poll = (): Promise<Status> =>
      insist((ms) =>
        port.request(['', line], ms, (report) => {
          return report.kind === 'status' && (report.echo === tag || !report.greeted) && report;
        }),
      );
    const hello = async (nonce: number): Promise<Identity> => {
      const answer = await insist((ms) => greet(port, nonce, ms));
      checkSame(answer, identity, port.link.name);
      return answer;
    };

    // A poll goes first, since a hello would wipe out the sign of a reset.
    if (!(await poll()).greeted) this.sawReset = true;
    if (!this.sawReset) {
      await hello(identity.nonce);
      const status = await poll();
      if (status.greeted && (!isBlank(status) || !last || isBlank(last))) return status;
    }
    return hello((identity.nonce + 1) >>> 0);
  }

  /** The device's clocks and waits go on in a gap, and may wrap many times. The host's clock tells how many. */
  private unwrap(status: Status, before: Status | undefined, ms: number, { clockHz }: Identity): Status {
    if (!before) return status;
    const elapsed = before.running && status.running ? (ms * clockHz) / 1000 : 0;
    // Neither count can fall, so a guess is never less than half a wrap ahead.
    const ahead = (count: number, guess: number): number => count + Math.max(Math.round(guess), 2 ** 31);
    const { cycle } = unwrapStatus(status, { ...before, cycle: ahead(before.cycle, elapsed) });
    const waited = ((cycle - before.cycle) * (this.slotRate ?? clockHz)) / clockHz;
    return unwrapStatus(status, { ...before, cycle, waits: ahead(before.waits, waited) });
  }
}

async function insist<Answer>(ask: (patienceMs: number) => Promise<Answer | undefined>): Promise<Answer> {
  for (let time = 0; time < ASKING.times; time++) {
    const answer = await ask(ASKING.everyMs);
    if (answer) return answer;
  }
  throw new DeviceLost('no answer');
}

function unlessLost(error: unknown): undefined {
  if (error instanceof DeviceLost) return undefined;
  throw error;
}

/** As a hello with a new nonce leaves a device. */
function isBlank({ nextSeq, cycle, slot }: Status): boolean {
  return nextSeq === 0 && cycle === 0 && slot === 0;
}

function checkSame(found: Identity, known: Identity, name: string): void {
  checkIdentity(found, name);
  const changes = (Object.keys(known) as (keyof Identity)[])
    .filter((field) => field !== 'nonce' && found[field] !== known[field])
    .map((field) => `${field} ${found[field]} and not ${known[field]}`);
  if (changes.length > 0)
    throw new RunError(`${name} came back as another device, with ${changes.join(', ')}`);
}
