import { createHash, randomUUID } from 'node:crypto';
import {
  createReadStream,
  createWriteStream,
  existsSync,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { cachePath } from '../../../support/cache.js';
import { fileError, InputError, messageOf } from '../../../support/errors.js';
import { sha256Of } from '../../../support/file-hash.js';
import type { Settings } from '../options.js';
import { isWebPage } from '../text/decode.js';
import { openSource } from './source.js';
import { publicName } from './url.js';

/** A server's excuse is shorter than this, and a trace as short costs little to fetch again. */
const SMALL_BYTES = 1 << 20;

type DownloadSettings = Pick<Settings, 'sha256' | 'warn' | 'progress'>;

export interface Download {
  /** The copy in the cache. */
  path: string;
  /** Called if the copy could not be read. A small one that has just come is then not kept. */
  doubt(): void;
}

/** Finds the URL's copy in the cache, and downloads it first if there is no good one. */
export async function download(url: string, settings: DownloadSettings): Promise<Download> {
  const folder = cachePath('traces', createHash('sha256').update(url).digest('hex').slice(0, 32));
  const path = join(folder, 'complete');
  const wanted = settings.sha256?.toLowerCase();
  const name = publicName(url);
  try {
    if (existsSync(path) && !(await faultOf(path, name, wanted))) return { path, doubt() {} };
    mkdirSync(folder, { recursive: true });
    const { fetchFile } = await import('./fetch-file.js');
    const fetched = await fetchFile(url, folder, settings);
    // The checksum tells whether gzip is part of the file, or was added for the journey.
    if (fetched.gzipped && !(wanted && (await sha256Of(fetched.path)) === wanted))
      await gunzip(fetched.path, name);
    // Another process with the same URL may have finished first, and moved it.
    if (existsSync(fetched.path)) renameSync(fetched.path, path);
    const fault = await faultOf(path, name, wanted);
    const forget = (): void => rmSync(path, { force: true });
    if (!fault) return { path, doubt: statSync(path).size < SMALL_BYTES ? forget : () => {} };
    forget();
    throw new InputError(fault);
  } catch (error) {
    throw error instanceof InputError ? error : fileError('write', `the cache ${folder}`, error);
  }
}

/** Why a copy is not the file that was asked for, if it is not. */
async function faultOf(path: string, name: string, wanted?: string): Promise<string | undefined> {
  const source = await openSource(path, {}, name).catch((error: Error) => error);
  if (source instanceof Error) return source.message;
  source.close();
  if (source.head.length === 0) return `${name} is empty`;
  if (isWebPage(source.head.toString())) {
    return `${name} is a web page, such as a login page, and not a trace; use the link to the raw file`;
  }
  const digest = wanted && (await sha256Of(path));
  return digest === wanted ? undefined : `${name} has the SHA-256 ${digest}, not the one given by --sha256`;
}

async function gunzip(path: string, name: string): Promise<void> {
  const plain = `${path}-${randomUUID()}`;
  try {
    await pipeline(createReadStream(path), createGunzip(), createWriteStream(plain));
    renameSync(plain, path);
  } catch (error) {
    for (const file of [path, plain]) rmSync(file, { force: true });
    throw new InputError(`cannot unpack the gzip that ${name} was sent in: ${messageOf(error)}`);
  }
}
