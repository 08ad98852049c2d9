import { InputError } from '../../support/errors.js';
import { findConflict } from './conflict.js';
import type { SweepFolder } from './folder.js';
import type { Grid } from './grid.js';
import type { Manifest } from './manifest.js';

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
