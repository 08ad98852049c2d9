import { flagOf } from '../../support/format.js';
import { AXES, type Grid, type SharedSettings, valuesOf } from './grid.js';

/**
 * What keeps `wanted` from taking over the runs of `saved`, worded to follow "it was made", or undefined.
 * It may add values to the axes, and must keep everything else.
 */
export function findConflict(saved: Grid, wanted: Grid): string | undefined {
  if (saved.paper !== wanted.paper) return `by ${saved.paper ? 'sweep paper' : 'a plain sweep'}`;
  for (const name of Object.keys({ ...saved.settings, ...wanted.settings }) as (keyof SharedSettings)[]) {
    const [before, now] = [saved.settings[name], wanted.settings[name]];
    if (before === now) continue;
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
