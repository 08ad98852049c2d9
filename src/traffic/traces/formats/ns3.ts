import { counted, formatNumber } from '../../../support/format.js';
import { UNITS_PER_SECOND } from '../options.js';
import { isNumber } from '../text/numbers.js';
import { ns3LayoutOf } from './ns3-layouts.js';
import type { Reading } from './reading.js';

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
