import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { checkWhole } from '../../support/checks.js';
import { InputError, messageOf } from '../../support/errors.js';
import { ETHERNET } from '../../traffic/traces/capture/link-layer.js';
import type { FrameSource, Moment } from './frame-ports.js';
import type { Departure, OfferedFrame } from './journeys.js';
import { MacTable } from './mac-table.js';

const LOOPBACK = '127.0.0.1';
/** UDP cannot be asked to wait, so frames that come faster than the emulator takes them are lost past this many. */
const MOST_IN_LINE = 1024;
const RECEIVE_BUFFER_BYTES = 1 << 20;

/** Ethernet ports, one frame a datagram. Port k listens on `base` + 2k, and sends to the number after that. */
export class UdpPorts implements FrameSource {
  readonly ended = false;
  /** Frames that were lost before they reached an input. */
  overruns = 0;
  private readonly sockets: Socket[] = [];
  private readonly table: MacTable;
  private arrived: OfferedFrame[] = [];
  private inLine = 0;

  constructor(
    private readonly base: number,
    private readonly ports: number,
  ) {
    checkWhole(`--udp, with ${ports} ports,`, base, 1, 0x10000 - 2 * ports);
    this.table = new MacTable(ports);
  }

  async listen(): Promise<void> {
    for (let port = 0; port < this.ports; port++) {
      const number = this.base + 2 * port;
      const socket = createSocket({ type: 'udp4', recvBufferSize: RECEIVE_BUFFER_BYTES });
      this.sockets.push(socket);
      socket.bind(number, LOOPBACK);
      await once(socket, 'listening').catch((error: NodeJS.ErrnoException) => {
        const cause = error.code === 'EADDRINUSE' ? 'it is in use' : messageOf(error);
        throw new InputError(`cannot listen on UDP port ${number}: ${cause}; choose another --udp`);
      });
      // Like a cable, a port may have nobody at its far end.
      socket.on('error', () => {}).on('message', (bytes) => this.receive(port, bytes));
    }
  }

  take({ inLine }: Moment): OfferedFrame[] {
    const { arrived } = this;
    this.arrived = [];
    this.inLine = inLine + arrived.length;
    return arrived;
  }

  readonly send = ({ port, bytes }: Departure): void => {
    this.sockets[port].send(bytes, this.base + 2 * port + 1, LOOPBACK);
  };

  close(): void {
    for (const socket of this.sockets.splice(0)) socket.close();
  }

  private receive(port: number, bytes: Buffer): void {
    // socat says goodbye with an empty datagram.
    if (bytes.length === 0) return;
    if (this.inLine + this.arrived.length >= MOST_IN_LINE) this.overruns++;
    else
      this.arrived.push({
        port,
        bytes,
        destinations: this.table.destinations(port, bytes),
        linkType: ETHERNET,
      });
  }
}
