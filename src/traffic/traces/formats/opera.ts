import { UNITS_PER_SECOND } from '../options.js';
import type { Reading } from './reading.js';

const WIDTH = 4;
/** Flows are far larger than the numbers of their hosts, which no four columns of a matrix are. */
const LEAST_BYTES_A_HOST = 10;

/** Whether rows of numbers can be `src dst bytes start_ns`. Nothing else marks the format. */
export function looksLikeOpera(rows: number[][]): boolean {
  const isFlow = ([source, destination, bytes, ...rest]: number[]): boolean =>
    rest.length === 1 &&
    [source, destination, bytes].every(Number.isInteger) &&
    source !== destination &&
    bytes > 0;
  const highestHost = Math.max(...rows.flatMap((row) => row.slice(0, 2)));
  const meanBytes = rows.reduce((sum, row) => sum + row[2], 0) / rows.length;
  return rows.every(isFlow) && meanBytes >= LEAST_BYTES_A_HOST * Math.max(highestHost, WIDTH);
}

/** The flow files of opera-sim, a fork of htsim. */
export async function readOpera({ file, layout, recording, settings, note }: Reading): Promise<void> {
  const { hosts } = recording;
  const { traceFormat, timeUnit = 'ns', sizeUnit } = settings;
  if (!traceFormat) {
    note(
      'rows are read as in opera-sim, "src dst bytes start_ns"; if they are not, give --columns or --trace-format',
    );
  }
  await file.eachRow(layout, (row) => {
    const words = row.words();
    if (words.length !== WIDTH)
      throw row.error(`a flow has ${WIDTH} fields here, and this row has ${words.length}`);
    const source = hosts.numbered(row.host(words[0], 'source'));
    const destination = hosts.numbered(row.host(words[1], 'destination'));
    const seconds = row.amount(words[3], 'start') / UNITS_PER_SECOND[timeUnit];
    recording.add(seconds, source, destination, row.size(words[2], sizeUnit));
  });
}
