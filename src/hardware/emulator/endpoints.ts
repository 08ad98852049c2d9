import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, lstatSync, realpathSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf } from '../../support/errors.js';
import { openSerial } from '../../wire/link/serial.js';
import { onLost } from '../../wire/link/stream-link.js';

const WATCH_MS = 500;

/** Where an emulated device waits for hosts. */
export interface Endpoint {
  /** What a host gives as `--device`, if that is known. */
  device?: string;
  close(): Promise<void>;
}

export interface EndpointEvents {
  /** The stream on which a host now talks. */
  attach(stream: Duplex): void;
  /** No host can come any more. */
  lost(cause: string): void;
}

export async function serialEndpoint(
  path: string,
  baud: number,
  { attach, lost }: EndpointEvents,
): Promise<Endpoint> {
  const channel = await openSerial(path, baud);
  onLost(channel, lost);
  attach(channel.stream);
  // When a pty's far end vanishes the port spins without an event, but its file goes away.
  const file = existsSync(path) ? realpathSync(path) : undefined;
  const watch = setInterval(() => file && !existsSync(file) && lost('the port is gone'), WATCH_MS);
  return {
    close: () => {
      clearInterval(watch);
      return channel.close();
    },
  };
}

/** Node cannot make a pty, so socat does, and relays it through pipes. */
export async function ptyEndpoint(link: string, { attach, lost }: EndpointEvents): Promise<Endpoint> {
  // socat would replace whatever is there. A dangling link is the leftover of a killed emulator.
  if (existsSync(link))
    throw new InputError(`--pty ${link} already exists; remove it or choose another name`);
  const escaped = link.replace(/[\\,:!'"()[\]{} ]/g, '\\$&');
  const socat = spawn('socat', [`pty,raw,echo=0,link=${escaped}`, 'stdio'], { detached: true });
  let complaint = '';
  socat.stderr.on('data', (chunk: Buffer) => {
    complaint += chunk;
  });
  await once(socat, 'spawn').catch(() => {
    throw new InputError(
      '--pty needs socat; install it with `sudo apt install socat` or `brew install socat`',
    );
  });
  const ended = once(socat, 'close');
  while (!(existsSync(link) && lstatSync(link).isSymbolicLink())) {
    if (await Promise.race([ended, sleep(10)])) {
      throw new InputError(`cannot make the pty ${link}: ${complaint.trim().split(': ').at(-1)}`);
    }
  }
  void ended.then(() => lost('socat ended'));
  attach(Duplex.from({ readable: socat.stdout, writable: socat.stdin }).on('error', () => {}));
  return {
    device: link,
    close: async () => {
      socat.kill();
      await ended;
    },
  };
}

/** Listens on loopback only. Like a serial port, it serves one host at a time. */
export async function tcpEndpoint(port: number, { attach }: EndpointEvents): Promise<Endpoint> {
  let current: Duplex | undefined;
  const server = createServer({ noDelay: true }, async (socket) => {
    socket.on('error', () => {});
    // The last host's goodbye may still be on its way.
    if (current?.readable) await sleep(100);
    if (current?.readable) return void socket.destroy();
    current = socket;
    attach(socket);
  });
  server.listen(port, '127.0.0.1');
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new InputError(
      `cannot listen on port ${port}: ${error.code === 'EADDRINUSE' ? 'it is in use' : messageOf(error)}`,
    );
  });
  return {
    device: `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: async () => {
      current?.destroy();
      server.close();
    },
  };
}
