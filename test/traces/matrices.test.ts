// Traffic matrices that are not written as rows of numbers.

import { describe, expect, test } from 'vitest';
import { fixture, infoOf, infoOfFile, saved } from './support/traces.js';

/** Expects the VOQs' rates to be in the proportions of `rows`. */
function expectMatrix({ heatMap: { rates } }, rows) {
  const shares = (matrix) =>
    matrix.map((row) => row.map((entry) => (entry / Math.max(...matrix.flat())).toFixed(6)));
  expect(shares(rates)).toEqual(shares(rows));
}

const rowsOf = (text) => text.split('/').map((row) => row.trim().split(' ').map(Number));
const THREE_HOSTS = rowsOf('0 5 1 / 0 0 3 / 8 0 0');

test.each([
  ['demand-list-4.csv', THREE_HOSTS],
  ['sndlib.xml', rowsOf('0 1.5 / 4.5 0')],
  ['matrix.npy', rowsOf('0 1 2 3 / 4 5 6 7 / 8 9 10 11 / 12 13 14 15')],
])('%s', async (name, rows) => {
  const info = await infoOfFile(fixture(`kinds/${name}`));
  expect(info).toMatchObject({ format: 'matrix', warnings: [] });
  expectMatrix(info, rows);
});

const xmlDemand = ([source, target, value]) =>
  `<demand id="x"><source>${source}</source><target>${target}</target><demandValue>${value}</demandValue></demand>`;
const xml = (nodes, ...demands) =>
  `<?xml version="1.0" encoding="ISO-8859-1"?>\n<network xmlns="http://sndlib.zib.de/network">${nodes}<demands>${demands.map(xmlDemand).join('')}</demands></network>`;
const NODES = `<networkStructure><nodes><node id="Ulm"/><node id="Kiel"/><node id="R&amp;D"/></nodes>
  <links><link id="L1"><source>Ulm</source><target>Kiel</target></link></links></networkStructure>`;
const NATIVE = `?SNDlib native format; type: network; version: 1.0
# network three
NODES (
  Ulm ( 9.99 48.40 )
  Kiel ( 10.12 54.34 )
  Bonn
)
LINKS (
  L1 ( Ulm Kiel ) 0.00 0.00 0.00 0.00 ( 40.00 3290.00 )
)
DEMANDS (
  D1 ( Bonn Ulm ) 1 8.00 UNLIMITED
  D2 ( Ulm Kiel ) 1 5.00 UNLIMITED
  D3 ( Kiel Bonn ) 1 3.00 UNLIMITED
  D4 ( Ulm Bonn ) 1 1.000 UNLIMITED
)
ADMISSIBLE_PATHS (
)`;

describe('a list of demands', () => {
  test.each([
    [
      'with names, and a pair that comes twice',
      'Source;Target;Traffic (Mbps)\nUlm;Kiel;2,5\nkiel;Bonn;3\nBonn;Ulm;8\nUlm;Bonn;1\nUlm;Kiel;2,5\nTotal;;17',
    ],
    ['with further columns', 'id,demand,dst,src,priority\n1,8,0,2,hi\n2,5,1,0,lo\n3,3,2,1,lo\n4,1,2,0,lo'],
    ['in bytes', 'src dst bytes\n2 0 800\n0 1 500\n1 2 300\n0 2 100'],
    [
      "as SNDlib's XML, in the order of its nodes",
      xml(
        NODES,
        ['R&amp;D', 'Ulm', 8],
        ['Ulm', 'Kiel', 5],
        ['Kiel', 'R&amp;D', 3],
        ['Ulm', 'R&amp;D', '1e0'],
      ),
    ],
    ["in SNDlib's native format", NATIVE],
  ])('%s', async (_, text) => expectMatrix(await infoOf(text), THREE_HOSTS));

  test('takes a host map by its names', async () => {
    const info = await infoOf(NATIVE, { hostMap: saved('Ulm,2\nKiel,1\nBonn,0'), ports: 3 });
    expectMatrix(info, rowsOf('0 0 8 / 3 0 0 / 1 5 0'));
    await expect(infoOf(NATIVE, { hostMap: saved('Ulm,2') })).rejects.toThrow('no port to host "kiel"');
  });

  test.each([
    ['src,dst,demand\n0,1,-2', 'line 2: demand "-2" is negative'],
    ['src,dst,demand\n0,1,2\n1,,2', 'line 3: dst is missing'],
    ['src,dst,demand\n', 'has no demands'],
    [
      `src,dst,demand\n${Array.from({ length: 1024 }, (_, k) => `h${k},hub,1`).join('\n')}`,
      'limit of 1,024 hosts',
    ],
    [xml('', ['a', 'b', 1], ['b', 'a', 'many']), 'demand 2: "many" is not a number'],
    [xml('', ['a', 'b', 1]).slice(0, -20), 'is cut off'],
    [NATIVE.replace('D2 ( Ulm Kiel )', 'D2 Ulm Kiel'), 'line 13: a demand is written as'],
  ])('is refused with its cause, %#', async (text, message) => {
    await expect(infoOf(text)).rejects.toThrow(message);
  });
});

describe('a NumPy array', () => {
  /** After the description of the format in numpy.lib.format. */
  function npy(descr, shape, values, { fortran = 'False', version = 1 } = {}) {
    const header = Buffer.from(`{'descr': '${descr}', 'fortran_order': ${fortran}, 'shape': (${shape}), }\n`);
    const length = Buffer.alloc(2 * version);
    length.writeUint16LE(header.length);
    const Typed =
      { f4: Float32Array, f8: Float64Array, i2: Int16Array, i8: BigInt64Array }[descr.slice(1)] ?? Uint8Array;
    const data = Buffer.from(Typed.from(values, Typed === BigInt64Array ? BigInt : Number).buffer);
    if (descr[0] === '>') data.swap16();
    return Buffer.concat([
      Buffer.from('\x93NUMPY', 'latin1'),
      Buffer.from([version, 0]),
      length,
      header,
      data,
    ]);
  }
  const entries = THREE_HOSTS.flat();
  const halves = [
    entries.map((entry, at) => (at < 4 ? entry : 0)),
    entries.map((entry, at) => (at < 4 ? 0 : entry)),
  ];
  const byColumn = [0, 1, 2].flatMap((column) => THREE_HOSTS.map((row) => row[column]));

  test.each([
    ['of whole numbers', npy('<i8', '3, 3', entries), 1],
    ['with the high byte first, in version 2', npy('>i2', '3, 3', entries, { version: 2 }), 1],
    ['stored by columns', npy('<f4', '3, 3', byColumn, { fortran: 'True' }), 1],
    ['that is a series', npy('<f8', '2, 3, 3', halves.flat()), 2],
    ['with a matrix a row', npy('|u1', '2, 9', halves.flat()), 2],
  ])('%s', async (_, bytes, records) => {
    const info = await infoOf(bytes);
    expect(info.records).toBe(records);
    expectMatrix(info, THREE_HOSTS);
  });

  test.each([
    [npy('|O', '3, 3', entries), /astype\(float\)/],
    [npy('<f8', '9,', entries), /shape \(9\); traffic matrices are n × n/],
    [npy('<f8', '3, 3', entries.slice(1)), /is cut off at byte/],
    [npy('<f8', '2, 2', [0, 1, Number.NaN, 0]), /byte \d+: an entry "nan"/],
    [npy('<f8', '99999, 100, 100', []), /past the limit of 20,000,000 entries/],
  ])('is refused with its cause, %#', async (bytes, message) => {
    await expect(infoOf(bytes)).rejects.toThrow(message);
  });
});
