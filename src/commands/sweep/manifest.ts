import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../support/errors.js';
import { flagOf } from '../../support/format.js';
import { MAX_SHARDS } from '../options/table.js';
import { AXES, type Grid, type SharedSettings, valuesOf } from './grid.js';

/** Of the stored format: sweep.json, and the names and contents of the files under runs/. */
export const FORMAT_VERSION = 1;

/** What sweep.json says of its folder. */
export interface Manifest {
  /** The command that made the sweep, without its `--shard`. */
  command: string;
  /** The N of the latest `--shard K/N`, or 1. */
  shards: number;
  grid: Grid;
}

export function serializeManifest(manifest: Manifest): string {
  return `${JSON.stringify({ format: 'xbarctl sweep', version: FORMAT_VERSION, ...manifest }, null, 2)}\n`;
}

export function parseManifest(path: string, text: string): Manifest {
  const { format, version, command, shards, grid } = parseObject(text);
  if (format !== 'xbarctl sweep')
    throw new InputError(`${path} is damaged, or was not written by xbarctl sweep`);
  if (version !== FORMAT_VERSION) {
    throw new InputError(
      `${path} has format version ${version}, and this xbarctl reads version ${FORMAT_VERSION}; upgrade xbarctl`,
    );
  }
  const manifest = { command, shards, grid } as Manifest;
  const damage = findDamage(manifest);
  if (damage) throw new InputError(`${path} is damaged: "${damage}" is missing or not valid`);
  return manifest;
}

/** The fields of a JSON object, or none if the text is anything else. */
export function parseObject(text: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(text) };
  } catch {
    return {};
  }
}

function findDamage({ command, shards, grid }: Manifest): string | undefined {
  if (typeof command !== 'string') return 'command';
  if (!Number.isInteger(shards) || shards < 1 || shards > MAX_SHARDS) return 'shards';
  if (!grid?.settings || !grid.files) return 'grid';
  return AXES.find((axis) => {
    const values: unknown = axis === 'reconfig' ? valuesOf(grid, axis) : grid[axis];
    const fits = (value: unknown): boolean =>
      axis === 'policy' ? typeof value === 'string' : value === null || typeof value === 'number';
    return !Array.isArray(values) || values.length === 0 || !values.every(fits);
  });
}

/**
 * What keeps `wanted` from taking over the runs of `saved`, worded to follow "it was made", or undefined.
 * It may add values to the axes, and must keep everything else.
 */
export function findConflict(saved: Grid, wanted: Grid): string | undefined {
  if (saved.paper !== wanted.paper) return `by ${saved.paper ? 'sweep paper' : 'a plain sweep'}`;
  for (const name of Object.keys({ ...saved.settings, ...wanted.settings }) as (keyof SharedSettings)[]) {
    const [before, now] = [saved.settings[name], wanted.settings[name]];
    if (isDeepStrictEqual(before, now)) continue;
    return before === undefined ? `without ${flagOf(name)}` : `with ${flagOf(name)} ${before}`;
  }
  for (const axis of AXES) {
    const kept = new Set<unknown>(valuesOf(wanted, axis));
    const lost = (valuesOf(saved, axis) as unknown[]).find((value) => !kept.has(value));
    if (lost === null) return `without ${flagOf(axis)}`;
    if (lost !== undefined) return `with ${lost} in ${flagOf(axis)}`;
  }
  const changed = Object.keys(saved.files).find((path) => saved.files[path] !== wanted.files[path]);
  return changed && `from other contents of ${changed}`;
}
