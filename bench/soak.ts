import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { parseNumber } from '../src/commands/options/values.js';
import { run, simulate } from '../src/index.js';
import { sha256Of } from '../src/support/file-hash.js';
import { formatNumber } from '../src/support/format.js';

const MEMORY_SAMPLES = 10;

async function soak({
  slots,
  ports,
  errorRate,
}: {
  slots: number;
  ports: number;
  errorRate: number;
}): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'xbarctl-'));
  const [noisy, clean] = ['noisy.csv', 'clean.csv'].map((name) => join(folder, name));
  try {
    let samples = 0;
    const progress = (done: number): void => {
      if (done < ((samples + 0.5) * slots) / MEMORY_SAMPLES) return;
      samples++;
      console.log(
        `${formatNumber(process.memoryUsage.rss() / 2 ** 20)} MiB resident at slot ${formatNumber(done)}`,
      );
    };
    const { failure, link } = await run(
      { slots, ports, errorRate, baud: 3e6, departures: noisy },
      { progress },
    );
    await simulate({ slots, ports, departures: clean });
    const same = (await sha256Of(noisy)) === (await sha256Of(clean));

    console.log(
      `${formatNumber(link.retransmits)} frames resent, ${formatNumber(link.damagedLines)} reports damaged`,
    );
    console.log(failure ?? `the departures ${same ? 'equal' : 'DIFFER FROM'} those of simulate`);
    if (failure || !same) process.exitCode = 1;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

await new Command('npm run soak --')
  .description('One long run on the model over a noisy cable, with its memory, checked against simulate.')
  .option('--slots <count>', 'length of the run', parseNumber, 1e7)
  .option('--ports <n>', 'size of the switch', parseNumber, 4)
  .option('--error-rate <p>', 'chance of a fault in each byte', parseNumber, 1e-3)
  .action(soak)
  .parseAsync();
