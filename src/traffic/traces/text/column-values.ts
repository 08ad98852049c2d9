import { MAX_PORTS } from '../../../switch/ports.js';
import { parseAddress, withoutPort } from '../hosts/address.js';
import { isNumber, roughValue } from './numbers.js';
import { isClock } from './timestamps.js';

/** How Zeek, and flow logs like it, write a value that they lack. */
export const UNSET = '-';
const LONGEST_ADDRESS = 100;

/** What most values of a column are. A `port` is a whole number that a port of the switch could have. */
export type Kind = 'empty' | 'address' | 'clock' | 'port' | 'whole' | 'fraction' | 'name';

export const NUMBERS: Kind[] = ['port', 'whole', 'fraction'];

/** The first rows of a table, asked what each column holds. */
export class ColumnValues {
  private readonly kinds: Kind[] = [];

  constructor(private readonly rows: string[][]) {}

  kindOf(place: number): Kind {
    this.kinds[place] ??= kindOf(this.texts(place));
    return this.kinds[place];
  }

  /** Without those that are no numbers. */
  numbers(place: number): number[] {
    return this.texts(place).filter(isNumber).map(roughValue);
  }

  /** Of `places`, the first that holds one of the first `kinds` that any holds. If none does, its rows will say why. */
  choose(places: number[], ...kinds: Kind[][]): number {
    const fitting = kinds.flatMap((some) => places.filter((place) => some.includes(this.kindOf(place))));
    return fitting[0] ?? places[0];
  }

  /**
   * The columns of the two hosts, each followed by those that may stand in where it is empty. Both ends are of one
   * kind. Large numbers come last, since they are more often sizes or TCP ports.
   */
  chooseHosts(sources: number[], destinations: number[]): [number[], number[]] {
    const pairs = sources.flatMap((source) => destinations.map((destination) => [source, destination]));
    const alike = pairs.filter(([one, other]) => this.kindOf(one) === this.kindOf(other));
    const [source, destination] =
      alike.find(([one]) => ['address', 'port', 'name'].includes(this.kindOf(one))) ??
      [sources, destinations].map((places) => this.choose(places, ['address'], ['port', 'whole', 'name']));
    const withStandIns = (chosen: number, places: number[]): number[] =>
      places.filter((place) => place === chosen || ['address', 'empty'].includes(this.kindOf(place)));
    return [withStandIns(source, sources), withStandIns(destination, destinations)];
  }

  private texts(place: number): string[] {
    return this.rows.map((row) => row[place]).filter((text) => text && text !== UNSET);
  }
}

function kindOf(texts: string[]): Kind {
  if (texts.length === 0) return 'empty';
  // Wireshark mixes the names that it has resolved with addresses.
  if (texts.some(isAddress)) return 'address';
  if (2 * texts.filter(isClock).length >= texts.length) return 'clock';
  const numbers = texts.filter(isNumber).map(roughValue);
  if (2 * numbers.length < texts.length) return 'name';
  if (!numbers.every(Number.isInteger)) return 'fraction';
  return numbers.every((number) => number < MAX_PORTS) ? 'port' : 'whole';
}

/** tshark lists the addresses of a tunnel with commas between. */
export function isAddress(text: string): boolean {
  return text.length < LONGEST_ADDRESS && parseAddress(withoutPort(text.split(',')[0])) !== undefined;
}
