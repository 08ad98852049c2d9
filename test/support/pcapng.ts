import { readFileSync } from 'node:fs';

const ENHANCED_PACKET_BLOCK = 6;

/** The packets of a file from `--capture`, read with none of the product's code. `link` is the interface's number. */
export function packetsIn(path) {
  const file = readFileSync(path);
  const packets = [];
  for (let at = 0; at < file.length; at += file.readUint32LE(at + 4)) {
    const word = (offset) => file.readUint32LE(at + offset);
    if (word(0) !== ENHANCED_PACKET_BLOCK) continue;
    const seconds = (word(12) * 2 ** 32 + word(16)) / 1e9;
    packets.push({ link: word(8), seconds, bytes: file.subarray(at + 28, at + 28 + word(20)) });
  }
  return packets;
}
