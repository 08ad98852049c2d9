import { COUNT_NAMES, type FrameCounts, heldFrames, nameCounts } from '../../../hdl-model/packets/counts.js';
import { type FrameFigures, frameFigures } from '../../hardware/packets/frame-figures.js';
import { InputError, RunError } from '../../support/errors.js';
import { encodeCommand, Query } from '../../wire/protocol/commands.js';
import type { Identity } from '../../wire/protocol/reports.js';
import type { LinePort } from './line-port.js';

const QUERY = [encodeCommand({ type: Query.frameCounts, seq: 0, body: '' })];
const POLL_MS = 500;
const RETRY_MS = 250;
const TRIES = 8;

/** The frames of one run on an outside device. Its counts run from its reset and wrap, so their gains are summed. */
export class BoardFrames {
  private readonly gained = nameCounts([]);
  private last?: FrameCounts;
  private heldAtStart?: number;
  private lost = 0;
  private nextPollAt = 0;

  constructor(
    private readonly port: LinePort,
    private readonly warn?: (message: string) => void,
  ) {
    port.onReport = (report) => report.kind === 'frame counts' && this.take(nameCounts(report.values));
  }

  async begin({ cellClocks }: Identity): Promise<void> {
    if (cellClocks === 0) {
      throw new InputError(
        `${this.port.link.name} was built without a packet fabric; flash gateware from ` +
          '`xbarctl bitstream --packets`, or give --udp to `emulate`',
      );
    }
    await this.ask('so dropped frames may have gone unchecked');
  }

  /** Call it often. It asks now and then, and does not wait for the answer. */
  poll(): void {
    const now = this.port.link.now();
    if (now < this.nextPollAt) return;
    this.nextPollAt = now + POLL_MS;
    this.port.send(QUERY);
  }

  /** The device has forgotten the run. Returns the frames that it last held, which now count as dropped. */
  restart(wasReset: boolean): number {
    const held = this.held;
    this.lost += held;
    this.last = wasReset ? nameCounts([]) : undefined;
    return held;
  }

  async end(): Promise<void> {
    if (this.heldAtStart !== undefined) await this.ask('so the last frames of the run went uncounted');
  }

  /** As of the device's last answer. */
  figures(): FrameFigures | undefined {
    const { heldAtStart, held, lost } = this;
    if (heldAtStart === undefined) return undefined;
    const { dropped, droppedBy, ...counts } = frameFigures(this.gained);
    const drops = { dropped: dropped + lost, droppedBy: { ...droppedBy, ...(lost > 0 && { reset: lost }) } };
    return { ...counts, ...drops, heldAtStart, held };
  }

  private get held(): number {
    return this.last ? heldFrames(this.last) : 0;
  }

  private take(counts: FrameCounts): void {
    const { last } = this;
    this.last = counts;
    if (!last) this.heldAtStart = (this.heldAtStart ?? 0) + this.held;
    else for (const name of COUNT_NAMES) this.gained[name] += (counts[name] - last[name]) >>> 0;
  }

  private async ask(otherwise: string): Promise<void> {
    try {
      for (let attempt = 0; attempt < TRIES; attempt++) {
        if (await this.port.request(QUERY, RETRY_MS, ({ kind }) => kind === 'frame counts')) return;
      }
    } catch (error) {
      // The run itself reports a lost link.
      if (!(error instanceof RunError)) throw error;
    }
    this.warn?.(`${this.port.link.name} did not give its frame counts, ${otherwise}`);
  }
}
