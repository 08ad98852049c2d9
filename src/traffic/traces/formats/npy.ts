import { InputError } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import { MAX_PORTS } from '../../../switch/ports.js';
import type { Source } from '../input/source.js';
import type { Settings } from '../options.js';
import { ABSURDLY_LARGE } from '../text/numbers.js';
import { quote } from '../wording.js';
import { type Matrices, MOST_ENTRIES } from './matrix.js';

type Getter = (view: DataView, at: number, littleEndian: boolean) => number | bigint;

/** By NumPy's code for a type: its kind, and its bytes. */
const GETTERS: Record<string, Getter> = {
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
  b1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => view.getBigInt64(at, little),
  u1: (view, at) => view.getUint8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  u8: (view, at, little) => view.getBigUint64(at, little),
};

export function isNpy(head: Buffer): boolean {
  return head.length >= 12 && head.toString('latin1', 0, 6) === '\x93NUMPY';
}

/** An array from `numpy.save`: n × n, or a series as t × n × n or t × n². */
export async function readNpy(source: Source, { traceFormat }: Settings): Promise<Matrices> {
  const { name, head } = source;
  const start = head[6] === 1 ? 10 + head.readUint16LE(8) : 12 + head.readUint32LE(8);
  const header = head.toString('latin1', 10, start);
  const [, order, type = ''] = /'descr':\s*'([<>|=])(\w+)'/.exec(header) ?? [];
  if (!Object.hasOwn(GETTERS, type)) {
    throw new InputError(
      `${name} is a NumPy array of a type that is not read; save it with numpy.save(file, array.astype(float))`,
    );
  }
  const shape = (/'shape':\s*\(([^)]*)\)/.exec(header)?.[1].match(/\d+/g) ?? []).map(Number);
  const side = sideOf(shape, traceFormat === 'matrix-series');
  if (!(Number.isInteger(side) && side >= 2 && side <= MAX_PORTS)) {
    throw new InputError(
      `${name} is a NumPy array of shape (${shape.join(', ')}); traffic matrices are n × n, t × n × n or t × n², ` +
        `for 2 to ${formatNumber(MAX_PORTS)} hosts`,
    );
  }
  const count = shape.reduce((product, length) => product * length);
  if (count > MOST_ENTRIES)
    throw new InputError(
      `${name} is past the limit of ${formatNumber(MOST_ENTRIES)} entries; split the array`,
    );

  const size = Number(type[1]);
  if (start > head.length) throw new InputError(`${name} is cut off or corrupt: its header does not end`);
  const bytes = Buffer.alloc(start + count * size);
  let filled = 0;
  for await (const chunk of source.chunks) filled += chunk.copy(bytes, filled);
  if (filled < bytes.length)
    throw new InputError(
      `${name} is cut off at byte ${formatNumber(filled)} of ${formatNumber(bytes.length)}`,
    );

  const view = new DataView(bytes.buffer, bytes.byteOffset + start);
  const isFortran = /'fortran_order':\s*True/.test(header);
  const entries = Float64Array.from({ length: count }, (_, index) => {
    const at = size * (isFortran ? fortranIndex(index, shape) : index);
    const value = Number(GETTERS[type](view, at, order !== '>'));
    if (value >= 0 && value < ABSURDLY_LARGE) return value;
    throw new InputError(
      `${name}, byte ${formatNumber(start + at)}: an entry ${quote(`${value}`.toLowerCase())} is not a number from 0 up`,
    );
  });
  const area = side * side;
  return {
    side,
    matrices: Array.from({ length: count / area }, (_, k) => entries.subarray(k * area, (k + 1) * area)),
  };
}

function sideOf(shape: number[], isSeries: boolean): number {
  const [rows, columns] = shape.slice(-2);
  if (shape.length === 2) return rows === columns && !isSeries ? rows : Math.sqrt(columns);
  return shape.length === 3 && rows === columns ? rows : Number.NaN;
}

/** Where an entry lies when the first axis varies fastest, from where it would lie if the last did. */
function fortranIndex(index: number, shape: number[]): number {
  let [rest, place] = [index, 0];
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    place = place * shape[axis] + (rest % shape[axis]);
    rest = Math.floor(rest / shape[axis]);
  }
  return place;
}
