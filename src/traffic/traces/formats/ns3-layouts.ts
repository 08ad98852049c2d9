import { formatNumber } from '../../../support/format.js';
import type { Reading } from './reading.js';

/** Which fields of a row hold the flow's size and its start. */
interface Ns3Layout {
  format: 'ns3' | 'ns3-rdma';
  width: number;
  size: number;
  start?: number;
  sizeUnit: number;
}

const HPCC: Ns3Layout = { format: 'ns3', width: 6, size: 4, start: 5, sizeUnit: 1 };
const CONWEAVE: Ns3Layout = { ...HPCC, width: 5, size: 3, start: 4 };
const HPCC_WITHOUT_START: Ns3Layout = { ...HPCC, width: 5, start: undefined };
/** The unit is PACKET_PAYLOAD_SIZE in the simulator's configuration, which is usually this. */
const RDMA: Ns3Layout = { format: 'ns3-rdma', width: 6, size: 3, start: 4, sizeUnit: 1000 };

/** The `dport` that HPCC's generator gives every flow. */
const HPCC_PORT = 100;
/** Packet-level simulations last seconds, and flows are no smaller than a TCP header. So this parts the two. */
const SECONDS_OR_BYTES = 20;

/** The forks of ns-3 mark their flow files in no way, so this goes by what the values can be, and says so. */
export function ns3LayoutOf({ file, layout, settings, note }: Reading): Ns3Layout {
  const [[count] = [], ...below] = file.sampleNumbers(layout).filter((row) => row.length > 0);
  const width = below[0]?.length === 5 ? 5 : 6;
  const rows = below.slice(0, count).filter((row) => row.length === width && !row.some(Number.isNaN));
  const all = (holds: (row: number[]) => boolean): boolean => rows.length > 0 && rows.every(holds);
  const { traceFormat, timeUnit, sizeUnit } = settings;

  const fifthIsTime = all((row) => row[4] < SECONDS_OR_BYTES) || rows.some((row) => row[4] % 1 !== 0);
  if (traceFormat === 'ns3-rdma' || (!traceFormat && fifthIsTime && all((row) => row[4] < row[5]))) {
    const packets = `a packet is ${formatNumber(sizeUnit ?? RDMA.sizeUnit)} bytes (--size-unit), and no flow stops at its end time`;
    const otherwise = traceFormat ? '' : '; for "src dst priority port bytes start" give --trace-format ns3';
    note(`rows are read as in ns3-rdma, "src dst priority packets start end": ${packets}${otherwise}`);
    return RDMA;
  }

  if (width === 5 && !timeUnit && all((row) => row[4] % 1 === 0 && row[4] >= SECONDS_OR_BYTES)) {
    if (all((row) => row[3] === HPCC_PORT)) {
      note(
        'rows are read as "src dst priority port bytes", with no start, so all flows start at once; ' +
          'if they are "src dst priority bytes start", give --time-unit',
      );
      return HPCC_WITHOUT_START;
    }
    note(
      'rows are read as "src dst priority bytes start", but the starts look like sizes; ' +
        'if the file has lost its last column, add it, and otherwise give --time-unit',
    );
  }
  const chosen = width === 5 ? CONWEAVE : HPCC;
  if (!sizeUnit && all((row) => row[chosen.size] < SECONDS_OR_BYTES)) {
    note(
      `field ${chosen.size + 1} is read as bytes, but is too small for that; if it counts packets, give --size-unit`,
    );
  }
  return chosen;
}
