import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packagePath } from '../../src/support/package.js';

/** The commits that users have. The tests hold today's code to both, and the benchmark races the latest. */
export const FIRST_RELEASE = '4aed763';
export const LATEST_RELEASE = 'c5c0e4f';

/** The first release has no WebAssembly. */
const GENERATOR = 'src/traffic/onboard';

/** False in a shallow clone or an unpacked archive. */
export function hasRelease(release = LATEST_RELEASE): boolean {
  return spawnSync('git', ['cat-file', '-e', `${release}^{commit}`], { cwd: packagePath('') }).status === 0;
}

/** The path of a file in a release, which is built from git history on first use. */
export function releasePath(relative: string, release = LATEST_RELEASE): string {
  // Inside the checkout, where it finds the same node_modules.
  const folder = packagePath(`dist/release/${release}`);
  if (!existsSync(folder)) build(release, folder);
  return join(folder, relative);
}

/** Builds beside `folder` and then renames, so that nobody sees half a build. */
function build(release: string, folder: string): void {
  mkdirSync(dirname(folder), { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  try {
    const archive = join(draft, 'sources.tar');
    execFileSync('git', ['archive', '-o', archive, release, '--', ':!test'], { cwd: packagePath('') });
    execFileSync('tar', ['xf', archive, '-C', draft]);
    runTool(draft, 'typescript/bin/tsc', '--noCheck');
    if (existsSync(join(draft, `${GENERATOR}.wat`))) {
      runTool(draft, 'wabt/bin/wat2wasm', `${GENERATOR}.wat`, '-o', `dist/${GENERATOR}.wasm`);
    }
    if (!existsSync(folder)) renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

function runTool(cwd: string, tool: string, ...args: string[]): void {
  execFileSync(process.execPath, [packagePath(`node_modules/${tool}`), ...args], { cwd });
}
