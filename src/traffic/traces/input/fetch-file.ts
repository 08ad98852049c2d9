import { randomUUID } from 'node:crypto';
import { constants, readdirSync, rmSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import type { Settings } from '../options.js';
import { Interrupted, type Reply, request } from './http.js';
import { publicName } from './url.js';

/** Attempts in a row that may bring no new byte. */
const ATTEMPTS = 4;
const FIRST_PAUSE_MS = 200;
const PARTIAL = 'partial-';

type Hooks = Pick<Settings, 'warn' | 'progress'>;

export interface Fetched {
  path: string;
  gzipped: boolean;
}

/**
 * Brings the whole of a URL into `folder`. A partial copy is named after the version of the file on the
 * server, and is kept only if there is one, so two versions are never joined.
 */
export async function fetchFile(url: string, folder: string, hooks: Hooks): Promise<Fetched> {
  let furthest = 0;
  for (let failures = 1; ; failures++) {
    try {
      return await fetchRest(url, folder, hooks);
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      const { size } = partialIn(folder);
      if (size > furthest) [furthest, failures] = [size, 1];
      if (failures === ATTEMPTS) {
        throw new InputError(
          `cannot download ${publicName(url)}: ${error.message}, after ${ATTEMPTS} attempts`,
        );
      }
      const pauseMs = error.retryAfterMs ?? FIRST_PAUSE_MS * 2 ** (failures - 1);
      hooks.warn(
        `${publicName(url)}: ${error.message}; trying again in ${formatNumber(pauseMs / 1000, 1)} s`,
      );
      await sleep(pauseMs);
    }
  }
}

async function fetchRest(url: string, folder: string, hooks: Hooks): Promise<Fetched> {
  const kept = partialIn(folder);
  const reply = await request(url, kept.size);
  const path = join(folder, reply.version ? PARTIAL + reply.version : randomUUID());
  if (kept.path && kept.path !== path) rmSync(kept.path, { force: true });
  if (reply.start === 0 || (kept.path === path && reply.start <= kept.size)) {
    await save(reply, path, hooks).catch((error) => {
      if (!reply.version) rmSync(path, { force: true });
      throw error;
    });
    return { path, gzipped: reply.gzipped };
  }
  reply.cancel();
  if (kept.size === 0) throw new Interrupted('the server sent a part that was not asked for');
  rmSync(path, { force: true });
  return fetchRest(url, folder, hooks);
}

/** Writes each byte at its own offset, so that processes which share a download write the same file. */
async function save(reply: Reply, path: string, hooks: Hooks): Promise<void> {
  const file = await open(path, constants.O_WRONLY | constants.O_CREAT);
  try {
    let position = reply.start;
    for await (const chunk of reply.body) {
      for (let done = 0; done < chunk.length; ) {
        done += (await file.write(chunk, done, chunk.length - done, position + done)).bytesWritten;
      }
      position += chunk.length;
      hooks.progress(position, reply.total);
    }
    if (position < (reply.total ?? 0)) throw new Interrupted('the download ended early');
    await file.truncate(position);
  } finally {
    reply.cancel();
    await file.close();
  }
}

function partialIn(folder: string): { path?: string; size: number } {
  const name = readdirSync(folder).find((entry) => entry.startsWith(PARTIAL));
  const path = name && join(folder, name);
  return { path, size: (path && statSync(path, { throwIfNoEntry: false })?.size) || 0 };
}
