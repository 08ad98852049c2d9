import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { HttpResponse, http } from 'msw';
import { setupServer } from 'msw/node';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { describeTrace } from '../../src/traffic/traces/index.js';
import { scratch } from '../support/cli.js';
import { fixture, infoOfFile, saved } from './support/traces.js';

const ORIGIN = 'https://traces.test';
const TRACE = `${ORIGIN}/racks.pcap`;
const capture = readFileSync(fixture('racks.pcap'));
const sha256 = createHash('sha256').update(capture).digest('hex');
const server = setupServer();

beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
beforeEach(() => void vi.stubEnv('XBARCTL_CACHE', scratch()));
afterEach(() => server.resetHandlers());
afterAll(() => server.close());

/** Answers each request with the next reply, and then keeps to the last. Returns the requests' headers. */
function serve(...replies) {
  const requests = [];
  server.use(
    http.get(TRACE, ({ request }) => {
      requests.push(Object.fromEntries(request.headers));
      return replies[Math.min(requests.length, replies.length) - 1](request);
    }),
  );
  return requests;
}

/** A file server that honours ranges, and drops the connection after `cutAfter` bytes. */
const file =
  ({ bytes = capture, etag = '"1"', ranges = true, cutAfter } = {}) =>
  (request) => {
    const from = ranges ? Number(/\d+/.exec(request.headers.get('range'))?.[0] ?? 0) : 0;
    const headers = { etag, 'content-length': `${bytes.length - from}` };
    if (from > 0) headers['content-range'] = `bytes ${from}-${bytes.length - 1}/${bytes.length}`;
    const body = new ReadableStream({
      async start(controller) {
        controller.enqueue(bytes.subarray(from, cutAfter && from + cutAfter));
        await sleep(1);
        controller.close();
      },
    });
    return new HttpResponse(body, { status: from > 0 ? 206 : 200, headers });
  };
const status = (code) => () => new HttpResponse(null, { status: code, headers: { 'retry-after': '0' } });
const rangesOf = (requests) => requests.map(({ range }) => range);

test('a URL is followed through redirects, with progress, and then comes from the cache', async () => {
  const requests = serve(file());
  server.use(http.get(`${ORIGIN}/latest`, () => HttpResponse.redirect(TRACE)));
  const progress = vi.fn();
  const info = await describeTrace({ trace: `${ORIGIN}/latest` }, { progress });
  expect(info).toEqual(await describeTrace({ trace: fixture('racks.pcap') }));
  expect(progress).toHaveBeenNthCalledWith(1, capture.length, capture.length);
  expect(await describeTrace({ trace: `${ORIGIN}/latest` })).toEqual(info);
  expect(requests).toHaveLength(1);
});

test('a network error and a busy server are tried again', async () => {
  serve(() => HttpResponse.error(), status(503), status(429), file());
  const { records, warnings } = await infoOfFile(TRACE, { sha256 });
  expect([records, warnings.length]).toEqual([2000, 3]);
});

test('a broken download resumes for as long as it gains bytes', async () => {
  const requests = serve(file({ cutAfter: 25_000 }));
  expect((await infoOfFile(TRACE, { sha256 })).records).toBe(2000);
  expect(rangesOf(requests)).toEqual([
    undefined,
    'bytes=25000-',
    'bytes=50000-',
    'bytes=75000-',
    'bytes=100000-',
  ]);
});

test('a download that was given up resumes in the next run', async () => {
  serve(file({ cutAfter: 1000 }), status(500));
  await expect(infoOfFile(TRACE)).rejects.toThrow(/cannot download .*answered 500.*after 4 attempts/);
  const requests = serve(file());
  expect((await infoOfFile(TRACE, { sha256 })).records).toBe(2000);
  expect(rangesOf(requests)).toEqual(['bytes=1000-']);
});

const older = file({ bytes: Buffer.alloc(capture.length), etag: '"0"', cutAfter: 1000 });
test.each([
  ['ignores ranges', [file({ cutAfter: 1000 }), file({ ranges: false })]],
  ['has changed the file', [older, file()]],
  ['refuses the range', [older, status(416), file()]],
])('a download starts again if the server %s', async (_, replies) => {
  serve(...replies);
  expect((await infoOfFile(TRACE, { sha256 })).records).toBe(2000);
});

test('two runs can download one URL at once', async () => {
  serve(file({ cutAfter: 60_000 }));
  const both = await Promise.all([infoOfFile(TRACE, { sha256 }), infoOfFile(TRACE, { sha256 })]);
  expect(both.map(({ records }) => records)).toEqual([2000, 2000]);
});

test('a wrong checksum is refused, and the file is not kept', async () => {
  serve(file({ bytes: capture.subarray(0, 24) }), file());
  await expect(infoOfFile(TRACE, { sha256 })).rejects.toThrow(/has the SHA-256 [\da-f]{64}, not the one/);
  expect((await infoOfFile(TRACE)).records).toBe(2000);
});

test('a cached copy with another checksum is fetched again', async () => {
  serve(file({ bytes: capture.subarray(0, 24) }), file());
  expect((await infoOfFile(TRACE)).records).toBe(0);
  expect((await infoOfFile(TRACE, { sha256: sha256.toUpperCase() })).records).toBe(2000);
});

test('a local file is checked too', async () => {
  await expect(infoOfFile(fixture('racks.pcap'), { sha256: '0'.repeat(64) })).rejects.toThrow(sha256);
});

test('so is gzip with other bytes after it', async () => {
  const padded = saved(Buffer.concat([gzipSync(capture), Buffer.alloc(2e6)]));
  expect((await infoOfFile(padded)).records).toBe(2000);
  await expect(infoOfFile(padded, { sha256 })).rejects.toThrow('not the one given by --sha256');
});

test('a refusal is final, and its message has no password or query', async () => {
  const requests = serve(status(403));
  const { message } = await infoOfFile('https://me:p%40ss@traces.test/racks.pcap?key=1').catch(
    (error) => error,
  );
  expect(message).toBe(`cannot download ${TRACE}: the server answered 403 Forbidden`);
  expect(requests).toMatchObject([{ authorization: `Basic ${btoa('me:p@ss')}` }]);
});
