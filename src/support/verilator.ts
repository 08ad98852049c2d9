// What it takes to turn Verilog and a C++ harness into a program in the cache.

import { execFile } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { copyFile, mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { cachePath } from './cache.js';
import { fileError, InputError, RunError } from './errors.js';

const execute = promisify(execFile);

const INSTALL = 'install it with `sudo apt install verilator g++ make` or `brew install verilator`';

/** A folder in which Verilator and make run. */
export class BuildFolder {
  /** `subject` is what is built, as messages name it. */
  private constructor(
    readonly path: string,
    private readonly subject: string,
  ) {}

  /** Runs `work` in a new folder, and then removes it. It refuses at once if there is no Verilator. */
  static async use<T>(subject: string, work: (folder: BuildFolder) => Promise<T>): Promise<T> {
    // Verilator's makefiles cannot take a path with a space, as a home folder may have.
    const folder = new BuildFolder(await mkdtemp(join(tmpdir(), 'xbarctl-')), subject);
    try {
      if (!(await folder.attempt('verilator', ['--version'])).ok) {
        throw new InputError(`${subject} needs Verilator 5; ${INSTALL}`);
      }
      return await work(folder);
    } finally {
      await rm(folder.path, { recursive: true, force: true });
    }
  }

  write(name: string, text: string): Promise<void> {
    return writeFile(join(this.path, name), text);
  }

  /** For a step whose failure is news of the Verilog, and not of the tools. */
  attempt(tool: string, args: string[]): Promise<{ ok: boolean; log: string }> {
    return execute(tool, args, { cwd: this.path, maxBuffer: 1 << 26 }).then(
      ({ stderr }) => ({ ok: true, log: stderr }),
      ({ code, stderr }) => ({ ok: false, log: code === 'ENOENT' ? `${tool}: not found` : `${stderr}` }),
    );
  }

  async run(tool: string, args: string[]): Promise<void> {
    const { ok, log } = await this.attempt(tool, args);
    if (ok) return;
    const cause = log.split('\n').find((line) => /error|not found|no such file/i.test(line)) ?? log.trim();
    throw new RunError(
      `Verilator could not build ${this.subject} (it needs version 5, g++ and make): ${cause}`,
    );
  }

  /**
   * Make's variables for a harness compiled at this level.
   * Most of a build is Verilator's own runtime, which is the same every time, so ccache is used where it works.
   * The trial compile fails without ccache, and also where ccache cannot write. A user's OBJCACHE goes first.
   */
  async makeVariables(optimize: number): Promise<string[]> {
    const variables = [`OPT_FAST=-O${optimize}`, 'OPT_GLOBAL=-O0'];
    if (process.env.OBJCACHE !== undefined) return variables;
    await this.write('trial.cpp', '');
    const { ok } = await this.attempt('ccache', ['g++', '-c', 'trial.cpp']);
    return ok ? [...variables, 'OBJCACHE=ccache'] : variables;
  }

  /** Copies a file to the cache. It ends by renaming, so that a run that starts meanwhile never finds half of it. */
  async install(name: string, cached: string): Promise<void> {
    const partial = `${cached}.${randomUUID()}`;
    try {
      await mkdir(dirname(cached), { recursive: true });
      await copyFile(join(this.path, name), partial);
      await rename(partial, cached);
    } catch (error) {
      throw new InputError(
        `${fileError('write', cached, error).message}; set XBARCTL_CACHE to another folder`,
      );
    }
  }
}

/** Where the cache keeps what is built from `inputs`, which are any JSON value. */
export function builtPath(inputs: unknown): string {
  const key = createHash('sha256').update(JSON.stringify([process.arch, inputs]));
  return cachePath('rtl', key.digest('hex').slice(0, 24));
}
