import type { Duplex } from 'node:stream';
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { RunError } from '../../support/errors.js';
import type { Link } from './link.js';

/** A serial port, a socket or a pipe, and how to let go of it. */
export interface Channel {
  name: string;
  stream: Duplex;
  /** A cause of silence that the system can see, such as another program reading the port. */
  explainSilence?(): string | undefined;
  close(): Promise<void>;
}

/** Calls `lost` with a cause when the far end goes away. A serial port may never say, so keep a deadline too. */
export function onLost({ stream }: Channel, lost: (cause: string) => void): void {
  stream.on('error', (error) => lost(error.message));
  stream.on('close', () => lost('the connection closed'));
}

/** A link in real time. */
export class StreamLink implements Link {
  readonly name: string;
  private readonly chunks: Buffer[] = [];
  private lostCause?: string;
  private wake?: () => void;

  constructor(private readonly channel: Channel) {
    this.name = channel.name;
    channel.stream.on('data', (chunk: Buffer) => {
      this.chunks.push(chunk);
      this.wake?.();
    });
    onLost(channel, (cause) => {
      this.lostCause ??= cause;
      this.wake?.();
    });
  }

  now(): number {
    return performance.now();
  }

  write(text: string): void {
    if (this.lostCause === undefined) this.channel.stream.write(text, 'latin1');
  }

  async read(deadline: number): Promise<Uint8Array> {
    const wait = deadline - this.now();
    if (wait <= 0 || this.chunks.length > 0 || this.lostCause !== undefined) await yieldToEvents();
    else await this.sleep(wait);
    if (this.chunks.length === 0 && this.lostCause !== undefined) {
      throw new RunError(`lost ${this.name}: ${this.lostCause}`);
    }
    return Buffer.concat(this.chunks.splice(0));
  }

  explainSilence(): string | undefined {
    return this.channel.explainSilence?.();
  }

  close(): Promise<void> {
    return this.channel.close();
  }

  private sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
