import type { CellList } from '../../../switch/cells.js';
import type { VoqMatrix } from '../../../switch/queues.js';
import { HeadAges } from '../head-ages.js';
import type { Arrival, PolicySetup } from './api.js';
import { checkPorts } from './referee.js';

/** What a user's policy may see beyond lengths. Nothing is kept until its factory asks for it. */
export class Trackers {
  private ages?: HeadAges;
  private arriving?: Arrival[];
  private lastArrivals: Arrival[] = [];
  private closed = false;

  constructor(private readonly ports: number) {}

  get inUse(): boolean {
    return this.ages !== undefined || this.arriving !== undefined;
  }

  readonly trackAges: PolicySetup['trackAges'] = () => {
    this.checkOpen('trackAges');
    const { ports } = this;
    const ages = this.ages ?? new HeadAges(ports);
    this.ages = ages;
    return (input, output) => {
      checkPorts('age', input, output, ports);
      return ages.of(input * ports + output);
    };
  };

  readonly trackArrivals: PolicySetup['trackArrivals'] = () => {
    this.checkOpen('trackArrivals');
    this.arriving ??= [];
    return () => this.lastArrivals;
  };

  /** The run begins, so it is too late to start tracking. */
  close(): void {
    this.closed = true;
  }

  /** Comes before each call of the policy. */
  look(slot: number, queues: VoqMatrix): void {
    this.ages?.look(slot, queues);
    if (!this.arriving) return;
    this.lastArrivals = this.arriving;
    this.arriving = [];
  }

  arrived(slot: number, cells: CellList): void {
    const { ports, ages, arriving } = this;
    ages?.arrived(slot, cells);
    for (let k = 0; arriving && k < cells.count; k++) {
      arriving.push({ input: Math.floor(cells.voqs[k] / ports), output: cells.voqs[k] % ports });
    }
  }

  private checkOpen(call: string): void {
    if (this.closed) throw new Error(`call ${call}() in the factory, before the first slot`);
  }
}
