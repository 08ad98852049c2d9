// Traffic matrices that are written as a list of demands: a table, or a network of SNDlib's.

import { InputError } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import { MAX_PORTS } from '../../../switch/ports.js';
import { canonicalName } from '../hosts/address.js';
import type { Header } from '../text/header.js';
import { ABSURDLY_LARGE } from '../text/numbers.js';
import type { TextFile } from '../text/text-file.js';
import { quote } from '../wording.js';
import type { Matrices } from './matrix.js';
import type { Reading } from './reading.js';
import { eachTableRow, fieldIn } from './table.js';

const LONGEST_XML = 32_000_000;

/** Sums demands into a matrix. Hosts keep their numbers if all have small ones, and are else numbered as they come. */
class DemandList {
  private readonly places = new Map<string, number>();
  private readonly sums = new Map<number, number>();

  constructor(private readonly fileName: string) {}

  placeOf(host: string): number {
    const { places } = this;
    const name = canonicalName(host);
    if (!places.has(name)) places.set(name, places.size);
    if (places.size <= MAX_PORTS) return places.get(name) as number;
    throw new InputError(
      `${this.fileName} is past the limit of ${formatNumber(MAX_PORTS)} hosts in a matrix`,
    );
  }

  add(source: string, destination: string, amount: number): void {
    const pair = this.placeOf(source) * MAX_PORTS + this.placeOf(destination);
    this.sums.set(pair, (this.sums.get(pair) ?? 0) + amount);
  }

  matrices(): Matrices {
    if (this.sums.size === 0) throw new InputError(`${this.fileName} has no demands`);
    const names = [...this.places.keys()];
    const areNumbers = names.every((name) => /^\d+$/.test(name) && Number(name) < MAX_PORTS);
    const rows = names.map((name, place) => (areNumbers ? Number(name) : place));
    const side = Math.max(...rows) + 1;
    const matrix = new Float64Array(side * side);
    for (const [pair, sum] of this.sums)
      matrix[rows[Math.floor(pair / MAX_PORTS)] * side + rows[pair % MAX_PORTS]] = sum;
    return { side, matrices: [matrix], names: areNumbers ? undefined : names };
  }
}

/** `src,dst,demand`, with one pair of hosts a row. */
export async function readDemandCsv(reading: Reading<Header>): Promise<Matrices> {
  const { file, layout, settings, note } = reading;
  const { src, dst, demand = [] } = layout.columns;
  if (!settings.columns && !/^demand/i.test(layout.titles[demand[0]])) {
    note(
      `the table has no times, so ${quote(layout.titles[demand[0]])} is read as the demands of a traffic matrix`,
    );
  }
  const list = new DemandList(file.name);
  await eachTableRow(reading, (row) => {
    const [source, destination] = [fieldIn(row.fields, src), fieldIn(row.fields, dst)];
    if (!source || !destination) throw row.error(`${source ? 'dst' : 'src'} is missing`);
    list.add(row.name(source), row.name(destination), row.amount(row.fields[demand[0]], 'demand'));
  });
  return list.matrices();
}

export function isSndlib({ sample }: TextFile): boolean {
  const text = sample.join('\n').trimStart();
  return (
    /^\?SNDlib native format/i.test(text) ||
    (text.startsWith('<') && /<network\b[^>]{0,500}sndlib|<demandValue\b/i.test(text))
  );
}

/** A network from SNDlib, as XML or in its native format. Only its nodes and demands are read. */
export async function readSndlib(file: TextFile): Promise<Matrices> {
  const list = new DemandList(file.name);
  await (file.sample.join('').trimStart().startsWith('<') ? readXml : readNative)(file, list);
  return list.matrices();
}

async function readXml(file: TextFile, list: DemandList): Promise<void> {
  const text = await file.whole(LONGEST_XML);
  if (!text.includes('</network>'))
    throw new InputError(`${file.name} is cut off: its <network> does not end`);
  const { DOMParser } = await import('linkedom');
  const network = new DOMParser().parseFromString(text, 'text/xml');
  for (const node of network.querySelectorAll('nodes > node[id]'))
    list.placeOf(node.getAttributeNode('id').value);
  for (const [index, demand] of [...network.querySelectorAll('demand')].entries()) {
    const fault = (cause: string): InputError =>
      new InputError(`${file.name}, demand ${index + 1}: ${cause}`);
    const [source, target, value] = ['source', 'target', 'demandValue'].map((tag) => {
      const content = demand.querySelector(tag)?.textContent.trim();
      if (!content) throw fault(`<${tag}> is missing`);
      return content;
    });
    if (!(Number(value) >= 0 && Number(value) < ABSURDLY_LARGE))
      throw fault(`${quote(value)} is not a number from 0 up`);
    list.add(source, target, Number(value));
  }
}

/** Sections such as `DEMANDS (` hold rows of `id ( source target ) unit value longest_path`. */
async function readNative(file: TextFile, list: DemandList): Promise<void> {
  let section: string | undefined;
  await file.eachRow({ firstLine: 0, delimiter: '\t' }, (row) => {
    const words = row.fields.join(' ').replace(/[()]/g, ' $& ').trim().split(/\s+/);
    if (words.length === 2 && words[1] === '(') section ??= words[0];
    else if (words[0] === ')') section = undefined;
    else if (section === 'NODES') list.placeOf(row.name(words[0]));
    else if (section === 'DEMANDS') {
      if (words[1] !== '(' || words[4] !== ')')
        throw row.error('a demand is written as: id ( source target ) unit value');
      list.add(row.name(words[2]), row.name(words[3]), row.amount(words[6], 'demand'));
    }
  });
}
