import { counted, formatNumber } from '../../../support/format.js';
import { UNITS_PER_SECOND } from '../options.js';
import { isNumber } from '../text/numbers.js';
import type { Reading } from './reading.js';

const HPCC: Ns3Layout = { format: 'ns3', width: 6, size: 4, start: 5, sizeUnit: 1 };
const CONWEAVE: Ns3Layout = { ...HPCC, width: 5, size: 3, start: 4 };
const HPCC_WITHOUT_START: Ns3Layout = { ...HPCC, width: 5, start: undefined };
/** The unit is PACKET_PAYLOAD_SIZE in the simulator's configuration, which is usually this. */
const RDMA: Ns3Layout = { format: 'ns3-rdma', width: 6, size: 3, start: 4, sizeUnit: 1000 };

/** The `dport` that HPCC's generator gives every flow. */
const HPCC_PORT = 100;
/** Packet-level simulations last seconds, and flows are no smaller than a TCP header. So this parts the two. */
const SECONDS_OR_BYTES = 20;

/** A count, then a row for each flow that starts `src dst priority`. Returns the format that it proved to be. */
export async function readNs3(reading: Reading): Promise<'ns3' | 'ns3-rdma'> {
  const { file, layout, recording, settings, note } = reading;
  const { hosts } = recording;
  const { format, width, size, start, sizeUnit } = ns3LayoutOf(reading);
  let declared: number | undefined;
  let surplus = 0;
  await file.eachRow(layout, (row) => {
    const words = row.words();
    if (declared === undefined) {
      declared = row.whole(words[0], 'the flow count');
    } else if (recording.records === declared) {
      if (words.length >= 5 && words.every(isNumber)) surplus++;
    } else {
      if (words.length !== width) {
        throw row.error(`a flow has ${width} fields here, and this row has ${words.length}`);
      }
      const source = hosts.numbered(row.host(words[0], 'source'));
      const destination = hosts.numbered(row.host(words[1], 'destination'));
      const time = start === undefined ? 0 : row.amount(words[start], 'start');
      const bytes = row.size(words[size], settings.sizeUnit ?? sizeUnit);
      recording.add(time / UNITS_PER_SECOND[settings.timeUnit ?? 's'], source, destination, bytes);
    }
  });

  const claim = `the first line says ${counted(declared ?? 0, 'flow')}`;
  if (surplus > 0) note(`${claim}, so the ${counted(surplus, 'row')} after those went unread, as in ns-3`);
  if (recording.records < (declared ?? 0)) {
    note(`${claim}, but only ${formatNumber(recording.records)} follow`);
  }
  return format;
}

/** Which fields of a row hold the flow's size and its start. */
interface Ns3Layout {
  format: 'ns3' | 'ns3-rdma';
  width: number;
  size: number;
  start?: number;
  sizeUnit: number;
}

/** The forks of ns-3 mark their flow files in no way, so this goes by what the values can be, and says so. */
function ns3LayoutOf({ file, layout, settings, note }: Reading): Ns3Layout {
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
