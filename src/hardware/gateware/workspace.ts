import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError, RunError } from '../../support/errors.js';
import { copyInto, type Design } from './design.js';
import { commandOf, type Tool } from './toolchain.js';

/** A tool that ran and gave up. */
export class ToolError extends RunError {
  constructor(
    tool: Tool,
    ending: string,
    readonly log: string,
  ) {
    super(`${tool} failed: ${/^.*ERROR:.*/m.exec(log)?.[0].replace(/ERROR: */, '') ?? ending}`);
  }
}

/** An empty folder, and a way to run tools in it. */
export interface Workspace {
  folder: string;
  /** Runs a tool without a shell, and gives all that it printed. */
  run(tool: Tool, args: readonly string[]): Promise<string>;
}

/** Lends `work` a workspace, and removes it afterwards. `signal` stops the tool that is running. */
export async function inWorkspace<T>(
  signal: AbortSignal,
  work: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  let folder: string;
  try {
    folder = mkdtempSync(join(tmpdir(), 'xbarctl-'));
  } catch (error) {
    throw fileError('write', tmpdir(), error);
  }
  try {
    return await work({ folder, run: (tool, args) => runTool(tool, args, folder, signal) });
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

function runTool(tool: Tool, args: readonly string[], cwd: string, signal: AbortSignal): Promise<string> {
  // Yosys hands ABC its temporary path unquoted, so that path must hold no space.
  const env = { ...process.env, TMPDIR: '.' };
  const [command, ...first] = commandOf(tool) ?? [tool];
  const child = spawn(command, [...first, ...args], { cwd, env, signal, stdio: ['ignore', 'pipe', 'pipe'] });
  let log = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      log += chunk;
    });
  }
  return new Promise((resolve, reject) => {
    child.on('error', (error) => {
      reject(new RunError(signal.aborted ? 'interrupted' : `cannot start ${tool}: ${error.message}`));
    });
    child.on('close', (code, killer) => {
      if (code === 0) resolve(log);
      else reject(new ToolError(tool, killer ? `stopped by ${killer}` : `exit code ${code}`, log));
    });
  });
}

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
