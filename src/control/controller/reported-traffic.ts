import { CellList } from '../../switch/cells.js';
import type { Traffic } from '../../switch/traffic.js';
import { hex } from '../../wire/protocol/checksum.js';
import { Query } from '../../wire/protocol/commands.js';
import { ARRIVAL_SLOT_MODULUS, type LoggedArrivals, type Status } from '../../wire/protocol/reports.js';
import { members } from '../../wire/protocol/words.js';
import type { Connection } from './connection.js';

/** The cells that entered at the device's pins, from its reports. It asks again for those that are lost. */
export class ReportedTraffic implements Traffic {
  /** Slots whose arrivals have come. */
  known = 0;
  private readonly unread: number[][] = [];
  private readonly ignored = new CellList();
  /** Set while a request to resend is under way. */
  private hasHeardRequest?: (status: Status) => boolean;
  /** The last status showed slots beyond `known`, and the device has had its turn to send them since. */
  private overdue = false;

  /** `expected` is the trace that is said to feed the pins, if one is. It serves only to know when that ends. */
  constructor(
    private readonly connection: Connection,
    private readonly expected: Traffic,
  ) {}

  arrivals(slot: number, cells: CellList): void {
    const sets = this.unread.shift() ?? [];
    const voqs = sets.flatMap((set, output) => members(set).map((input) => input * sets.length + output));
    for (const voq of voqs.sort((a, b) => a - b)) cells.push(voq);
    this.ignored.clear();
    if (this.expected.nextSlot) this.expected.arrivals(slot, this.ignored);
  }

  nextSlot(slot: number): number {
    return this.expected.nextSlot?.(slot) === Infinity ? Infinity : slot;
  }

  onArrivals({ slot, cells }: LoggedArrivals): void {
    const ahead = (slot - this.known) & (ARRIVAL_SLOT_MODULUS - 1);
    if (ahead === 0) {
      this.unread.push(cells);
      this.known++;
      this.hasHeardRequest = undefined;
      this.overdue = false;
    } else if (ahead < ARRIVAL_SLOT_MODULUS / 2 && !this.hasHeardRequest) {
      this.askAgain();
    }
  }

  onStatus(status: Status): void {
    if (this.overdue) this.askAgain();
    else this.overdue = status.slot > this.known && (this.hasHeardRequest?.(status) ?? true);
  }

  private askAgain(): void {
    this.hasHeardRequest = this.connection.ask(Query.resendArrivals, hex(this.known % ARRIVAL_SLOT_MODULUS));
    this.overdue = false;
  }
}
