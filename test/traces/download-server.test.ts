import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { scratch, start } from '../support/cli.js';
import { fixture, infoOfFile } from './support/traces.js';

const capture = readFileSync(fixture('racks.pcap'));
const sha256Of = (bytes) => createHash('sha256').update(bytes).digest('hex');

beforeEach(() => {
  vi.stubEnv('XBARCTL_CACHE', scratch());
  for (const name of ['http_proxy', 'https_proxy', 'no_proxy']) {
    vi.stubEnv(name, undefined);
    vi.stubEnv(name.toUpperCase(), undefined);
  }
});

/** A server on the loopback interface, which gives each request the next reply and then keeps to the last. */
async function serve(...replies) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    replies[Math.min(requests.length, replies.length) - 1](response, request);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const host = `127.0.0.1:${server.address().port}`;
  return { server, host, url: `http://${host}/trace`, requests };
}

const reply =
  (status, body, headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end(body);
const good = reply(200, capture);

test.each([
  ['202', reply(202, 'queued', { 'retry-after': '0' }), 4, /answered 202 Accepted, after 4 attempts/],
  ['204', reply(204), 1, /answered 204 No Content/],
  ['an empty 200', reply(200), 1, /is empty/],
  ['a login page', reply(200, '\n<!DOCTYPE html><form>'), 1, /is a web page, such as a login page/],
  ['an error in JSON', reply(200, '{"error":"log in"}'), 1, /is JSON or XML/],
])('%s is refused, and not cached', async (_, bad, attempts, message) => {
  const { url } = await serve(...Array(attempts).fill(bad), good);
  await expect(infoOfFile(url)).rejects.toThrow(message);
  expect((await infoOfFile(url)).records).toBe(2000);
});

test('a login page that is already in the cache is replaced', async () => {
  const { url } = await serve(good);
  await infoOfFile(url);
  const folder = join(process.env.XBARCTL_CACHE, 'traces');
  writeFileSync(join(folder, readdirSync(folder)[0], 'complete'), '<html>Log in');
  expect((await infoOfFile(url)).records).toBe(2000);
});

test.each([
  ['no validator', {}],
  ['a weak ETag', { etag: 'W/"1"' }],
])('a broken download with %s starts again', async (_, headers) => {
  const older = (response) => {
    response.writeHead(200, { ...headers, 'content-length': capture.length });
    response.write(Buffer.alloc(1000), () => response.socket.end());
  };
  const { url, requests } = await serve(older, reply(200, capture, headers));
  expect((await infoOfFile(url)).records).toBe(2000);
  expect(requests.map((request) => request.headers.range)).toEqual([undefined, undefined]);
});

test("Retry-After may be a date, by the server's clock", async () => {
  const dates = { date: 'Sun, 06 Nov 1994 08:49:37 GMT', 'retry-after': 'Sun, 06 Nov 1994 08:49:38 GMT' };
  const { url } = await serve(reply(503, '', dates), good);
  expect((await infoOfFile(url)).warnings).toEqual([expect.stringContaining('trying again in 1 s')]);
});

test('with Content-Encoding: gzip, the checksum may be of the file with it or without', async () => {
  const packed = gzipSync(capture);
  const { url, requests } = await serve(reply(200, packed, { 'content-encoding': 'gzip' }));
  for (const bytes of [packed, packed, capture, capture]) {
    expect((await infoOfFile(url, { sha256: sha256Of(bytes) })).records).toBe(2000);
  }
  expect(requests).toHaveLength(2);
  await expect(infoOfFile(url, { sha256: sha256Of('other') })).rejects.toThrow('not the one given');
});

test('HTTP_PROXY is used, quietly, unless NO_PROXY names the host', async () => {
  const [origin, proxy] = await Promise.all([serve(good), serve(good)]);
  vi.stubEnv('HTTP_PROXY', proxy.host);
  expect(await start(['trace', 'info', origin.url]).done).toMatchObject({ code: 0, stderr: '' });
  expect([origin.requests.length, proxy.requests.map(({ url }) => url)]).toEqual([0, [origin.url]]);
  vi.stubEnv('NO_PROXY', '127.0.0.1');
  await infoOfFile(`${origin.url}2`);
  expect([origin.requests.length, proxy.requests.length]).toEqual([1, 1]);
});

test('no_proxy may name a port, and holds after a redirect', async () => {
  const [first, last] = await Promise.all([serve(good), serve(good)]);
  const proxy = await serve(reply(302, '', { location: last.url }));
  vi.stubEnv('http_proxy', proxy.host);
  vi.stubEnv('no_proxy', `.example.com, 27.0.0.1 ${last.host}`);
  expect((await infoOfFile(first.url)).records).toBe(2000);
  expect([first, proxy, last].map(({ requests }) => requests.length)).toEqual([0, 1, 1]);
});

test('https_proxy is asked for a tunnel', async () => {
  const [origin, proxy] = await Promise.all([serve(good), serve(good)]);
  const tunnels = new Set();
  proxy.server.on('connect', ({ url }, socket) => {
    tunnels.add(url);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  vi.stubEnv('https_proxy', `http://${proxy.host}`);
  await expect(infoOfFile(`https://${origin.host}/trace`)).rejects.toThrow(/cannot download .*403/);
  expect([...tunnels]).toEqual([origin.host]);
});

test('a proxy of another kind is refused by its name', async () => {
  const { url, host } = await serve(good);
  vi.stubEnv('http_proxy', `socks5://${host}`);
  await expect(infoOfFile(url)).rejects.toThrow('$http_proxy must be an HTTP proxy');
});
