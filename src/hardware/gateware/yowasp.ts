// A program that runs one of YoWASP's WebAssembly tools as if it were the native one: yowasp.js MODULE TOOL ARGS...
// They block until they end, so each gets a process that Ctrl-C can stop.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../../support/errors.js';

type Files = Record<string, unknown>;
type Command = (args: string[], files: Files, options: object) => Promise<Files>;

const [module, tool, ...args] = process.argv.slice(2);
const print = (bytes: Uint8Array | null): void => void (bytes && process.stdout.write(Buffer.from(bytes)));

try {
  const { commands }: { commands: Record<string, Command> } = await import(pathToFileURL(module).href);
  // The tool sees no disk, only the files that it is given.
  const names = readdirSync('.', { withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? entry.name : [],
  );
  const given = Object.fromEntries(names.map((name) => [name, readFileSync(name)]));
  const left = await commands[tool](args, given, { stdout: print, stderr: print, decodeASCII: false });
  for (const [name, contents] of Object.entries(left)) {
    if (contents instanceof Uint8Array) writeFileSync(name, contents);
  }
} catch (error) {
  console.error(`ERROR: ${messageOf(error)}`);
  process.exitCode = 1;
}
