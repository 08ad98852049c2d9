import { copyInto, type Design } from './design.js';
import type { Workspace } from './workspace.js';

/** Reads a design into Yosys, and runs `commands` on it. */
export async function runYosys(
  { board, sources, parameters }: Design<{ top: string }>,
  commands: readonly string[],
  workspace: Workspace,
): Promise<void> {
  const settings = Object.entries(parameters).map(([name, value]) => `-set ${name} ${value}`);
  const script = [
    `read_verilog -defer ${copyInto(workspace.folder, sources).join(' ')}`,
    `chparam ${settings.join(' ')} ${board.top}`,
    ...commands,
  ];
  await workspace.run('yosys', ['-q', '-p', script.join('; ')]);
}
