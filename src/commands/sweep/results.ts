import { stringify } from 'csv-stringify/sync';
import { InputError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import type { RepeatOptions } from '../options/repeat.js';
import { RESULT_FILES, type SavedRun, type SweepFolder } from './folder.js';
import { type Grid, optionsOfGrid } from './grid.js';
import { FORMAT_VERSION, type Manifest } from './manifest.js';
import { compareWithPaper, type PaperComparison } from './paper.js';
import { groupSeeds, type Point, pointOf } from './points.js';
import type { Row } from './row.js';
import { dealRuns, describeRun, type Run, runsOf } from './runs.js';

const MOST_SHARDS_NAMED = 20;

/** results.json, and what `sweep --json` prints. It holds no dates or timings, so equal sweeps give equal files. */
export interface SweepResults {
  version: number;
  options?: RepeatOptions;
  grid: Grid;
  runs: Row[];
  points: Point[];
  paper: PaperComparison | null;
  warnings: RunWarning[];
}

/** Kept with the results, so that a resumed or merged sweep does not forget it. */
interface RunWarning {
  message: string;
  /** How many runs gave it, and the first of them. */
  runs: number;
  firstRun: string;
}

/** Gathers a finished sweep from folders that hold its runs between them, and writes all of it to `target`. */
export function gather(
  manifest: Manifest,
  sources: SweepFolder[],
  target: SweepFolder,
  warn: (message: string) => void,
): SweepResults {
  const { grid } = manifest;
  const found = runsOf(grid).flatMap((run) => {
    for (const source of sources) {
      const saved = source.load(run, warn);
      if (saved) return [{ run, source, saved }];
    }
    return [];
  });
  checkComplete(manifest, new Set(found.map(({ run }) => run.id)));
  const versions = [...new Set(found.map(({ saved }) => saved.xbarctl))];
  if (versions.length > 1) warn(`these runs come from different versions of xbarctl: ${versions.join(', ')}`);

  target.claim(manifest);
  for (const { run, source, saved } of found) {
    if (source.path !== target.path) target.save(run, saved);
  }
  const runs = found.map(({ saved }) => saved.row);
  const points = groupSeeds(runs, grid.seed.length).map(pointOf);
  const results = {
    version: FORMAT_VERSION,
    options: optionsOfGrid(grid),
    grid,
    runs,
    points,
    paper: grid.paper ? compareWithPaper(runs) : null,
    warnings: tallyWarnings(found),
  };
  target.write(RESULT_FILES.json, `${JSON.stringify(results, null, 2)}\n`);
  // A policy's label can be any file name, which a spreadsheet must not take for a formula.
  target.write(
    RESULT_FILES.csv,
    stringify(runs, {
      header: true,
      columns: [...new Set(runs.flatMap(Object.keys))],
      escape_formulas: true,
      cast: { boolean: String },
    }),
  );
  return results;
}

function tallyWarnings(found: { run: Run; saved: SavedRun }[]): RunWarning[] {
  const tallies = new Map<string, RunWarning>();
  for (const { run, saved } of found) {
    for (const message of saved.warnings) {
      const tally = tallies.get(message) ?? { message, runs: 0, firstRun: describeRun(run) };
      tallies.set(message, { ...tally, runs: tally.runs + 1 });
    }
  }
  return [...tallies.values()];
}

function checkComplete({ grid, shards }: Manifest, found: Set<string>): void {
  const hands = dealRuns(grid, shards);
  const short = hands.flatMap((runs, index) => (runs.every(({ id }) => found.has(id)) ? [] : [index + 1]));
  if (short.length === 0) return;
  const total = hands.flat().length;
  const missing = `${formatNumber(total - found.size)} of ${formatNumber(total)} runs are missing`;
  if (shards === 1) throw new InputError(`${missing}; repeat the sweep's command to finish it`);
  const named = short.slice(0, MOST_SHARDS_NAMED).map((index) => `${index}/${shards}`);
  const more = short.length > named.length ? ` and ${formatNumber(short.length - named.length)} more` : '';
  throw new InputError(`${missing}; run or finish --shard ${named.join(', ')}${more}, and merge again`);
}
