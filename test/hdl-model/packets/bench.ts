import { fabricParameters } from '../../../hdl-model/packets/parameters.js';
import { deviceParameters } from '../../../hdl-model/parameters.js';
import { hex } from '../../../src/wire/protocol/checksum.js';
import { encodeCommand } from '../../../src/wire/protocol/commands.js';
import { encodeWord } from '../../../src/wire/protocol/words.js';

const BAUD = 3e6;

export function switchSetup({ ports = 4, deviceFill = false, snapshots = false, probe = 'none', ...fabric }) {
  const parameters = deviceParameters({ ports, baud: BAUD, fifoWords: 8, deviceFill, snapshots });
  return { parameters, fabric: fabricParameters(fabric), hostBaud: BAUD, probe };
}

/** The lines that start a new run on the fabric's cells: these words, and then round-robin for good. */
export function startRun(ports, nonce, { settings = [], words = [] } = {}) {
  const inputs = Array.from({ length: ports }, (_, input) => input);
  const commands = [
    ['M', '2'],
    ...settings,
    ...[...words, { inputs, slots: 0x10000, rotates: true }].map((word) => ['W', encodeWord(word)]),
    ['R', ''],
  ];
  return lines([['H', hex(nonce)], ...commands], -1);
}

export function lines(frames, firstSeq = 0) {
  const encoded = frames.map(([type, body], k) =>
    encodeCommand({ type, seq: Math.max(firstSeq + k, 0), body }),
  );
  return Buffer.from(`\n${encoded.join('\n')}\n`);
}
