import { COUNT_NAMES, type FrameCounts, heldFrames, nameCounts } from '../../../hdl-model/packets/counts.js';
import { type FrameFigures, frameFigures } from '../../hardware/packets/frame-figures.js';
import { InputError, RunError } from '../../support/errors.js';
import { encodeCommand, Query } from '../../wire/protocol/commands.js';
import type { Identity } from '../../wire/protocol/reports.js';
import type { LinePort } from './line-port.js';

const RETRY_MS = 250;
const TRIES = 8;

/** The frames of one run on an outside device. It counts from its reset, so it is asked before and after. */
export class BoardFrames {
  private before?: FrameCounts;

  constructor(
    private readonly port: LinePort,
    private readonly warn?: (message: string) => void,
  ) {}

  async begin({ cellClocks }: Identity): Promise<void> {
    if (cellClocks === 0) {
      throw new InputError(
        `${this.port.link.name} was built without a packet fabric; flash gateware from ` +
          '`xbarctl bitstream --packets`, or give --udp to `emulate`',
      );
    }
    this.before = await this.ask();
  }

  /** `cells` are those that arrived in the run. */
  async figures(cells: number): Promise<FrameFigures | undefined> {
    const { before } = this;
    const after = before && (await this.ask());
    if (!before || !after) return undefined;
    if (cells >= 2 ** 32)
      this.warn?.("the device's frame counts wrap at 2^32, and this run may have passed that");
    const gained = nameCounts(COUNT_NAMES.map((name) => after[name] - before[name]));
    return { ...frameFigures(gained), heldAtStart: heldFrames(before), held: heldFrames(after) };
  }

  private async ask(): Promise<FrameCounts | undefined> {
    const { port } = this;
    try {
      for (let attempt = 0; attempt < TRIES; attempt++) {
        port.send([encodeCommand({ type: Query.frameCounts, seq: 0, body: '' })]);
        for (const deadline = port.link.now() + RETRY_MS; port.link.now() < deadline; ) {
          const answer = (await port.receive(deadline)).find((report) => report.kind === 'frame counts');
          if (answer) return nameCounts(answer.values);
        }
      }
    } catch (error) {
      // The run itself reports a lost link.
      if (!(error instanceof RunError)) throw error;
    }
    this.warn?.(`${port.link.name} did not give its frame counts, so dropped frames went unchecked`);
    return undefined;
  }
}
