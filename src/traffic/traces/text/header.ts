import type { TimeUnit } from '../options.js';
import { isNumber } from './numbers.js';
import { DELIMITERS, type Layout, splitLine } from './text-file.js';

/** For each column, its usual names, best first: in lower case, without punctuation or a unit. */
const NAMES = {
  slot: 'slot timeslot',
  input: 'input in inputport inport ingress src source',
  output: 'output out outputport outport egress dst dest destination',
  time: 'time timestamp ts t frametimeepoch frametimerelative frametime wscoltime utctime arrivaltime arrival starttime start datetime seconds firstseen',
  source:
    'src source srcip ipsrc sourceip srcaddr sourceaddress saddr sa srchost idorigh wscolsource wscoldefsrc sender from input ipv6src ethsrc',
  destination:
    'dst destination dest dstip ipdst destinationip destip dstaddr destinationaddress daddr da dsthost idresph wscoldestination wscoldefdst receiver to output ipv6dst ethdst',
  bytes:
    'bytes length len size framelen framelength packetlength packetsize pktlen pktsize wirelength flowsize flowbytes sizebytes lengthbytes octets ibyt iplen inbytes origipbytes origbytes packets pkts',
  share: 'cdf cumulative cumulativeprobability cumprob probability percentile percent',
};
export type Column = keyof typeof NAMES;

const UNIT_SUFFIX = /[\s_([]+(s|sec|seconds|ms|us|µs|μs|ns|ps|b|bytes)[)\]]?$/;

/** Flow records that hold both directions: the name of the bytes one way, and of those that came back. */
const BOTH_WAYS: Record<string, string> = {
  ibyt: 'obyt',
  inbytes: 'outbytes',
  origipbytes: 'respipbytes',
  origbytes: 'respbytes',
};

const TITLE_LINES = 50;

const REQUIRED: Column[][] = [
  ['slot', 'input', 'output'],
  ['time', 'source', 'destination', 'bytes'],
];

/** What a header's titles say. */
export interface Columns {
  /** For each column, the places of the fields that may hold it, best first. */
  columns: Record<Column, number[]>;
  /** The place of the bytes that went from the destination to the source. */
  bytesBack?: number;
  timeUnit?: TimeUnit;
  areFlows: boolean;
}

function columnsOf(titles: string[]): Columns {
  const lower = titles.map((title) => title.toLowerCase());
  const whole = lower.map(bare);
  const withoutUnit = lower.map((title) => bare(title.replace(UNIT_SUFFIX, '')));
  const placesOf = (usual: string): number[] =>
    usual
      .split(' ')
      .map((name) => (Object.hasOwn(BOTH_WAYS, name) ? whole : withoutUnit).indexOf(name))
      .filter((place) => place >= 0);
  const columns = Object.fromEntries(
    Object.entries(NAMES).map(([column, usual]) => [column, placesOf(usual)]),
  ) as Columns['columns'];

  const [time, bytes] = [columns.time[0], columns.bytes[0]];
  const bytesBack = whole.indexOf(BOTH_WAYS[whole[bytes]]);
  // `nfdump -o csv-fast` starts with these two, and counts milliseconds.
  const isFastNfdump = whole[0] === 'cnt' && whole[1] === 'af';
  return {
    columns,
    bytesBack: bytesBack < 0 ? undefined : bytesBack,
    timeUnit: isFastNfdump ? 'ms' : unitOf(lower[time] ?? ''),
    areFlows:
      whole[bytes] in BOTH_WAYS ||
      /start|flow|firstseen| (packets|pkts)$/.test(`${whole[time]} ${whole[bytes]}`),
  };
}

function bare(title: string): string {
  return title.replace(/[^a-z\d]/g, '');
}

function unitOf(title: string): TimeUnit | undefined {
  const unit = UNIT_SUFFIX.exec(title)?.[1].replace(/[µμ]/, 'u');
  return unit && /^[munp]s$/.test(unit) ? (unit as TimeUnit) : undefined;
}

export interface Header extends Layout, Columns {
  format: 'slot-csv' | 'packet-csv' | 'flow-csv';
  titles: string[];
}

/** Finds the header among a file's first lines, and with it the delimiter. */
export function findHeader(sample: readonly string[]): Header | undefined {
  for (const { missing, header } of candidates(sample)) if (missing.length === 0) return header;
  return undefined;
}

/** A CDF needs no header, but with one its columns may be anywhere. `numberColumns` are its size and its share. */
export function findCdfHeader(sample: readonly string[]): Layout | undefined {
  for (const { header } of candidates(sample)) {
    const { firstLine, delimiter, titles, columns } = header;
    const numberColumns = [columns.bytes[0], columns.share[0]];
    if (!numberColumns.every((column) => column >= 0)) continue;
    // A title such as "flow size CDF" has the same words, but not the shape of the row below.
    if (splitLine(sample[firstLine] ?? '', delimiter).length === titles.length) {
      return { firstLine, delimiter, numberColumns };
    }
  }
  return undefined;
}

/** For a file whose header is nearly right, what it lacks. */
export function describeNearHeader(sample: readonly string[]): string | undefined {
  const near = [...candidates(sample)].filter(({ missing, found }) => found >= 2 && missing.length > 0);
  const [best] = near.sort((a, b) => a.missing.length - b.missing.length || b.found - a.found);
  if (!best) return undefined;
  const lacks = `the header has no column for ${best.missing.join(' or ')}`;
  return `line ${best.header.firstLine}: ${lacks}; it needs slot,input,output or time,src,dst,bytes`;
}

function* candidates(
  sample: readonly string[],
): Generator<{ header: Header; missing: Column[]; found: number }> {
  for (const [index, line] of sample.slice(0, TITLE_LINES).entries()) {
    if (line.length > 10_000) continue;
    for (const delimiter of DELIMITERS) {
      // Zeek names its columns after "#fields".
      const titles = splitLine(line.replace(/^#fields\W|^#+ */i, ''), delimiter);
      // Below a row of data, a line of names is a remark.
      if (titles.length >= 3 && titles.every(isNumber)) return;
      const meaning = columnsOf(titles);
      const { columns, areFlows } = meaning;
      for (const required of REQUIRED) {
        const missing = required.filter((column) => columns[column].length === 0);
        const numbers: Column[] = required.includes('slot') ? required : ['time', 'bytes'];
        const header: Header = {
          format: required.includes('slot') ? 'slot-csv' : areFlows ? 'flow-csv' : 'packet-csv',
          firstLine: index + 1,
          delimiter,
          numberColumns: numbers.map((column) => columns[column][0]),
          titles,
          ...meaning,
        };
        yield { header, missing, found: required.length - missing.length };
      }
    }
  }
}
