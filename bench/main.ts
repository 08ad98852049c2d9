import { cpus } from 'node:os';
import { Command } from 'commander';
import { table } from '../src/cli/output.js';
import { parseNumber } from '../src/commands/options/values.js';
import { checkWhole } from '../src/support/checks.js';
import { InputError, RunError } from '../src/support/errors.js';
import { formatNumber } from '../src/support/format.js';
import { DEVICE_RACES } from './device-races.js';
import { median } from './measure.js';
import { MIRROR_RACE } from './mirror-race.js';
import { FABRIC_BENCH } from './packet-fabric.js';
import { RACES, type Race } from './races.js';
import { measureScaling, SCALING_RUNS } from './scaling.js';

/** The contenders take turns, so that a busy spell of the machine slows both. */
function runRace({ name, unit, ours, against, target }: Race, rounds: number): string[] {
  process.stderr.write(`${name}\n`);
  const laps = Array.from({ length: rounds }, () => [ours, against].map((side) => side.rate?.() ?? NaN));
  const speed = (side: number): string => `${formatNumber(median(laps.map((lap) => lap[side])))} ${unit}/s`;
  if (!ours.rate) return [name, ours.name];
  if (!against.rate) return [name, speed(0), against.name];
  const ratios = laps.map(([mine, theirs]) => mine / theirs);
  const [least, ratio, most] = [Math.min(...ratios), median(ratios), Math.max(...ratios)];
  const spread = `${ratio.toFixed(2)}× (${least.toFixed(2)} to ${most.toFixed(2)})`;
  return [name, speed(0), against.name, speed(1), spread, `${target}× ${ratio >= target ? 'met' : 'MISSED'}`];
}

function bench(filter: string, options: { rounds: number }): void {
  const rounds = checkWhole('--rounds', options.rounds, 1, 100);
  const wanted = (name: string): boolean => name.toLowerCase().includes(filter.toLowerCase());
  const races = [...RACES, MIRROR_RACE, ...DEVICE_RACES].filter(({ name }) => wanted(name));
  if (races.length === 0 && !wanted('scaling')) throw new InputError(`no row's name contains "${filter}"`);

  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
  if (races.length > 0) {
    const header = ['work', 'xbarctl', 'against', 'its speed', 'ratio', 'target'];
    console.log(`\n${table([header, ...races.map((race) => runRace(race, rounds))], 'left')}`);
  }
  if (wanted('scaling')) {
    const header = ['xbarctl simulate', 'CPU s', 'peak MiB', 'most cells queued'];
    console.log(`\n${table([header, ...SCALING_RUNS.map(measureScaling)])}`);
  }
}

const program = new Command('npm run bench --')
  .description('Measures xbarctl beside its peers, in CPU time. See docs/performance.md.')
  .argument('[filter]', 'run only the rows whose name contains this, or "scaling"', '')
  .option('--rounds <count>', 'times to run each race; the median counts', parseNumber, 3)
  .addCommand(FABRIC_BENCH)
  .action(bench);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof InputError || error instanceof RunError)) throw error;
  program.error(`error: ${error.message}`, { exitCode: error instanceof InputError ? 2 : 1 });
}
