import { hex } from '../../src/wire/protocol/checksum.js';
import { encodeCommand } from '../../src/wire/protocol/commands.js';
import { encodePlay, encodeTableWord, encodeWord } from '../../src/wire/protocol/words.js';

const EVERY_BYTE = [...Array(256).keys()];
const NEAR_MISSES = [...Buffer.from('\r\r\n*')].flatMap((code) =>
  EVERY_BYTE.slice(0, 8).map((bit) => code ^ (1 << bit)),
);
/** Half of the stray bytes are one bit away from a byte that shapes a line. */
const STRAYS = [...EVERY_BYTE, ...Array(8).fill(NEAR_MISSES).flat()];

/** Makers of lines, mostly sound ones. They peek at a model for the sequence number, so that most take effect. */
export function hostileLines(device, { below, bits, chance, oneBit, pick }) {
  const { ports, deviceFill, snapshots, tables, shiftClocks } = device.parameters;
  const features = +deviceFill | (+snapshots << 1) | (tables ? 12 : 0);
  const portSet = () => (chance(0.3) ? bits() & bits() & bits() : bits() & bits()) & (2 ** ports - 1);
  const command = (type, body = '') => {
    const { nextSeq } = device.session;
    const seq = chance(0.04) ? pick([below(4096), nextSeq ^ oneBit(12)]) : nextSeq;
    return encodeCommand({ type, seq, body });
  };

  /** With tables, mostly what may come next. Now and then a sign is put where it has no place. */
  const entry = (word) => {
    const { loop } = device.fifo;
    if (!loop) return encodeWord(word);
    const [tableWord, play, ordinary] = [encodeTableWord(word.inputs), encodePlay(word), encodeWord(word)];
    if (chance(0.08))
      return pick(['', '#', '@']) + pick([tableWord, play, ordinary, `${tableWord}+${hex(oneBit(16))}`]);
    if (loop.loading) return chance(0.6) && loop.level < device.parameters.fifoWords - 2 ? tableWord : play;
    return pick([tableWord, tableWord, ordinary, loop.playable ? play : ordinary]);
  };

  const word = (marked) => {
    const inputs = Array.from({ length: ports }, (_, input) => [bits(), input])
      .sort(([a], [b]) => a - b)
      .map(([, input]) => (chance(0.15) ? -1 : input));
    if (chance(0.03)) inputs[below(ports)] = below(32);
    if (chance(0.01)) inputs.pop();
    if (chance(0.01)) inputs.push(-1);
    const cells = inputs.map(() => (chance(4 / ports) ? portSet() : 0));
    const slots = chance(0.06) ? oneBit(16) + 1 + below(3) : pick([1, 1, 2, 7, 40, 300]);
    const body = entry({ inputs, slots, rotates: chance(0.5), cells });
    const at = chance(0.9) ? 0 : below(body.length);
    return command('W', marked ? `${body.slice(0, at)}!${body.slice(at)}` : body);
  };

  const guard = () =>
    chance(0.25) ? oneBit(16) + below(3) : pick([0, 0, 1, 5, (12 * ports + 2) * shiftClocks]);
  const step = () =>
    pick([0, 0, 2 ** 32 / (ports + 6), 2 ** 32 / 5, 2 ** 32 / 150, 2 ** 32 / 3001, oneBit(32)]);
  const settings = [
    () => command('M', hex(below(4))),
    () => command('G', hex(guard())),
    () => command('T', hex(step())),
    () => command('L', hex(below(chance(0.8) ? 2 ** 25 / ports : 2 ** 24))),
    () => command('K', hex(bits())),
    () => command('F', hex(chance(0.85) ? features & (bits() | bits()) : oneBit(32))),
  ];

  const askForSnapshot = () => {
    const number = (device.store.taken - pick([0, 1, 1, 2, 15, 16, below(18)])) ^ (chance(0.2) && oneBit(16));
    const seq = chance(0.2) ? oneBit(12) : below(ports + 2);
    return encodeCommand({ type: 'V', seq, body: hex(number, 8) });
  };
  const commands = [
    ...settings,
    () => command('R'),
    () => command('R'),
    () => command('P'),
    () => command('A', hex(device.counters.slot - below(3), 8)),
    () => command(pick(['Q', 'Q', 'X', 'E', 'Z'])),
    () => command(pick(['G', 'H']), pick(['123456789', '1x', '-', String.fromCharCode(32 + below(96))])),
    () => (chance(snapshots ? 0.8 : 0.2) ? askForSnapshot() : command('N')),
  ];

  const hello = () =>
    command('H', hex(chance(0.3) ? device.session.nonce : device.session.nonce ^ oneBit(32), 8));

  const damage = (line) => {
    const at = below(line.length);
    const stray = String.fromCharCode(pick(STRAYS));
    return (
      line.slice(0, at) + pick([stray, '', '\n', '\r', '*', stray + line[at]]) + line.slice(at + below(2))
    );
  };

  return { portSet, command, word, settings, commands, hello, damage };
}
