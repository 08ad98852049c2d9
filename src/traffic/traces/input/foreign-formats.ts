import { InputError } from '../../../support/errors.js';
import { shellPath } from '../../../support/shell-word.js';
import { isPcap } from '../capture/pcap.js';
import { isPcapng } from '../capture/pcapng.js';
import { isText } from '../text/decode.js';
import { printable } from '../wording.js';
import type { Source } from './source.js';

type Remedy = (file: string) => string;

const ZIP = 'PK\x03\x04';
const ERF_LINK_TYPE = 197;

const editcap: Remedy = (file) => `convert it with: editcap -F pcapng ${file} converted.pcapng`;
const unpack =
  (command: string): Remedy =>
  (file) =>
    `unpack it with: ${command} ${file} | xbarctl trace info -`;
const spreadsheet: Remedy = (file) =>
  `save it as CSV, or run: libreoffice --headless --convert-to csv ${file}`;

const PARQUET_TO_CSV = `python3 -c 'import pandas, sys; pandas.read_parquet(sys.argv[1]).to_csv(sys.stdout)'`;

const fromErf: Remedy = (file) => `convert it with: editcap -F nsecpcap -T ether ${file} converted.pcap`;

/** Formats that we recognise but do not read, by their first bytes as Latin-1. */
const FOREIGN: [name: string, signs: string[] | ((head: Buffer, text: string) => boolean), remedy: Remedy][] =
  [
    ['a Sun snoop capture', ['snoop\0\0\0'], editcap],
    ['a Microsoft Network Monitor capture', ['GMBU', 'RTSS'], editcap],
    ['a Sniffer capture', ['TRSNIFF data', 'XCP\0'], editcap],
    ['an HP-UX nettl trace', ['TR\0d\0'], editcap],
    ['a Viavi Observer capture', ['ObserverPktBuffer'], editcap],
    ['a Savvius Peek capture', ['\x7fver'], editcap],
    ['a Visual Networks capture', ['\x05VNF'], editcap],
    ['a K12 text capture', ['+---------+---------------+'], editcap],
    ['compressed with zstd', ['\x28\xb5\x2f\xfd'], unpack('zstd -dc')],
    ['compressed with xz', ['\xfd7zXZ\0'], unpack('xz -dc')],
    ['compressed with bzip2', (_, text) => /^BZh\d1AY/.test(text), unpack('bzip2 -dc')],
    ['compressed with lz4', ['\x04\x22\x4d\x18'], unpack('lz4 -dc')],
    ['compressed with gzip twice', ['\x1f\x8b'], unpack('gzip -dc')],
    ['a 7-Zip archive', ['7z\xbc\xaf'], unpack('7z x -so')],
    ['a spreadsheet', ['\xd0\xcf\x11\xe0'], spreadsheet],
    [
      'a spreadsheet',
      (_, text) => text.startsWith(ZIP) && /Content_Types|xl\/|_rels\/|docProps\/|opendocument/.test(text),
      spreadsheet,
    ],
    ['a zip archive', [ZIP], unpack('unzip -p')],
    [
      'a tar archive',
      (_, text) => text.startsWith('ustar', 257),
      (file) => `unpack it with: tar -xf ${file}`,
    ],
    [
      'an nfdump flow file',
      ['\x0c\xa5\x01\0', '\x0c\xa5\x02\0'],
      (file) => `convert it with: nfdump -r ${file} -o csv | sed '/^Summary/,$d' > converted.csv`,
    ],
    [
      'a JSON list of objects',
      (_, text) => /^\s*\[\s*\{/.test(text),
      (file) => `make JSON Lines of it with: jq -c '.[]' ${file} > converted.jsonl`,
    ],
    [
      'a JSON list of lists',
      (_, text) => /^\s*\[\s*\[\s*[\d"]/.test(text),
      (file) => `convert it with: jq -r '.[] | @csv' ${file} > converted.csv`,
    ],
    [
      'JSON with objects that span lines',
      (_, text) => /^\s*\{\s*\n\s*"/.test(text),
      (file) => `make JSON Lines of it with: jq -c . ${file} > converted.jsonl`,
    ],
    ['a Parquet table', ['PAR1'], (file) => `convert it with: ${PARQUET_TO_CSV} ${file}`],
    ['an Endace ERF capture', isErf, fromErf],
    ['ERF inside pcap', (head) => isPcap(head) && [head[20], head[23]].includes(ERF_LINK_TYPE), fromErf],
  ];

/** Refuses a known format that we do not read, and names the command that converts it. */
export function refuseForeign({ name, head }: Source, path: string): void {
  const text = head.toString('latin1');
  for (const [format, signs, remedy] of FOREIGN) {
    if (Array.isArray(signs) ? signs.some((magic) => text.startsWith(magic)) : signs(head, text)) {
      throw new InputError(`${name} is ${format}, which xbarctl does not read; ${remedy(fileWord(path))}`);
    }
  }
}

function fileWord(path: string): string {
  return path === '-' ? 'FILE' : shellPath(printable(path));
}

/** ERF has no magic number, so this follows the chain of records, whose seconds barely change. */
function isErf(head: Buffer): boolean {
  if (isPcap(head) || isPcapng(head) || isText(head)) return false;
  let records = 0;
  let at = 0;
  for (; at + 16 <= head.length; at += head.readUint16BE(at + 10), records++) {
    const type = head[at + 8] & 0x7f;
    const seconds = head.readUint32LE(at + 4);
    if (type === 0 || type > 48 || head.readUint16BE(at + 10) < 16) return false;
    if (Math.abs(seconds - head.readUint32LE(4)) > 31_557_600) return false;
  }
  return records >= 2 || (records === 1 && at === head.length);
}
