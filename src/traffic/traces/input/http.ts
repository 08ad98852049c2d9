import { createHash } from 'node:crypto';
import { unescape as percentDecode } from 'node:querystring';
import { Agent, type Dispatcher, Pool, ProxyAgent } from 'undici';
import { InputError, messageOf } from '../../../support/errors.js';
import { printable } from '../wording.js';
import { publicName } from './url.js';

const STALL_MS = 30_000;
const LONGEST_WAIT_MS = 60_000;
/** OK, the same from a proxy, and a part. The other 2xx answers hold no file. */
const WITH_FILE = [200, 203, 206];
/** Accepted but not ready, timed out, and too many requests. */
const TRY_LATER = [202, 408, 429];
const RANGE_NOT_SATISFIABLE = 416;

/** Stands in for `Content-Encoding: gzip`, which would make fetch unpack the body before it can be checked. */
const GZIPPED_HEADER = 'x-xbarctl-gzipped';

/** A failure that another attempt may get past. */
export class Interrupted extends Error {
  constructor(
    message: string,
    readonly retryAfterMs?: number,
  ) {
    super(printable(message));
  }
}

export interface Reply {
  /** Changes when the file on the server does. Absent if the server gives no sure sign of that. */
  version?: string;
  /** The server calls its gzip a `Content-Encoding`, so it may or may not be part of the file. */
  gzipped: boolean;
  /** The offset in the file at which `body` starts. */
  start: number;
  total?: number;
  body: AsyncIterable<Uint8Array>;
  cancel(): void;
}

/** Asks for a file from byte `from` on, following redirects. The server may send all of it instead. */
export async function request(url: string, from: number): Promise<Reply> {
  const dispatcher = createDispatcher();
  const abort = new AbortController();
  const stall = setTimeout(() => abort.abort(new Error(`no answer for ${STALL_MS / 1000} s`)), STALL_MS);
  const cancel = (): void => {
    clearTimeout(stall);
    abort.abort();
    dispatcher.destroy().catch(() => {});
  };
  const response = await send(url, from, { dispatcher, signal: abort.signal } as RequestInit).catch(
    (error) => {
      cancel();
      throw interruption(error);
    },
  );
  if (!WITH_FILE.includes(response.status)) {
    cancel();
    if (response.status === RANGE_NOT_SATISFIABLE && from > 0) return request(url, 0);
    throw refusal(url, response);
  }

  async function* body(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of response.body ?? []) {
        stall.refresh();
        yield chunk;
      }
    } catch (error) {
      throw interruption(error);
    }
  }
  return { ...extentOf(response), body: body(), cancel };
}

function send(url: string, from: number, init: RequestInit): Promise<Response> {
  const target = new URL(url);
  // Ranges count bytes as they are sent, so they must be sent as they are stored.
  const headers = new Headers({ 'accept-encoding': 'identity' });
  if (from > 0) headers.set('range', `bytes=${from}-`);
  if (target.username) {
    const login = percentDecode(`${target.username}:${target.password}`);
    headers.set('authorization', `Basic ${Buffer.from(login).toString('base64')}`);
  }
  target.username = target.password = '';
  return fetch(target, { ...init, headers });
}

function extentOf({ status, headers }: Response): Omit<Reply, 'body' | 'cancel'> {
  const range = status === 206 ? /^bytes (\d+)-\d+\/(\d+)?/.exec(headers.get('content-range') ?? '') : null;
  const length = range ? range[2] : headers.get('content-length');
  const encoded = (headers.get('content-encoding') ?? 'identity') !== 'identity';
  const total = length && !encoded ? Number(length) : undefined;
  const gzipped = headers.has(GZIPPED_HEADER);
  // A weak ETag promises the same meaning, not the same bytes. Neither does packing on the fly.
  const validated =
    (headers.get('etag')?.startsWith('"') || headers.has('last-modified')) && !encoded && !gzipped;
  const signs = JSON.stringify([headers.get('etag'), headers.get('last-modified'), total]);
  return {
    version: validated ? createHash('sha256').update(signs).digest('hex').slice(0, 16) : undefined,
    gzipped,
    start: Number(range?.[1] ?? 0),
    total,
  };
}

