import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { fileError, InputError, messageOf } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import type { Settings } from '../options.js';
import { printable } from '../wording.js';

const HEAD_BYTES = 4096;
const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);
const CHUNK_BYTES = 1 << 18;

/** A file's bytes, with any gzip taken off. */
export interface Source {
  /** What messages call the file. */
  name: string;
  /** The first bytes, which `chunks` also holds. */
  head: Buffer;
  chunks: AsyncIterable<Buffer>;
  /** Set once a gzip stream has proved to end early. */
  cutOff: boolean;
  close(): void;
}

type Checks = Partial<Pick<Settings, 'sha256' | 'progress'>>;

/** Opens a path, or standard input for `-`. */
export async function openSource(path: string, checks: Checks = {}, label = path): Promise<Source> {
  const name = path === '-' ? 'standard input' : printable(label);
  if (path === '-' && process.stdin.isTTY) throw new InputError('- reads a pipe, and nothing is piped in');
  const stream = path === '-' ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
  const source = { name, cutOff: false, close: () => void stream.destroy() } as Source;
  try {
    let { head, all } = await peek(checked(stream, path, name, checks), HEAD_BYTES);
    if (Buffer.concat(head, GZIP_MAGIC.length).equals(GZIP_MAGIC)) {
      ({ head, all } = await peek(gunzipped(all, source), HEAD_BYTES));
    }
    return Object.assign(source, { head: Buffer.concat(head).subarray(0, HEAD_BYTES), chunks: all });
  } catch (error) {
    source.close();
    throw error;
  }
}

async function* checked(
  stream: Readable,
  path: string,
  name: string,
  checks: Checks,
): AsyncGenerator<Buffer> {
  const hash = checks.sha256 === undefined ? undefined : createHash('sha256');
  try {
    const total = path === '-' ? undefined : statSync(path, { throwIfNoEntry: false })?.size;
    let done = 0;
    for await (const chunk of stream) {
      hash?.update(chunk);
      done += chunk.length;
      checks.progress?.(done, total);
      yield chunk;
    }
  } catch (error) {
    throw fileError('read', name, error);
  }
  const digest = hash?.digest('hex');
  if (digest !== checks.sha256?.toLowerCase()) {
    throw new InputError(`${name} has the SHA-256 ${digest}, not the one given by --sha256`);
  }
}

async function* gunzipped(chunks: AsyncIterable<Buffer>, source: Source): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  // Each write is awaited: zlib would take a queued last chunk together with the end, and lose it if cut off.
  const feeding = (async () => {
    for await (const chunk of chunks) await new Promise((resolve) => gunzip.write(chunk, resolve));
    gunzip.end();
  })();
  feeding.catch((error) => gunzip.destroy(error));
  try {
    yield* gunzip;
    // Bytes may follow the gzip data, and the checksum covers them too.
    await feeding;
  } catch (error) {
    if (error instanceof InputError) throw error;
    if ((error as NodeJS.ErrnoException).code !== 'Z_BUF_ERROR') {
      const place = `after byte ${formatNumber(gunzip.bytesWritten)}`;
      throw new InputError(`${source.name}, ${place}: the gzip data is corrupt (${messageOf(error)})`);
    }
    source.cutOff = true;
  }
}

/** The first chunks of a stream, and the whole stream with those chunks put back. */
interface Peeked<Chunk> {
  head: Chunk[];
  all: AsyncIterable<Chunk>;
}

/** Reads ahead by at least `length` bytes or characters, so that a pipe can be recognised and then read. */
export async function peek<Chunk extends { length: number }>(
  stream: AsyncIterable<Chunk>,
  length: number,
): Promise<Peeked<Chunk>> {
  const iterator = stream[Symbol.asyncIterator]();
  const head: Chunk[] = [];
  for (let seen = 0; seen < length; ) {
    const { value, done } = await iterator.next();
    if (done) break;
    head.push(value);
    seen += value.length;
  }
  async function* all(): AsyncGenerator<Chunk> {
    yield* head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head, all: all() };
}
