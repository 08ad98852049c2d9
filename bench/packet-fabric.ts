import { Command, Option } from 'commander';
import { table } from '../src/cli/output.js';
import { parseNumber } from '../src/commands/options/values.js';
import { checkWhole } from '../src/support/checks.js';
import { InputError } from '../src/support/errors.js';
import { formatNumber } from '../src/support/format.js';
import { FABRIC_TESTS, type FabricTest } from './packet-fabric-traffic.js';
import { FILL_ALONE, runTrial, SLOT_RATE, type TrialOptions } from './packet-fabric-trial.js';

const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;

function chooseTests(name?: string): readonly FabricTest[] {
  const tests = FABRIC_TESTS.filter(
    (test) => !name || test.name === name || test.name.startsWith(`${name}-`),
  );
  if (tests.length > 0) return tests;
  throw new InputError(
    `no test is named "${name}"; there are ${FABRIC_TESTS.map((test) => test.name).join(', ')}`,
  );
}

async function bench(name: string | undefined, options: TrialOptions): Promise<void> {
  checkWhole('--millis', options.millis, 1, 10_000);
  const rows = [['test', 'frames', 'lost', 'share lost', 'carried', 'mean µs']];
  for (const test of chooseTests(name)) {
    process.stderr.write(`${test.name}\n`);
    const { offered, lost, carried, meanMicros } = await runTrial(test, options);
    const counts = [offered, lost].map((count) => formatNumber(count));
    rows.push([test.name, ...counts, percent(lost / offered), percent(carried), meanMicros.toFixed(2)]);
  }
  const { device, policy, millis } = options;
  console.log(
    `${device}, ${policy}, ${formatNumber(SLOT_RATE)} slots/s, ${millis} ms of frames\n\n${table(rows)}`,
  );
}

export const FABRIC_BENCH = new Command('fabric')
  .description("Runs RFC 2544's and RFC 2889's tests on the packet switch for SUME. See docs/netfpga.md.")
  .argument('[test]', 'pairs, mesh or congestion, or one size of it, such as mesh-imix')
  .addOption(new Option('--device <name>', 'what to run').choices(['model', 'rtl']).default('rtl'))
  .option('--policy <name>', `the controller's, or "${FILL_ALONE}" for the device's fill alone`, 'birkhoff')
  .option('--millis <count>', "how long to offer frames, in the device's time", parseNumber, 20)
  .action(bench);
