import { InputError } from '../../../support/errors.js';
import type { TimeUnit } from '../options.js';
import { quote } from '../wording.js';

/** For each column, its usual names, best first: in lower case, without punctuation or a unit. */
const NAMES = {
  slot: 'slot timeslot',
  input: 'input in inputport inport ingress src source',
  output: 'output out outputport outport egress dst dest destination',
  time: 'time timestamp ts t frametimeepoch frametimerelative frametime wscoltime utctime arrivaltime arrival starttime start datetime seconds firstseen stime flowstart timeflowstart',
  src: 'src source srcip ipsrc sourceip srcaddr sourceaddress saddr sa srchost idorigh wscolsource wscoldefsrc sender from input ipv6src ethsrc sip sourceipv4address sourceipv6address origin',
  dst: 'dst destination dest dstip ipdst destinationip destip dstaddr destinationaddress daddr da dsthost idresph wscoldestination wscoldefdst receiver to output ipv6dst ethdst dip destinationipv4address destinationipv6address target',
  bytes:
    'bytes length len size framelen framelength packetlength packetsize pktlen pktsize wirelength flowsize flowbytes sizebytes lengthbytes octets ibyt iplen inbytes origipbytes origbytes totbytes totalbytes octetdeltacount octettotalcount srcbytes sourcebytes sbytes packets pkts',
  demand: 'demand demandvalue traffic rate bandwidth volume load weight value',
  share: 'cdf cumulative cumulativeprobability cumprob probability percentile percent',
};
export type Column = keyof typeof NAMES;

/** Flow records that hold both directions: the name of the bytes one way, and of those that came back. */
const BOTH_WAYS = new Map([
  ['ibyt', 'obyt'],
  ['inbytes', 'outbytes'],
  ['origipbytes', 'respipbytes'],
  ['origbytes', 'respbytes'],
  ['srcbytes', 'dstbytes'],
  ['sourcebytes', 'destinationbytes'],
  ['sbytes', 'dbytes'],
]);
/** Beside a total, as Argus has it, these tell how much of it the source sent. */
const SOURCES_PART = /^(src|source|s)bytes$/;

const TIME_UNIT = /(?:[\s_([]+(s|sec|seconds|[munpµμ]s)|[\s_([]*((?:milli|micro|nano)seconds))[)\]]?$/;
const UNITS: Partial<Record<Column, RegExp>> = {
  time: TIME_UNIT,
  bytes: /[\s_([]+(b|bytes)[)\]]?$/,
  demand: /[\s_([]+[kmgt]?(b|bytes|bps|bit\/s|b\/s)[)\]]?$/,
};
const LONG_UNITS: Record<string, TimeUnit> = { milliseconds: 'ms', microseconds: 'us', nanoseconds: 'ns' };

const GIVEN_KEYS = ['time', 'src', 'dst', 'bytes', 'back', 'forth', 'slot', 'demand'] as const;
/** What `--columns` says: for each column, a name or a place from 1. */
export type GivenColumns = Partial<Record<(typeof GIVEN_KEYS)[number], string>>;

export function parseColumns(text: string): GivenColumns {
  const given: GivenColumns = {};
  for (const part of text.split(',')) {
    const [, word = '', column] = /^\s*(\w+)\s*=\s*(\S.*)$/.exec(part.trimEnd()) ?? [];
    const key = GIVEN_KEYS.find((name) => name === word.toLowerCase());
    if (!key || /^0+$/.test(column)) {
      throw new InputError(
        `--columns cannot use ${quote(part)}: write each as KEY=NAME or KEY=PLACE, where KEY is one of ` +
          `${GIVEN_KEYS.join(', ')}, and places count from 1`,
      );
    }
    if (given[key]) throw new InputError(`--columns names ${key} twice`);
    given[key] = column;
  }
  if (
    [given.slot, given.demand, given.time ?? given.bytes ?? given.back ?? given.forth].filter(Boolean)
      .length > 1
  ) {
    throw new InputError(
      '--columns describes one kind of table: beside src and dst, give time and bytes, or slot, or demand',
    );
  }
  if (given.back && given.forth) throw new InputError('--columns takes back or forth, not both');
  return given;
}

export function isPlace(column: string): boolean {
  return /^\d+$/.test(column);
}

/** The titles of a table, asked where its columns may be. Places count from 0. */
export class Titles {
  private readonly bare: string[];

  constructor(
    readonly texts: string[],
    private readonly given: GivenColumns = {},
  ) {
    this.bare = texts.map(bare);
  }

  /** The one that `--columns` names, or else all that have a usual name, best first. */
  placesOf(column: Column): number[] {
    const key = ({ input: 'src', output: 'dst' } as Record<string, string>)[column] ?? column;
    const wanted = this.given[key as keyof GivenColumns];
    if (wanted !== undefined) return [this.find(wanted)].filter((place) => place >= 0);
    const unit = UNITS[column];
    const withoutUnit = unit
      ? this.texts.map((text) => bare(text.toLowerCase().replace(unit, '')))
      : this.bare;
    const taken = Object.values(this.given).map((name) => this.find(name));
    const places = NAMES[column]
      .split(' ')
      .flatMap((name) => [withoutUnit.indexOf(name), this.bare.indexOf(name)]);
    return [...new Set(places)].filter((place) => place >= 0 && !taken.includes(place));
  }

  /** The place of a name or a number from `--columns`, or -1. */
  find(column: string): number {
    if (isPlace(column)) return Number(column) <= this.texts.length ? Number(column) - 1 : -1;
    if (this.texts.includes(column)) return this.texts.indexOf(column);
    return this.texts.findIndex((text) => text.toLowerCase() === column.toLowerCase());
  }

  /** The columns that share out the bytes at `place` between the two directions, if there are any. */
  directionsOf(place: number): { back?: number; forth?: number } {
    const { back, forth, bytes } = this.given;
    if (back !== undefined) return { back: this.find(back) };
    if (forth !== undefined) return { forth: this.find(forth) };
    if (bytes !== undefined) return {};
    const partner = BOTH_WAYS.get(this.bare[place]);
    const other = partner
      ? this.bare.indexOf(partner)
      : this.bare.findIndex((name) => SOURCES_PART.test(name));
    return other < 0 ? {} : { [partner ? 'back' : 'forth']: other };
  }

  timeUnitAt(place: number): TimeUnit | undefined {
    // `nfdump -o csv-fast` starts with these two, and counts milliseconds.
    if (this.bare[0] === 'cnt' && this.bare[1] === 'af') return 'ms';
    const [, short = '', long] = TIME_UNIT.exec(this.texts[place].toLowerCase()) ?? [];
    const unit = short.replace(/[µμ]/, 'u');
    return /^[munp]s$/.test(unit) ? (unit as TimeUnit) : LONG_UNITS[long];
  }

  speakOfFlows(time: number, bytes: number): boolean {
    const [when, size] = [this.bare[time], this.bare[bytes]];
    return (
      BOTH_WAYS.has(size) ||
      /start|flow|firstseen|^stime | (packets|pkts|tot(al)?bytes|octet.+count)$/.test(`${when} ${size}`)
    );
  }
}

function bare(title: string): string {
  return title.toLowerCase().replace(/[^a-z\d]/g, '');
}
