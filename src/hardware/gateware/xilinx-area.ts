import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Design } from './design.js';
import { inWorkspace, runYosys } from './workspace.js';

export interface XilinxArea {
  luts: { used: number };
  flipFlops: { used: number };
  /** In blocks of 18 Kb. */
  blockRams: { used: number };
  /** Small memories, each made of up to eight LUTs that `luts` leaves out. */
  lutRams: { used: number };
}

/** Synthesizes the design with Yosys, which checks it and estimates its area. */
export function checkWithYosys(
  design: Design<{ top: string; family?: string }>,
  signal: AbortSignal,
): Promise<XilinxArea> {
  const { top, family = 'xc7' } = design.board;
  return inWorkspace(signal, async (workspace) => {
    const synthesize = `synth_xilinx -flatten -family ${family} -top ${top}`;
    await runYosys(design, [synthesize, 'check -assert', 'tee -o cells.txt stat'], workspace);
    const cells = readFileSync(join(workspace.folder, 'cells.txt'), 'utf8');
    // Older versions of Yosys put the count after the cell's name, and newer ones before it.
    const count = (type: string): number =>
      (cells.match(new RegExp(`^ *(${type} +\\d+|\\d+ +${type})$`, 'gm')) ?? [])
        .map((line) => Number(/\b\d+\b/.exec(line)?.[0]))
        .reduce((sum, cellCount) => sum + cellCount, 0);
    return {
      luts: { used: count('LUT[1-6]') },
      flipFlops: { used: count('FD[CPRS]E') },
      blockRams: { used: count('RAMB18E[12]') + 2 * count('RAMB36E[12]') },
      lutRams: { used: count('RAM\\d\\w+') },
    };
  });
}
