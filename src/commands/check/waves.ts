import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HARNESS } from '../../scheduling/policies/verilog/compile.js';
import type { Design } from '../../scheduling/policies/verilog/design.js';
import { verilogEntry } from '../../scheduling/policies/verilog/entry.js';
import { writeWhole } from '../../support/output-file.js';
import type { RunHooks } from '../hooks.js';
import { Bench } from './bench.js';
import type { CheckResult, Scene } from './result.js';
import { type Subject, withSchedulers } from './subject.js';
import { TRIALS, type Trial } from './trials.js';

const SLOTS_BEFORE = 16;
const SLOTS_AFTER = 4;

/** Runs a trial again, on a build that records every signal, and writes the slots around one of them. */
export async function writeWaves(
  file: string,
  subject: Subject,
  { traffic, slot }: Pick<Scene, 'traffic' | 'slot'>,
  hooks: RunHooks,
): Promise<CheckResult['waves']> {
  const trial = TRIALS.find(({ name }) => name === traffic) as Trial;
  const folder = await mkdtemp(join(tmpdir(), 'xbarctl-'));
  const path = join(folder, 'waves.vcd');
  const entry = verilogEntry(subject.policy.design as Design, { path, firstSlot: slot - SLOTS_BEFORE });
  try {
    const clocksBefore = await withSchedulers(subject, hooks, async (start) => {
      const scheduler = await start({ ...subject.policy, entry });
      const bench = new Bench({ ...subject, trial, slots: slot + 1 + SLOTS_AFTER, scheduler });
      while (!bench.finished && bench.slot < slot) bench.step();
      const { clocks } = bench;
      while (!bench.finished) bench.step();
      return clocks;
    });
    writeWhole(file, await readFile(path, 'utf8'));
    return { file, traffic, slot, nanoseconds: (HARNESS.RESET_CLOCKS + clocksBefore) * HARNESS.CLOCK_NS };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
