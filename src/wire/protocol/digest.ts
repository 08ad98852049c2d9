/**
 * The departure digest is the CRC-32 of one byte for each output in each slot. This is the byte, given the
 * output's input and the length of their VOQ before the cell leaves. An output without a cell gives zero.
 */
export function departureTag(input: number, length: number): number {
  if (length === 0) return 0;
  const byte = length ^ (length >> 8);
  const parity = (0x6996 >> ((byte ^ (byte >> 4)) & 0xf)) & 1;
  return 0x80 | (parity << 6) | input;
}