function refusal(url: string, { status, statusText, headers }: Response): Error {
  const answer = printable(`the server answered ${status} ${statusText}`.trim());
  if (status < 500 && !TRY_LATER.includes(status)) {
    return new InputError(`cannot download ${publicName(url)}: ${answer}`);
  }
  return new Interrupted(answer, retryAfterMs(headers));
}

/** `Retry-After` is seconds, or a date by the server's own clock. */
function retryAfterMs(headers: Headers): number | undefined {
  const text = headers.get('retry-after') ?? '';
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  const wait = /^\d+$/.test(text) ? 1000 * Number(text) : Date.parse(text) - now;
  return Number.isNaN(wait) ? undefined : Math.max(0, Math.min(wait, LONGEST_WAIT_MS));
}

/** fetch says only "fetch failed", and keeps the reason in `cause`. */
function interruption(error: unknown): Interrupted {
  const cause = (error as Error).cause ?? error;
  return new Interrupted(
    messageOf(cause) || ((cause as NodeJS.ErrnoException).code ?? 'the connection failed'),
  );
}

/** Carries one request: by the proxy that the environment names, if any, and with gzip left on its answer. */
function createDispatcher(): Dispatcher {
  return createAgent().compose((dispatch) => (options, handler) => {
    const { onHeaders, onError } = handler;
    handler.onHeaders = (status, headers, ...rest) =>
      onHeaders?.call(handler, status, headers.map(hideGzip), ...rest) ?? true;
    // fetch would take a proxy's refusal for a cancelled request, and lose its status.
    handler.onError = (error) =>
      onError?.call(handler, error.message.startsWith('Proxy response') ? new Error(error.message) : error);
    return dispatch(options, handler);
  });
}

/** `headers` are names and values in turn. */
function hideGzip(text: Buffer, at: number, headers: Buffer[]): Buffer {
  const isGzip = at % 2 === 0 && /^content-encoding:(x-)?gzip$/i.test(`${text}:${headers[at + 1]}`);
  return isGzip ? Buffer.from(GZIPPED_HEADER) : text;
}

/** The proxy is chosen for each server, since a redirect may lead to one that `no_proxy` lists. */
function createAgent(): Dispatcher {
  const [httpProxy, httpsProxy] = ['http_proxy', 'https_proxy'].map(proxyIn);
  return new Agent({
    factory(origin) {
      const server = new URL(origin);
      const uri = (server.protocol === 'https:' && httpsProxy) || httpProxy;
      // Most proxies tunnel only to port 443, so plain HTTP is handed over as it is.
      return uri && !isExempt(server) ? new ProxyAgent({ uri, proxyTunnel: false }) : new Pool(origin);
    },
  });
}

/** As in curl, an entry of `no_proxy` covers a host and all below it. It may also name a port. */
function isExempt({ protocol, hostname, port }: URL): boolean {
  const names = [`.${hostname}`, `.${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`];
  const entries = (process.env.no_proxy ?? process.env.NO_PROXY)?.toLowerCase().match(/[^\s,]+/g) ?? [];
  return entries.some(
    (entry) => entry === '*' || names.some((name) => name.endsWith(entry.replace(/^\*?\.?/, '.'))),
  );
}

/** As in curl, the name may be in either case and the scheme may be left out. */
function proxyIn(variable: string): string {
  const name = process.env[variable] ? variable : variable.toUpperCase();
  const value = process.env[name] ?? '';
  const url = value === '' || value.includes('://') ? value : `http://${value}`;
  if (url === '' || (/^https?:/i.test(url) && URL.canParse(url))) return url;
  throw new InputError(`$${name} must be an HTTP proxy, such as http://proxy:3128`);
}
