import type { TimeUnit } from '../options.js';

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

/** What a header's titles say. */
export interface Columns {
  /** For each column, the places of the fields that may hold it, best first. */
  columns: Record<Column, number[]>;
  /** The place of the bytes that went from the destination to the source. */
  bytesBack?: number;
  timeUnit?: TimeUnit;
  areFlows: boolean;
}

export function columnsOf(titles: string[]): Columns {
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
