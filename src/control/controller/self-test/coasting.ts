import { formatNumber } from '../../../support/format.js';
import { OPEN } from '../../../switch/schedule.js';
import { hex } from '../../../wire/protocol/checksum.js';
import { Command, FEATURE_BITS } from '../../../wire/protocol/commands.js';
import { encodePlay, encodeTableWord, encodeWord } from '../../../wire/protocol/words.js';
import type { Connection } from '../connection.js';
import type { Finding } from './witness.js';

/** The slot that brings the cells, and the one of the play. */
const SLOTS_SENT = 2;

/**
 * Puts a cell into every VOQ, and plays a table of so many rotations for a single slot. Only a device
 * that goes on through its table serves the cells of the other rotations.
 */
export async function coast(connection: Connection, rotations: number): Promise<Finding | undefined> {
  const { window, identity, port } = connection;
  const { ports } = identity;
  const everyOutput = <T>(value: (output: number) => T): T[] =>
    Array.from({ length: ports }, (_, output) => value(output));
  window.add(Command.features, hex(FEATURE_BITS.snapshots | FEATURE_BITS.tables | FEATURE_BITS.coasting));
  const cells = everyOutput(() => 2 ** ports - 1);
  window.add(Command.word, encodeWord({ inputs: everyOutput(() => OPEN), cells, slots: 1, rotates: false }));
  for (let turn = 0; turn < rotations; turn++) {
    window.add(Command.word, encodeTableWord(everyOutput((output) => (output + turn) % ports)));
  }
  window.add(Command.word, encodePlay({ slots: 1 }));
  window.add(Command.run);
  while ((connection.status?.slot ?? 0) < SLOTS_SENT + rotations) await connection.exchange();
  window.add(Command.end);
  while (!window.empty || connection.status?.running) await connection.exchange();

  const { slot = 0, coasted = 0, served = 0 } = connection.status ?? {};
  const wrong = (what: string, count: number, due: number): Finding | undefined =>
    count === due
      ? undefined
      : {
          message: `${port.link.name} counts ${formatNumber(count)} ${what}, not ${formatNumber(due)}`,
          slot,
        };
  return (
    wrong('coasted slots', coasted, slot - SLOTS_SENT) ??
    wrong('cells served from its table', served, rotations * ports)
  );
}
