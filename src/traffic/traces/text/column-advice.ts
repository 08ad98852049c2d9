// What to tell a user whose table has columns that we cannot place.

import { quote } from '../wording.js';
import type { GivenColumns } from './column-names.js';
import { type ColumnValues, NUMBERS } from './column-values.js';
import {
  findTable,
  keysOf,
  missingFrom,
  type Shape,
  shapesFor,
  type Table,
  titledTables,
  valuesOf,
} from './header.js';
import type { TextFile } from './text-file.js';

const MOST_LISTED = 60;
const LIKE_BYTES = /byte|octet|len|size|vol/i;
const LIKE_TIME = /time|stamp|date|start|first|begin/i;

/** For a header that has some of the usual names: the line, what it lacks and what to give. */
export function describeNearHeader(file: TextFile): string | undefined {
  const { sample } = file;
  const near = [...titledTables(sample)].flatMap((table) =>
    (['cells', 'records'] as const).map((shape) => {
      const missing = missingFrom(table.titles, shape);
      return { table, shape, missing, found: keysOf(shape).length - missing.length };
    }),
  );
  // Without a slot, "src" and "dst" speak for packets or flows.
  const [best] = near
    .filter(
      ({ found, missing, table }) =>
        found >= 2 && !(missing.includes('slot') && table.titles.texts.length > 3),
    )
    .sort((a, b) => a.missing.length - b.missing.length || b.found - a.found);
  if (!best) return undefined;
  const lacks = `${lineOf(best.table, file)}: the header has no column for ${best.missing.join(' or ')}`;
  return `${lacks}; ${describeColumns(best.table, best.shape, sample)}`;
}

/** For any table of three or more columns: its line, its columns and what to give. */
export function describeTable(file: TextFile, given: GivenColumns = {}): string | undefined {
  const { sample } = file;
  const table = findTable(sample, given);
  if (!table) return undefined;
  const { titles, hasTitles } = table;
  const shapes = shapesFor(given);
  const shape = shapes.length === 1 ? shapes[0] : titles.texts.length > 3 ? 'records' : 'demands';
  const unknown = Object.values(given).find((column) => titles.find(column) < 0);
  const missing = keysOf(shape).filter((key) => titles.placesOf(key).length === 0);
  const cause = unknown
    ? `--columns names ${quote(unknown)}, which the table does not have`
    : hasTitles
      ? `the header has no column for ${missing.join(' or ')}`
      : 'the rows need a header, or their columns by place';
  return `${lineOf(table, file)}: ${cause}; ${describeColumns(table, shape, sample)}`;
}

/** Of its header, or else of its first row. */
function lineOf({ firstLine, hasTitles }: Table, { addedLines }: TextFile): string {
  return `line ${hasTitles && addedLines === 0 ? firstLine : firstLine + 1 - addedLines}`;
}

function describeColumns(table: Table, shape: Shape, sample: readonly string[]): string {
  const { titles, hasTitles } = table;
  const named = titles.texts.filter(Boolean);
  const list =
    named.slice(0, MOST_LISTED).map(quote).join(', ') + (named.length > MOST_LISTED ? ' and more' : '');
  const columns = hasTitles ? `its columns are ${list}` : `there are ${named.length} columns`;
  const keys = keysOf(shape);
  if (named.length < keys.length) return `${columns}, and --columns needs one for each of ${keys.join(', ')}`;
  const places = guessPlaces(table, shape, valuesOf(table, sample));
  const wordOf = (place?: number): string => {
    if (place === undefined) return hasTitles ? 'NAME' : 'PLACE';
    const text = titles.texts[place];
    return /^[a-z_@][\w.@-]*$/i.test(text) && titles.find(text) === place ? text : `${place + 1}`;
  };
  const flag = `--columns ${keys.map((key) => `${key}=${wordOf(places[key])}`).join()}`;
  const isWhole = keys.every((key) => places[key] !== undefined);
  return `${columns}; say which is which${isWhole ? ', perhaps' : ''} with ${flag}`;
}

/** The likeliest place of each column, by its name if that is a usual one and else by its values. Only ever advice. */
function guessPlaces(
  { titles, hasTitles }: Table,
  shape: Shape,
  values: ColumnValues,
): Record<string, number | undefined> {
  const keys = keysOf(shape);
  const places: Record<string, number | undefined> = Object.fromEntries(
    keys.map((key) => [key, titles.placesOf(key)[0]]),
  );
  const free = (kinds: string[]): number[] =>
    [...titles.texts.keys()].filter(
      (place) => !Object.values(places).includes(place) && kinds.includes(values.kindOf(place)),
    );
  const titled = (pattern: RegExp) => (place: number) => pattern.test(titles.texts[place]);
  const rises = (place: number): boolean => {
    const numbers = values.numbers(place);
    return (
      numbers.every((value, row) => row === 0 || value >= numbers[row - 1]) && numbers[0] !== numbers.at(-1)
    );
  };
  const onlyOne = (some: number[]): number | undefined => (some.length === 1 ? some[0] : undefined);
  const peak = (place: number): number => Math.max(...values.numbers(place));
  const placeHosts = (hosts: number[]): void => {
    for (const key of ['src', 'dst']) places[key] ??= hosts.shift();
  };

  placeHosts(free(['address']));
  if (shape === 'records') {
    places.time ??=
      free(['clock'])[0] ??
      free(NUMBERS).find(titled(LIKE_TIME)) ??
      onlyOne(free(['fraction']).filter(rises)) ??
      onlyOne(free(NUMBERS).filter(rises));
    const sizes = free(['port', 'whole']);
    places.bytes ??= sizes.find(titled(LIKE_BYTES)) ?? onlyOne(sizes);
    // Three columns of numbers are left only where there is nothing but hosts and sizes.
    if (places.time !== undefined && sizes.length === 3 && places.src === undefined) {
      places.bytes ??= sizes.sort((a, b) => peak(b) - peak(a))[0];
    }
  } else if (shape === 'demands' && (hasTitles || titles.texts.length === 3))
    places.demand ??= free(NUMBERS).at(-1);
  const rest = free(['port', 'whole', 'name']);
  if (rest.length === [places.src, places.dst].filter((place) => place === undefined).length)
    placeHosts(rest);
  return places;
}
