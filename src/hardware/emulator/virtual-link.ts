import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { messageOf, RunError } from '../../support/errors.js';
import type { Link } from '../../wire/link/link.js';
import type { Emulator } from './emulator.js';

const YIELD_MS = 20;
const NOTHING = new Uint8Array(0);

/** A link to an emulator, whose clock moves only while the controller waits. So a run repeats exactly. */
export class VirtualLink implements Link {
  private nextYield = 0;

  constructor(
    readonly name: string,
    private readonly emulator: Emulator,
  ) {}

  now(): number {
    return this.emulator.now;
  }

  write(text: string): void {
    this.emulator.write(Buffer.from(text, 'latin1'));
  }

  async read(deadline: number): Promise<Uint8Array> {
    // The model never waits for the system, so Ctrl-C would go unheard.
    if (performance.now() >= this.nextYield) {
      await yieldToEvents();
      this.nextYield = performance.now() + YIELD_MS;
    }
    let bytes: Uint8Array = NOTHING;
    try {
      while (bytes.length === 0 && this.now() < deadline) bytes = await this.emulator.step();
    } catch (error) {
      throw new RunError(`lost ${this.name}: ${messageOf(error)}`, { cause: error });
    }
    return bytes;
  }

  async close(): Promise<void> {
    this.emulator.close();
  }
}
