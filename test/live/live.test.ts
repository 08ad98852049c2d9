import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { get } from 'node:http';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { statusOf } from '../../src/commands/status.js';
import { liveBlocks } from '../../src/views/live/blocks.js';
import { History } from '../../src/views/live/history.js';
import { metricsOf } from '../../src/views/live/metrics.js';
import { openBrowser } from '../support/browser.js';
import { scratch, start, xbarctl, xbarctlJson } from '../support/cli.js';
import { IS_SHORT } from '../support/length.js';
import { missing } from '../support/tools.js';

const JOB = ['run', '--ports', 4, '--source', 'onboard', '--slot-rate', '20kHz'];
const PATIENCE = { timeout: 120_000, interval: 100 };

async function startLive(...more) {
  const run = start([...JOB, '--live', '--json', ...more]);
  onTestFinished(() => run.child.kill('SIGKILL'));
  const url = await vi.waitUntil(() => /http:\/\/127\.0\.0\.1:\d+\//.exec(run.output.stderr)?.[0], PATIENCE);
  return { ...run, url };
}

test.skipIf(missing('chromium'))('the page follows a run to its end, and asks no other host', async () => {
  const page = await (await openBrowser()).newPage();
  page.setDefaultTimeout(PATIENCE.timeout);
  const { url, child, done } = await startLive('--duration', 'forever');
  const [requests, complaints] = [[], []];
  page.on('request', (request) => requests.push(request.url()));
  page.on('console', (message) => complaints.push(message.text()));
  await page.goto(url);

  const slotShown = async () =>
    Number.parseInt((await page.locator('dd').first().innerText()).replaceAll(',', ''), 10);
  const first = await slotShown();
  await vi.waitUntil(async () => (await slotShown()) > first, PATIENCE);
  const shown = await page.evaluate(() => ({
    charts: [...document.querySelectorAll('figure')].map(({ id }) => id),
    voqs: document.querySelectorAll('#voq-queue .wide [aria-label=cell] rect').length,
    text: document.querySelector('main').textContent,
  }));
  expect(shown).toMatchObject({ charts: ['queue', 'throughput', 'fifo-level', 'voq-queue'], voqs: 16 });
  expect(shown.text).toMatch(/in (round-robin|\w+ clearing).*Underruns0FIFO/s);
  expect(shown.text).not.toMatch(/NaN|undefined/);
  expect(complaints).toEqual([]);

  child.kill('SIGINT');
  await page.getByText('The run has ended.').waitFor();
  expect((await done).code).toBe(0);
  expect(requests.filter((request) => !request.startsWith(url))).toEqual([]);
});

test('the page is read-only, and only for this machine by its own name', async () => {
  const { url } = await startLive('--duration', 'forever');
  expect((await fetch(url, { method: 'POST' })).status).toBe(405);
  const [renamed] = await once(get(url, { headers: { host: 'elsewhere.example' } }), 'response');
  expect(renamed.resume().statusCode).toBe(403);
});

test.skipIf(IS_SHORT)('a browser that never reads changes nothing in the run', async () => {
  const { url, done } = await startLive('--slots', '60k');
  const stalled = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
  onTestFinished(() => stalled.destroy());
  stalled.pause().write('GET / HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n'.repeat(50));
  expect(JSON.parse((await done).stdout)).toEqual(await xbarctlJson(...JOB, '--slots', '60k'));
});

test('it answers HEAD, a query and a crowd, and gives the status as JSON and as metrics', async () => {
  const { url } = await startLive('--duration', 'forever');
  const status = await vi.waitFor(async () => {
    const answer = await (await fetch(`${url}status.json`)).json();
    expect(answer.served).toBeGreaterThan(0);
    return answer;
  }, PATIENCE);
  expect(status).toMatchObject({ state: 'running', underruns: 0, queued: status.arrived - status.served });

  const metrics = await (await fetch(`${url}metrics`)).text();
  expect(metrics).toMatch(/^(# HELP (xbarctl_\w+) .+\n# TYPE \2 (counter|gauge)\n\2 [\d.]+\n)+$/);
  expect(Number(/^xbarctl_served_total (\d+)/m.exec(metrics)[1])).toBeGreaterThanOrEqual(status.served);

  expect((await fetch(url, { method: 'HEAD' })).status).toBe(200);
  expect((await fetch(`${url}elsewhere`)).status).toBe(404);
  const crowd = await Promise.all(Array.from({ length: 40 }, async () => (await fetch(`${url}?x=1`)).text()));
  expect(crowd.every((text) => text.includes('Running.'))).toBe(true);
  expect(new Set(crowd).size).toBeLessThan(20);
});

test('--live-port is the port, and one that is in use is refused before any file is touched', async () => {
  const holder = createServer().listen(0, '127.0.0.1');
  await once(holder, 'listening');
  const { port } = holder.address();
  const folder = scratch();
  const refused = await xbarctl(...JOB, '--live-port', port, '--status', join(folder, 'status.jsonl'));
  holder.close();
  expect([refused.code, refused.stderr, readdirSync(folder)]).toEqual([
    2,
    `error: cannot serve the live page on port ${port}: it is in use\n`,
    [],
  ]);
  expect((await xbarctl(...JOB, '--live-port', port)).stderr).toContain(`http://127.0.0.1:${port}/`);
});

const VIEW = {
  ports: 2,
  slot: 0,
  lengths: Int32Array.of(0, 0, 0, 0),
  served: 0,
  fifoLevel: 9,
  fifoWords: 16,
  underruns: 0,
};

test('the history covers a long run in few samples, and keeps its extremes', () => {
  const history = new History();
  for (let slot = 1; slot <= 1e6; slot++) {
    history.add({
      ...VIEW,
      slot,
      ...(slot === 1234 && { lengths: Int32Array.of(70, 7, 0, 0), fifoLevel: 0 }),
    });
  }
  const { samples } = history;
  expect(samples.length).toBeLessThanOrEqual(400);
  expect(samples[0]).toMatchObject({ queue: 77, fifoLevel: 0 });
  expect(samples.at(-1)).toMatchObject({ slot: 1e6, queue: 0, fifoLevel: 9 });
  expect(Math.max(...samples.map(({ slot }, k) => slot - (samples[k - 1]?.slot ?? 0)))).toBeLessThan(
    1e6 / 200,
  );
});

test('the page and the metrics show each kind of trouble', () => {
  const frames = {
    heldAtStart: 0,
    in: 3020,
    copies: 0,
    out: 360,
    dropped: 2660,
    held: 0,
    droppedBy: { bufferFull: 2660 },
  };
  const view = {
    ...VIEW,
    slot: 9,
    underruns: 118_561,
    coastedSlots: 5,
    reconnects: 1,
    frames,
    lost: 'lost <it>',
  };
  const history = new History();
  for (const look of [VIEW, view]) history.add(look);
  const status = statusOf(view);
  const { source } = liveBlocks({ history, latest: { view, status } });
  expect(source).toContain('2,660 dropped frames, 1 reconnection, 118,561 underruns, 5 coasted slots');
  expect(source).toMatch(/lost &#60;it&#62;.*Reconnecting\..*id="dropped"/s);
  expect(source.match(/<div class="warning">/g)).toHaveLength(4);
  expect(metricsOf(status)).toMatch(
    /^xbarctl_up 0$.*^xbarctl_frames_dropped_total\{cause="bufferFull"\} 2660$/ms,
  );
});
