import { InputError } from '../../../support/errors.js';
import { FlowSizes } from '../generators/flow-sizes.js';
import type { Reading } from './reading.js';

const MOST_POINTS = 1_000_000;
const LARGEST_FLOW = 1e15;
/** A workload in which this share of the flows is smaller than their own TCP and IP headers is suspect. */
const TINY = { share: 0.3, bytes: 40 };
/** The payload of a full TCP packet, as in pFabric's and Homa's simulations. */
const USUAL_PACKET_BYTES = 1460;
const OTHER_UNIT = /(?:\b|_)([km]i?b|packets|pkts)\b/i;

/** Rows of `size cumulative`, where the last column ends at 1 or at 100. ns-2 has a third, unused, between them. */
export async function readCdf(reading: Reading): Promise<FlowSizes> {
  const { file, layout, settings } = reading;
  let width: number | undefined;
  const sizes: number[] = [];
  const shares: number[] = [];
  let lastPlace = file.name;
  await file.eachRow(layout, (row) => {
    const words =
      layout.numberColumns?.map((column) => row.fields[column] ?? '') ??
      row.words().filter((word) => word !== '%');
    // Homa's files give their mean above the points.
    if (sizes.length === 0 && words.length === 1 && row.amount(words[0], 'the mean') > 0) return;
    width ??= words.length === 3 ? 3 : 2;
    if (words.length !== width) {
      const columns =
        width === 2 ? 'a CDF has two columns, bytes and cumulative share' : 'this CDF has three columns';
      throw row.error(`${columns}, not ${words.length}`);
    }
    const size = row.amount(words[0], 'size') * (settings.sizeUnit ?? 1);
    const share = row.amount(words[width - 1].replace(/\s*%$/, ''), 'the cumulative share');
    if (size < (sizes.at(-1) ?? 0)) {
      throw row.error(`sizes in a CDF must rise, and ${size} follows ${sizes.at(-1)}`);
    }
    if (share < (shares.at(-1) ?? 0)) {
      throw row.error(`a CDF cannot fall, and ${share} follows ${shares.at(-1)}`);
    }
    if (size > LARGEST_FLOW) throw row.error(`size ${size} is past the limit of 1e15 bytes`);
    if (sizes.length === MOST_POINTS) throw row.error('the CDF is past the limit of a million points');
    sizes.push(size);
    shares.push(share);
    lastPlace = row.place;
  });
  const top = shares.at(-1) ?? 0;
  if (![1, 100].some((whole) => Math.abs(top / whole - 1) < 1e-3)) {
    throw new InputError(`${lastPlace}: a CDF must end at 1 or at 100, not at ${top}`);
  }
  const cdf = new FlowSizes(
    sizes,
    shares.map((share) => share / top),
  );
  if (!settings.sizeUnit) doubtUnit(cdf, width === 3, reading);
  return cdf;
}

function doubtUnit(cdf: FlowSizes, asInNs2: boolean, { file, layout, recording, note }: Reading): void {
  const unit = OTHER_UNIT.exec(file.sample.slice(0, layout.firstLine).join())?.[1];
  if (unit && !/^p/i.test(unit)) {
    note(`sizes are read as bytes, although the heading says "${unit}"; give --size-unit the bytes in one`);
    return;
  }
  const doubt =
    (unit && `the heading says "${unit}"`) ||
    (asInNs2 && 'a CDF of three columns, as in ns-2 and pFabric, usually counts packets') ||
    (cdf.quantile(TINY.share) < TINY.bytes && 'many are too small for that');
  if (!doubt) return;
  recording.advice.sizeUnit = USUAL_PACKET_BYTES;
  note(`sizes are read as bytes, although ${doubt}; for packets give --size-unit ${USUAL_PACKET_BYTES}`);
}
