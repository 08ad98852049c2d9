import { accessSync, constants, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileError, InputError, RunError } from '../../support/errors.js';
import { shellPath } from '../../support/shell-word.js';
import type { Ice40Board } from './boards.js';
import { boardFile, copyInto, type Design } from './design.js';
import { areaIn, checkArea, checkBlockRams, checkTiming, fmaxIn, type Ice40Area } from './ice40-fit.js';
import { missingTools, npmPackagesFor } from './toolchain.js';
import { inWorkspace, runYosys, ToolError, type Workspace } from './workspace.js';

const TOOLS = ['yosys', 'nextpnr-ice40', 'icepack'] as const;

export interface Bitstream {
  area: Ice40Area;
  fmaxHz: number;
  flashCommand: string;
  /** The npm packages that stood in for tools that the system lacks. */
  yowasp: string[];
}

/** Builds a bitstream with the open tools. `out` is written only if the design fits and meets timing. */
export async function buildIce40(
  design: Design<Ice40Board>,
  out: string,
  signal: AbortSignal,
  onStep: (step: string) => void,
): Promise<Bitstream> {
  checkBlockRams(design);
  checkWritable(out);
  const missing = missingTools(TOOLS);
  if (missing) throw new InputError(missing);

  return inWorkspace(signal, async (workspace) => {
    onStep('synthesizing');
    // A new Yosys leaves notes in the netlist that an old nextpnr takes for cells.
    const script = [`synth_ice40 -top ${design.board.top}`, 'delete t:$scopeinfo', 'write_json netlist.json'];
    await runYosys(design, script, workspace);
    onStep('placing and routing');
    const log = await placeAndRoute(design, workspace);
    const [area, fmaxHz] = [areaIn(log), fmaxIn(log)];
    if (!area || !fmaxHz) throw new RunError('nextpnr-ice40 reported no area or no Fmax');
    checkTiming(design, fmaxHz);

    await workspace.run('icepack', ['routed.asc', 'packed.bin']);
    try {
      writeFileSync(out, readFileSync(join(workspace.folder, 'packed.bin')));
    } catch (error) {
      throw fileError('write', out, error);
    }
    return { area, fmaxHz, flashCommand: `iceprog ${shellPath(out)}`, yowasp: npmPackagesFor(TOOLS) };
  });
}

async function placeAndRoute(design: Design<Ice40Board>, workspace: Workspace): Promise<string> {
  const { board, device } = design;
  const [pins] = copyInto(workspace.folder, [boardFile(`${board.top}.pcf`)]);
  const args = [
    ...[`--${board.device}`, '--package', board.package, '--pcf', pins],
    ...['--json', 'netlist.json', '--asc', 'routed.asc'],
    ...['--freq', String(device.clockHz / 1e6), '--timing-allow-fail'],
  ];
  try {
    return await workspace.run('nextpnr-ice40', args);
  } catch (error) {
    const area = error instanceof ToolError && areaIn(error.log);
    if (area) checkArea(design, area);
    throw error;
  }
}

/** Before the build, which takes minutes, and without touching a bitstream that is already there. */
function checkWritable(out: string): void {
  try {
    const existing = statSync(out, { throwIfNoEntry: false });
    if (existing?.isDirectory() || out.endsWith('/')) throw { code: 'EISDIR' };
    accessSync(existing ? out : dirname(out), constants.W_OK);
  } catch (error) {
    throw fileError('write', out, error);
  }
}
