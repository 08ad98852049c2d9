import CRC32 from 'crc-32';

const SEAL_LENGTH = '*00000000'.length;

export function hex(value: number, digits = 1): string {
  return (value >>> 0).toString(16).toUpperCase().padStart(digits, '0');
}

/** Appends a star and the CRC-32 of what precedes it. */
export function seal(text: string): string {
  return `${text}*${hex(CRC32.bstr(text), 8)}`;
}

/** The text of a sealed line, or undefined if the line is damaged. */
export function unseal(line: string): string | undefined {
  const text = line.slice(0, -SEAL_LENGTH);
  return text !== '' && seal(text) === line ? text : undefined;
}
