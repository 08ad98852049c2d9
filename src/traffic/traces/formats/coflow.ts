import { counted, formatNumber } from '../../../support/format.js';
import { UNITS_PER_SECOND } from '../options.js';
import type { Row } from '../text/row.js';
import { Coflows } from '../transfers.js';
import { quote } from '../wording.js';
import type { Reading } from './reading.js';

const MEGABYTE = 2 ** 20;
/** One short line can name the product of two long lists. */
const MOST_FLOWS_IN_A_COFLOW = 2 ** 22;

const FLOW_READERS = { coflow: readShuffle, sincronia: readFlowList };

/** Reads the values of one coflow's row, and takes its flows. */
interface Flows {
  host(text: string, what: string): number;
  bytes(megabytes: string): number;
  add(source: number, destination: number, bytes: number): void;
}

/** `ports coflows`, then a row for each coflow that starts `id arrival_ms`. */
export async function readCoflows(reading: Reading, format: keyof typeof FLOW_READERS): Promise<void> {
  const { file, layout, recording, settings, note } = reading;
  let declared = 0;
  const coflows = new Coflows();
  recording.coflows = coflows;
  await file.eachRow(layout, (row) => {
    if (recording.declaredPorts === undefined) {
      const [ports, count] = row.words();
      recording.declaredPorts = row.host(ports, 'the port count');
      declared = row.whole(count, 'the coflow count');
    } else {
      const ports = recording.declaredPorts;
      const [id, arrival, ...words] = row.words();
      const time = row.amount(arrival, 'the arrival time') / UNITS_PER_SECOND[settings.timeUnit ?? 'ms'];
      FLOW_READERS[format](row, words, {
        host: (text, what) => recording.hosts.numbered(row.declaredHost(text, what, ports)),
        bytes: (text) => row.size(text, settings.sizeUnit ?? MEGABYTE),
        add: (source, destination, bytes) => recording.add(time, source, destination, bytes),
      });
      coflows.add(/^\d{1,15}$/.test(id) ? Number(id) : coflows.numbers.length, recording.records);
    }
  });
  if (coflows.numbers.length !== declared) {
    note(
      `the header says ${counted(declared, 'coflow')}, and ${formatNumber(coflows.numbers.length)} follow`,
    );
  }
}

/** The coflow benchmark: `M mapper... R reducer:MB...`. */
function readShuffle(row: Row, words: string[], flows: Flows): void {
  const mapperCount = row.whole(words[0], 'the mapper count');
  const reducerCount = row.whole(words[1 + mapperCount], 'the reducer count');
  const reducers = words.slice(2 + mapperCount);
  if (reducers.length !== reducerCount) {
    throw row.error(`the row says ${counted(reducerCount, 'reducer')}, and lists ${reducers.length}`);
  }
  if (mapperCount === 0) throw row.error('the coflow has no mappers');
  if (mapperCount * reducerCount > MOST_FLOWS_IN_A_COFLOW) {
    throw row.error(`the coflow has more than the limit of ${formatNumber(MOST_FLOWS_IN_A_COFLOW)} flows`);
  }

  const mappers = words.slice(1, 1 + mapperCount).map((word) => flows.host(word, 'mapper'));
  for (const word of reducers) {
    const [port, megabytes, extra] = word.split(':');
    if (megabytes === undefined || extra !== undefined) {
      throw row.error(`${quote(word)} is not reducer:megabytes`);
    }
    const reducer = flows.host(port, 'reducer');
    const bytes = flows.bytes(megabytes);
    // The first mappers take a byte more each, so that the total stays exact.
    const spare = bytes % mapperCount;
    for (const [index, mapper] of mappers.entries()) {
      flows.add(mapper, reducer, (bytes - spare) / mapperCount + (index < spare ? 1 : 0));
    }
  }
}

/** Sincronia's generator: `flows sources destinations`, then `source destination MB` for each flow. */
function readFlowList(row: Row, words: string[], flows: Flows): void {
  const count = row.whole(words[0], 'the flow count');
  if (words.length !== 3 + 3 * count) {
    const found = formatNumber(Math.max(0, words.length - 3));
    throw row.error(
      `the row says ${counted(count, 'flow')} of three numbers each, and ${found} numbers follow`,
    );
  }
  for (let at = 3; at < words.length; at += 3) {
    flows.add(
      flows.host(words[at], 'source'),
      flows.host(words[at + 1], 'destination'),
      flows.bytes(words[at + 2]),
    );
  }
}
