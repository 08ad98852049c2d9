import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileError, InputError } from '../../support/errors.js';
import type { Grid } from './grid.js';
import { findConflict, type Manifest, parseManifest, parseObject, serializeManifest } from './manifest.js';
import type { Row } from './row.js';
import type { Run } from './runs.js';

const MANIFEST = 'sweep.json';
const RUNS = 'runs';
export const RESULT_FILES = { csv: 'results.csv', json: 'results.json' };

export interface SavedRun {
  /** The version that did the run. */
  xbarctl: string;
  warnings: string[];
  row: Row;
}

/**
 * Where a sweep lives. Each run is a file of its own, and every file appears whole or not at all.
 * So a kill at any moment loses only the runs under way, and shards can share a folder without locks.
 */
export class SweepFolder {
  constructor(readonly path: string) {}

  get resultFiles(): string[] {
    return Object.values(RESULT_FILES).map((name) => join(this.path, name));
  }

  /** The files that this folder must not lose to a report. */
  get ownFiles(): string[] {
    return [join(this.path, MANIFEST), ...this.resultFiles];
  }

  readManifest(): Manifest | undefined {
    const text = this.read(MANIFEST);
    return text === undefined ? undefined : parseManifest(join(this.path, MANIFEST), text);
  }

  /** Makes this the folder of a sweep, unless it holds the runs of a different one, or other results. */
  claim(manifest: Manifest): void {
    const foreign = this.resultFiles.find((path) => existsSync(path));
    const saved = this.readManifest();
    if (!saved && foreign) {
      throw new InputError(`${foreign} is not from a sweep and would be lost; choose another --out`);
    }
    const conflict = saved && this.hasRuns() && findConflict(saved.grid, manifest.grid);
    if (conflict) {
      throw new InputError(
        `${this.path} holds a different sweep, made ${conflict}; repeat its settings, or choose another --out`,
      );
    }
    this.write(MANIFEST, serializeManifest(manifest));
  }

  load(run: Run, warn: (message: string) => void): SavedRun | undefined {
    const text = this.read(fileOf(run));
    if (text === undefined) return undefined;
    const { xbarctl, warnings, row } = parseObject(text) as Partial<SavedRun>;
    if (xbarctl && Array.isArray(warnings) && row?.policy === run.policy) return { xbarctl, warnings, row };
    warn(`${join(this.path, fileOf(run))} is damaged, so its run counts as not done`);
    return undefined;
  }

  save(run: Run, saved: SavedRun): void {
    this.write(fileOf(run), `${JSON.stringify(saved, null, 2)}\n`);
  }

  write(name: string, text: string): void {
    const [target, draft] = [name, `.${randomUUID()}.tmp`].map((file) => join(this.path, file));
    try {
      mkdirSync(join(this.path, RUNS), { recursive: true });
      writeFileSync(draft, text);
      renameSync(draft, target);
    } catch (error) {
      throw fileError('write', target, error);
    }
  }

  private hasRuns(): boolean {
    const runs = join(this.path, RUNS);
    return existsSync(runs) && readdirSync(runs).length > 0;
  }

  private read(name: string): string | undefined {
    try {
      return readFileSync(join(this.path, name), 'utf8');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw fileError('read', join(this.path, name), error);
    }
  }
}

function fileOf({ id }: Run): string {
  return join(RUNS, `${id}.json`);
}

/** The sweep that these folders hold shards of. One that has since gained values counts as the same. */
export function commonManifest(folders: SweepFolder[]): Manifest {
  const manifests = folders.map((folder) => {
    const manifest = folder.readManifest();
    if (!manifest) throw new InputError(`${folder.path} holds no sweep: it has no sweep.json`);
    return manifest;
  });
  const widest = manifests.reduce(
    (best, { grid }, index) => (hasGrown(manifests[best].grid, grid) ? index : best),
    0,
  );
  for (const [index, { grid }] of manifests.entries()) {
    const conflict = findConflict(grid, manifests[widest].grid);
    if (!conflict) continue;
    const [made, unlike] = [folders[index].path, folders[widest].path];
    throw new InputError(`${made} and ${unlike} hold different sweeps: only ${made} was made ${conflict}`);
  }
  return manifests[widest];
}

function hasGrown(from: Grid, to: Grid): boolean {
  return !findConflict(from, to) && !!findConflict(to, from);
}
