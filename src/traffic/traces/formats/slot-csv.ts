import { MAX_PORTS } from '../../../switch/ports.js';
import type { Header } from '../text/header.js';
import type { Row } from '../text/row.js';
import { quote } from '../wording.js';
import type { Reading } from './reading.js';
import { eachTableRow } from './table.js';

/** `slot,input,output`, with one cell a row. */
export function readSlotCsv(reading: Reading<Header>): Promise<void> {
  const { layout, recording, settings, note } = reading;
  const { hosts } = recording;
  const { slot = [], src = [], dst = [] } = layout.columns;
  const size = layout.titles.find((title) => /^(bytes|cells|count|length|size)$/i.test(title));
  if (size) note(`a row of a slot trace is one cell, so the column ${quote(size)} is not used`);

  function readHost(row: Row, column: number, what: string): number {
    const text = row.fields[column];
    const port = hosts.map ? row.host(text, what) : row.port(text, what, settings.ports ?? MAX_PORTS);
    if (port > hosts.highestNumber) recording.highestPortPlace = row.place;
    return hosts.numbered(port);
  }

  return eachTableRow(reading, (row) => {
    const time = row.whole(row.fields[slot[0]], 'slot', 8e15);
    recording.add(time, readHost(row, src[0], 'input'), readHost(row, dst[0], 'output'), settings.cellBytes);
  });
}
