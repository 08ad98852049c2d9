import type { Duplex } from 'node:stream';
import { setTimeout as pause, setImmediate as yieldToEvents } from 'node:timers/promises';
import { InputError } from '../../support/errors.js';
import { DeviceLost, type Link } from './link.js';

/** A serial port, a socket or a pipe, and how to let go of it. */
export interface Channel {
  name: string;
  stream: Duplex;
  /** A cause of silence that the system can see, such as another program reading the port. */
  explainSilence?(): string | undefined;
  close(): Promise<void>;
}

const CLOSED = 'the connection closed';
/** The serial library's errors have no code, so all are told apart by their text. */
const CAUSES: [RegExp, string][] = [
  [/EIO|ENXIO|ENODEV|EBADF|input\/output error/i, 'the port is gone, as when its cable is pulled'],
  [/ECONNRESET|EPIPE/, CLOSED],
];

/** Calls `lost` with a cause when the far end goes away. A serial port may never say, so keep a deadline too. */
export function onLost({ stream }: Channel, lost: (cause: string) => void): void {
  stream.on('error', ({ message }) => lost(CAUSES.find(([text]) => text.test(message))?.[1] ?? message));
  stream.on('close', () => lost(CLOSED));
}

/** A link in real time. */
export class StreamLink implements Link {
  readonly name: string;
  private channel?: Channel;
  private readonly chunks: Buffer[] = [];
  private lostCause?: string;
  private wake?: () => void;

  /** `open` makes another channel to the same place, or throws an InputError. */
  constructor(
    channel: Channel,
    private readonly open: () => Promise<Channel>,
  ) {
    this.name = channel.name;
    this.attach(channel);
  }

  now(): number {
    return performance.now();
  }

  write(text: string): void {
    if (this.lostCause === undefined) this.channel?.stream.write(text, 'latin1');
  }

  async read(deadline: number): Promise<Uint8Array> {
    const wait = deadline - this.now();
    if (wait <= 0 || this.chunks.length > 0 || this.lostCause !== undefined) await yieldToEvents();
    else await this.sleep(wait);
    if (this.chunks.length === 0 && this.lostCause !== undefined) {
      throw new DeviceLost(`lost ${this.name}: ${this.lostCause}`);
    }
    return Buffer.concat(this.chunks.splice(0));
  }

  explainSilence(): string | undefined {
    return this.channel?.explainSilence?.();
  }

  async reopen(pauseMs: number): Promise<void> {
    await this.close();
    await pause(pauseMs);
    try {
      this.attach(await this.open());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.lostCause = error.message;
    }
  }

  async close(): Promise<void> {
    const { channel } = this;
    this.channel = undefined;
    await channel?.close();
  }

  private attach(channel: Channel): void {
    this.channel = channel;
    this.lostCause = undefined;
    channel.stream.on('data', (chunk: Buffer) => {
      this.chunks.push(chunk);
      this.wake?.();
    });
    onLost(channel, (cause) => {
      if (channel !== this.channel) return;
      this.lostCause ??= cause;
      this.wake?.();
    });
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
