import { describe, expect, test } from 'vitest';
import { FlowSizes } from '../../src/traffic/traces/generators/flow-sizes.js';
import { fixtureText, infoOf, play, tally } from './support/traces.js';

const voqOf = ([, input, output]) => `${input}>${output}`;
const ratesOf = async (text, options) => (await infoOf(text, { load: 1, ...options })).heatMap.rates;

describe('a flow-size CDF', () => {
  test.each([1, 64, 1000, 1e6])(
    'has the mean that summing its quantiles gives, in cells of %s bytes',
    (cellBytes) => {
      const sizes = new FlowSizes([100, 100, 128, 1500, 20_000], [0.1, 0.3, 0.5, 0.9, 1]);
      const steps = 200_000;
      let cells = 0;
      for (let step = 0; step < steps; step++) {
        cells += Math.ceil(sizes.quantile((step + 0.5) / steps) / cellBytes);
      }
      expect(sizes.meanCells(cellBytes) / (cells / steps)).toBeCloseTo(1, 4);
    },
  );

  test.each([
    '0 0\n100 0.5\n300 1',
    'bytes,percent\n0,0%\n100,50%\n300,100%',
    '125\n0 0\n100 50\n300 100',
    'CDF;Note;Flow size\n0;a;0\n0,5;b;100\n1;c;300',
    'Flow size CDF\n0 0\n100 0.5\n300 1',
  ])('%j has a mean of 125 bytes', async (text) => {
    expect(await infoOf(text)).toMatchObject({
      format: 'cdf',
      records: 3,
      meanFlowBytes: 125,
      slots: null,
    });
  });

  test('warns if its heading gives another unit', async () => {
    expect((await infoOf('size_kb,cdf\n0,0\n1,0.5\n2,1')).warnings).toEqual([
      expect.stringContaining('says "kb"'),
    ]);
  });

  test('warns of a run that is too short for its flows', async () => {
    const { warnings } = await play('0 0\n12800 1', { slots: 100 });
    expect(warnings).toEqual([expect.stringMatching(/average 101 cells.*--slots 10000 /)]);
  });

  test('offers the load on every port', async () => {
    const { cells, endless } = await play('0 0\n640 1', { ports: 4, load: 0.6, slots: 50_000 });
    expect(endless).toBe(true);
    const counts = [1, 2].flatMap((side) => Object.values(tally(cells, (cell) => cell[side])));
    expect(counts).toHaveLength(8);
    for (const count of counts) expect(Math.abs(count / 30_000 - 1)).toBeLessThan(0.06); // four sigma
  });

  test('starts flows as a Poisson process, whose counts have their mean as their variance', async () => {
    const { cells } = await play('0 0\n64 1', { load: 0.01, slots: 500_000 });
    const counts = Object.values(tally(cells, ([slot]) => Math.floor(slot / 250)));
    const variance = counts.reduce((sum, count) => sum + (count - 20) ** 2, 0) / 2000;
    expect(Math.abs(variance / 20 - 1)).toBeLessThan(0.13); // four sigma
  });
});

describe('a traffic matrix', () => {
  test('gives each VOQ Bernoulli arrivals at its share of the load', async () => {
    const slots = 40_000;
    const { cells, endless } = await play('8 1\n0 2', { load: 0.9, slots });
    const counts = tally(cells, voqOf);
    expect(endless).toBe(true);
    expect(new Set(cells.map(String)).size).toBe(cells.length);
    expect(counts['1>0']).toBeUndefined();
    for (const [voq, rate] of Object.entries({ '0>0': 0.8, '0>1': 0.1, '1>1': 0.2 })) {
      expect(Math.abs(counts[voq] - rate * slots)).toBeLessThan(4 * Math.sqrt(slots * rate * (1 - rate)));
    }
  });

  test.each([
    ['one a line', '0 5 0 0\n0 0 5 0', 'matrix-series'],
    ['stacked', '0 5\n0 0\n\n0 0\n5 0', 'matrix'],
  ])('in a series, %s, plays for --matrix-slots', async (_, text, traceFormat) => {
    const { cells, endless } = await play(text, { load: 1, matrixSlots: 2, traceFormat });
    expect(endless).toBe(false);
    expect(cells).toEqual([
      [0, 0, 1],
      [1, 0, 1],
      [2, 1, 0],
      [3, 1, 0],
    ]);
  });

  test('one a line is found even when the rows would also stack', async () => {
    const info = await infoOf('1 2 3 4 5 6 7 8 9\n'.repeat(18));
    expect(info).toMatchObject({ format: 'matrix-series', records: 18, ports: 3 });
  });

  test.each([',a,b,c\na,0,4,0\nb,0,0,2\nc,1,0,0', ',0,1,2\n0,0,4,0\n1,0,0,2\n2,1,0,0'])(
    'may be labelled: %j',
    async (text) => {
      expect(await ratesOf(text)).toEqual([
        [0, 1, 0],
        [0, 0, 0.5],
        [0.25, 0, 0],
      ]);
    },
  );
});

test.each(['flow-sizes.txt', 'matrix.csv'])('%s repeats with its seed, and only then', async (name) => {
  const cellsWith = async (seed) => (await play(fixtureText(name), { seed, slots: 500 })).cells;
  expect(await cellsWith(3)).toEqual(await cellsWith(3));
  expect(await cellsWith(3)).not.toEqual(await cellsWith(4));
});

test.each([
  ['0 0\n100 0.6\n200 0.5\n300 1', 'line 3: a CDF cannot fall'],
  ['0\n100 0.5\n200 0.7\n300 1', 'line 1: a CDF has two columns'],
  ['0 0\n100 0.5\n50 1', 'line 3: sizes in a CDF must rise'],
  ['0 0\n100 0.5\n200 0.9', 'line 3: a CDF must end at 1 or at 100, not at 0.9'],
  ['1,2,3\n4,,6\n7,8,9', 'line 2: an entry is missing'],
  ['NaN,2,3\n4,5,6\n7,8,9', 'line 1: an entry "NaN" is not a number'],
  ['1,2,3\n4,5\n7,8,9', 'line 2: the row has 2 entries, and the first has 3'],
  ['1 2 3 4 5 6 7\n'.repeat(3), '3 rows of 7 numbers, which do not make square matrices'],
  ['0 0 0\n'.repeat(3), 'every entry is 0'],
])('%j is refused with its cause', async (text, message) => {
  await expect(infoOf(text)).rejects.toThrow(message);
});
