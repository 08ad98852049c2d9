import { CellList } from '../../switch/cells.js';
import type { Traffic } from '../../switch/traffic.js';
import { addToSets } from '../../wire/protocol/words.js';

/** Opens the traffic for an emulated device's ingress pins, from slot 0. It is called once for each run. */
export type OpenIngress = () => Promise<{ traffic: Traffic; close?(): void }>;

/** Turns traffic into the values of the ingress pins: for each slot and output, a set of inputs. */
export class IngressFeed {
  private source?: Awaited<ReturnType<OpenIngress>>;
  private slot = 0;
  private readonly cells = new CellList();

  constructor(
    private readonly ports: number,
    private readonly open: OpenIngress,
  ) {}

  async restart(): Promise<void> {
    this.close();
    this.source = await this.open();
    this.slot = 0;
  }

  /** At least `count` more values, in whole slots. */
  take(count: number): Int32Array | undefined {
    const { ports, cells, source } = this;
    if (!source || count <= 0) return undefined;
    const values = new Int32Array(Math.ceil(count / ports) * ports);
    for (let start = 0; start < values.length; start += ports) {
      cells.clear();
      source.traffic.arrivals(this.slot++, cells);
      addToSets(values.subarray(start, start + ports), cells);
    }
    return values;
  }

  close(): void {
    this.source?.close?.();
    this.source = undefined;
  }
}
