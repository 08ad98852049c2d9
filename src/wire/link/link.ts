import { RunError } from '../../support/errors.js';

/** The device went out of reach or was reset. Unlike other failures, this may pass. */
export class DeviceLost extends RunError {}

/** All that the controller sees of a device: a stream of bytes and a clock. */
export interface Link {
  /** For messages: a path, an address, or the kind of emulated device. */
  readonly name: string;
  /** Milliseconds, real or virtual. */
  now(): number;
  /** Queues Latin-1 text. It never blocks, so the caller bounds what is in flight. */
  write(text: string): void;
  /** What has come in, waiting for something until `deadline`. Throws DeviceLost once the link is lost. */
  read(deadline: number): Promise<Uint8Array>;
  /** A cause of silence that the system can see, such as another program reading the port. */
  explainSilence?(): string | undefined;
  /** Lets go of the port, waits, and opens it afresh. If it cannot, the link stays lost. */
  reopen?(pauseMs: number): Promise<void>;
  close(): Promise<void>;
}
