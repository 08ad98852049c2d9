import { unseal } from './checksum.js';
import type { Identity, Report, Status } from './reports.js';

const STATUS_FIELDS = 10;

/** Undefined for a damaged line. `ports` comes from the identity, and is needed for the other kinds. */
export function decodeReport(line: string, ports = 0): Report | undefined {
  const [type, ...texts] = unseal(line)?.split(' ') ?? [];
  const fields = texts.map(fromHex);
  if (type === 'I') return identity(fields);
  if (type === 'S' && fields.length >= STATUS_FIELDS && fields.every(Number.isInteger)) return status(fields);
  if (type === 'Q' && fields.length === ports + 1 && fields[0] < ports) {
    return { kind: 'queues', output: fields[0], lengths: fields.slice(1) };
  }
  if (type === 'C' && fields.length >= 7 && fields.every(Number.isInteger)) {
    const [snapshot, slot, arrived, served, dropped, high, low] = fields;
    return { kind: 'snapshot counts', snapshot, slot, arrived, served, dropped, queueSum: join(high, low) };
  }
  if (type === 'V' && fields.length === ports + 2 && fields[1] < ports) {
    return { kind: 'snapshot column', snapshot: fields[0], output: fields[1], lengths: fields.slice(2) };
  }
  if (type === 'N' && fields.length >= 8) return { kind: 'frame counts', values: fields };
  const digits = Math.ceil(ports / 4);
  if (type === 'A' && texts[1]?.length === ports * digits) {
    const cells = Array.from({ length: ports }, (_, k) =>
      fromHex(texts[1].slice(k * digits, (k + 1) * digits)),
    );
    return { kind: 'arrivals', slot: fields[0], cells };
  }
  return undefined;
}

function fromHex(text: string): number {
  return Number.parseInt(text, 16);
}

function join(high: number, low: number): bigint {
  return (BigInt(high) << 32n) | BigInt(low);
}

function identity(fields: number[]): Identity {
  const [version, nonce, ports, clockHz, baud, fifoWords, voqCapacity, slotClocks, ...more] = fields;
  // A device with no build options leaves their fields out.
  const [snapshotsKept = 0, fillSlotClocks = 0, ingressClocks = 1, shiftClocks = 1, cellClocks = 0] = more;
  const options = { snapshotsKept, fillSlotClocks, ingressClocks, shiftClocks, cellClocks };
  return {
    kind: 'identity',
    version,
    nonce,
    ports,
    clockHz,
    baud,
    fifoWords,
    voqCapacity,
    slotClocks,
    ...options,
  };
}

function status(fields: number[]): Status {
  const [window, state, slot, cycle, arrived, served, dropped, waits, lateSlot, digest, high, low] = fields;
  const flag = (bit: number): boolean => ((state >>> (16 + bit)) & 1) === 1;
  return {
    kind: 'status',
    nextSeq: window >>> 16,
    fifoLevel: window & 0xffff,
    greeted: flag(0),
    running: flag(1),
    gap: flag(2),
    refused: flag(3),
    tripped: flag(4),
    sending: flag(5),
    echo: state & 0xffff,
    slot,
    cycle,
    arrived,
    served,
    dropped,
    waits,
    lateSlot,
    digest,
    queueSum: low === undefined ? undefined : join(high, low),
  };
}
