import { once } from 'node:events';
import { connect } from 'node:net';
import { InputError, messageOf } from '../../support/errors.js';
import type { Channel } from './stream-link.js';

const CONNECT_MS = 4000;
const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ENOTFOUND: 'there is no such host',
  ABORT_ERR: `no answer in ${CONNECT_MS / 1000} s`,
};

/** Connects to a raw byte stream, such as ser2net's. */
export async function openTcp(address: string): Promise<Channel> {
  const match = /^tcp:\/\/\[?(.+?)\]?:(\d{1,5})\/?$/.exec(address);
  if (!match || Number(match[2]) > 0xffff) throw new InputError(`--device ${address} is not tcp://HOST:PORT`);
  const socket = connect(Number(match[2]), match[1]);
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(CONNECT_MS) });
  } catch (error) {
    socket.destroy();
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new InputError(`cannot connect to ${address}: ${cause}`);
  }
  socket.setNoDelay(true);
  return { name: address, stream: socket, close: async () => void socket.destroy() };
}
