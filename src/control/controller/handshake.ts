import { RunError } from '../../support/errors.js';
import { hex } from '../../wire/protocol/checksum.js';
import { encodeCommand, PROTOCOL_VERSION, Query } from '../../wire/protocol/commands.js';
import type { Identity } from '../../wire/protocol/reports.js';
import type { LinePort } from './line-port.js';

const RETRY_MS = 125;
const TRIES = 20;

/** Starts a new run on the device. Whatever comes before the answer with this nonce is stale, and ignored. */
export async function handshake(port: LinePort, nonce: number): Promise<Identity> {
  for (let attempt = 0; attempt < TRIES; attempt++) {
    const identity = await greet(port, nonce, RETRY_MS);
    if (!identity) continue;
    checkIdentity(identity, port.link.name);
    port.ports = identity.ports;
    return identity;
  }
  throw new RunError(explainSilence(port));
}

/** The slowest of a few hellos and their answers, in milliseconds. With the same nonce they change nothing. */
export async function measureRoundTrip(port: LinePort, nonce: number): Promise<number> {
  const times: number[] = [];
  for (let attempt = 0; attempt < TRIES && times.length < 4; attempt++) {
    const start = port.link.now();
    if (await greet(port, nonce, 1000)) times.push(port.link.now() - start);
  }
  if (times.length === 0) throw new RunError(explainSilence(port));
  // The first answer may have waited behind a status.
  return Math.max(...times.slice(-3));
}

/** One hello, and its answer if that comes in time. */
export function greet(port: LinePort, nonce: number, patienceMs: number): Promise<Identity | undefined> {
  // The empty line ends whatever the device has half read.
  const lines = ['', encodeCommand({ type: Query.hello, seq: 0, body: hex(nonce, 8) })];
  return port.request(
    lines,
    patienceMs,
    (report) => report.kind === 'identity' && report.nonce === nonce && report,
  );
}

export function checkIdentity(identity: Identity, name: string): void {
  const { version, ports, clockHz, baud, fifoWords, voqCapacity, slotClocks } = identity;
  if (version !== PROTOCOL_VERSION) {
    throw new RunError(
      `${name} speaks protocol version ${version}, and this xbarctl version ${PROTOCOL_VERSION}; ` +
        'upgrade xbarctl, or flash gateware from `xbarctl bitstream`',
    );
  }
  const inRange = ports >= 2 && ports <= 32 && fifoWords >= 2 && fifoWords <= 1024 && voqCapacity <= 0xffff;
  if (!inRange || ![clockHz, baud, voqCapacity, slotClocks].every((field) => field > 0)) {
    throw new RunError(`${name} describes itself with sizes that the protocol does not allow`);
  }
}

function explainSilence({ link, noiseBytes, bytesReceived }: LinePort): string {
  const cause = link.explainSilence?.();
  if (cause) return `no answer from ${link.name}: ${cause}`;
  if (bytesReceived === 0) {
    return `no answer from ${link.name}; check that this is its port, that no other program is reading it, and that it is powered and flashed`;
  }
  if (noiseBytes < bytesReceived) {
    return `${link.name} talks but does not hear the hello; check the wire to its receive pin`;
  }
  return `${link.name} answers with noise, as at a wrong baud rate; give --baud the rate that it was built for`;
}
