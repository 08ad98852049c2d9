import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { run, simulate } from '../../src/commands/library.js';
import { lineChart } from '../../src/views/report/line-chart.js';
import { runPage } from '../../src/views/report/result-pages.js';

function open(run) {
  const source = runPage(run, 'xbarctl simulate');
  expect(source).not.toMatch(/NaN|undefined|Infinity/);
  const { document } = parseHTML(source);
  const all = (selector) => [...document.querySelectorAll(selector)];
  return { all, charts: all('figure').map(({ id }) => id), text: document.body.textContent };
}

test('the shading follows the phases', async () => {
  const { all } = open(await simulate({ ports: 3, load: 0.5, phases: '100,30,90', slots: 200 }));
  const bands = all('#queue .wide [aria-label=rect] rect');
  const widths = bands.map((band) => Number(band.getAttribute('width')));
  const perSlot = widths.reduce((sum, width) => sum + width) / 200;
  expect(bands.map(({ textContent }, index) => [textContent, Math.round(widths[index] / perSlot)])).toEqual([
    ['start-up', 30],
    ['round-robin', 70],
    ['normal clearing', 20],
    ['backlog clearing', 10],
    ['round-robin', 70],
  ]);
});

test('a run of many periods gets a close-up', async () => {
  const { charts, all } = open(await simulate({ ports: 3, load: 0.5, phases: '100,30,90', slots: 6000 }));
  expect(charts).toContain('queue-peak');
  expect(all('#queue .wide [aria-label=rect] rect')).toEqual([]);
});

test('the heat map has inputs as rows', async () => {
  const run = await simulate({ ports: 3, policy: 'islip', traffic: 'diagonal', slots: 500 });
  const cells = open(run).all('#voq-served .wide [aria-label=cell] rect');
  const cell = (name) => cells.find(({ textContent }) => textContent.startsWith(name));
  expect(cell('0 → 1').textContent).toBe(`0 → 1: ${run.voqs.served[0][1]}`);
  expect(cell('1 → 0').textContent).toBe('1 → 0: 0');
  expect(cell('0 → 1').getAttribute('y')).toBe(cell('0 → 2').getAttribute('y'));
});

test('a device run shows its FIFO, its link and its failure', async () => {
  const { charts, all } = open({
    ...(await simulate({ slots: 2000 })),
    link: { baud: 1e6, bytesSent: 9000, bytesReceived: 800, retransmits: 1, utilization: 0.5 },
    device: {
      name: 'COM7',
      clockHz: 12e6,
      slotRate: 25_000,
      cycles: 1e6,
      underruns: 2,
      underrunsAt: [{ slot: 1500 }],
      fifoWords: 256,
      slowClockHz: null,
      checks: ['departures'],
    },
    deviceSeries: { slot: [0, 1000, 2000], fifoLevel: [256, 90, 0], linkUse: [1, 0.5, 0] },
    failure: 'lost <the device>',
  });
  expect(charts).toEqual(expect.arrayContaining(['fifo-level', 'link-use']));
  expect(all('[role=alert]')[0].textContent).toBe('The run failed: lost <the device>');
  expect(
    all('dd')
      .slice(0, 3)
      .map(({ firstChild }) => firstChild.textContent),
  ).toEqual(['COM7', 'failed', '25,000']);
  for (const chart of ['queue', 'fifo-level']) {
    expect(all(`#${chart} .wide title`).map(({ textContent }) => textContent)).toContain(
      'underrun before slot 1500',
    );
  }
});

test('an unstable run shows no means', async () => {
  const { all } = open(await simulate({ policy: 'pim', iterations: 1, load: 0.95, slots: 3000 }));
  expect(all('dd')[0].textContent).toMatch(/^unstable/);
});

test('a run in which no cell left still has a page', async () => {
  const { charts, text } = open(await simulate({ slots: 1 }));
  expect(charts).not.toContain('delay');
  expect(text).toContain('no cell has left');
});

test('the bound is drawn only where the theorem covers the run', async () => {
  const drawn = async (options) =>
    open(await simulate({ ...options, slots: 20_000 })).text.includes('proven');
  expect(await drawn({ constants: 'proof' })).toBe(true);
  expect(await drawn({})).toBe(false);
  expect(await drawn({ constants: 'proof', traffic: 'bursty' })).toBe(false);
  expect(await drawn({ constants: 'proof', lag: 5 })).toBe(false);
});

test('every warning is on the page', async () => {
  const { all } = open(await simulate({ policy: 'islip', lineRate: 1e9, slots: 500 }));
  expect(all('.warning').map(({ textContent }) => textContent)).toEqual([
    'Warning: --line-rate does nothing without --trace',
  ]);
});

test('series with the same values differ in marker and in dashes', () => {
  const samples = [1, 2].map((x) => ({ x, y: x }));
  const lines = ['a', 'b', 'c'].map((label) => ({ label, color: 'black', samples }));
  const { document } = parseHTML(lineChart({ name: '', title: '', caption: '', lines, x: {}, y: {} }).svg);
  const dashes = [...document.querySelectorAll('[aria-label=line]')].map((line) =>
    line.getAttribute('stroke-dasharray'),
  );
  const markers = [...document.querySelectorAll('title')].map(({ parentNode }) =>
    parentNode.getAttribute('d'),
  );
  expect([new Set(dashes).size, new Set(markers).size]).toEqual([3, 3]);
});

test('the verdict and the tiles agree with the warnings', async () => {
  const job = { ports: 2, source: 'packets', policy: 'batch', snapshots: true, bufferCells: 16, slots: 2000 };
  const tilesOf = ({ all }, selector) =>
    Object.fromEntries(
      all(selector).map((tile) => [tile.firstChild.textContent, tile.lastChild.textContent]),
    );

  const clean = open(await run({ ports: 2, policy: 'islip', slots: 200 }));
  expect([tilesOf(clean, 'dl > div').Verdict, tilesOf(clean, 'dl > .warning')]).toEqual([
    'passedagreed with the host on every departure and every queue',
    {},
  ]);

  const result = await run(job);
  const dropped = result.frames.dropped.toLocaleString('en-US');
  expect(result.warnings).toContainEqual(expect.stringMatching(`^${dropped} of .* frames were dropped`));
  expect(tilesOf(open(result), 'dl > .warning')).toMatchObject({
    Verdict: expect.stringMatching(`^passed, with \\d warning.*the run had ${dropped} dropped frames`),
    'Frames out': expect.stringContaining(`${dropped} dropped`),
  });
});
