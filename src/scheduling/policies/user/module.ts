import { accessSync, realpathSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { fileError, InputError } from '../../../support/errors.js';
import { packagePath } from '../../../support/package.js';
import { afterWaiting } from './patience.js';

const LOAD_MS = 20_000;
const MODULE_SYNTAX = /^Cannot use .* outside a module|^Unexpected token 'export'$|^await is only valid/;
const OUR_CODE = ['dist/', 'src/'].flatMap((folder) => [
  packagePath(folder),
  pathToFileURL(packagePath(folder)).href,
]);

/**
 * Loads a user's module, in JavaScript or TypeScript. It may import `xbarctl` wherever it lies.
 * It may compute for as long as it likes, but wait only for `limitMs`.
 */
export async function loadDefaultExport(path: string, limitMs = LOAD_MS): Promise<unknown> {
  try {
    accessSync(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
  try {
    const loading = /\.[cm]?ts$/.test(path) ? transpile(path) : importScript(path);
    return (await unlessStuck(loading, limitMs))?.default;
  } catch (error) {
    throw new InputError(`cannot load ${path}: ${describeFailure(error)}`);
  }
}

/** One line in place of a stack trace: the message, and the user's file and line. */
export function describeFailure(error: unknown): string {
  const message = textOf(error);
  const [, cause, file, line] = /^ParseError: (.*?)\.? *\n\s*(.+):(\d+):\d+/.exec(message) ?? [];
  if (cause) return `${cause} (${basename(file)}:${line})`;
  const calls = (error instanceof Error && error.stack?.match(/^\s+at .*:\d+:\d+\)?$/gm)) || [];
  const own = calls.find(
    (call) => !/\bnode:|node_modules/.test(call) && !OUR_CODE.some((at) => call.includes(at)),
  );
  const place = /[^/\\]+\.[cm]?[jt]s:\d+/.exec(own ?? '')?.[0];
  return `${message.split('\n')[0]}${place ? ` (${place})` : ''}`;
}

type Module = { default?: unknown } | undefined;

/** Users throw more than errors, and some errors have a code in place of a message. */
function textOf(error: unknown): string {
  if (error instanceof Error) return error.message || ((error as NodeJS.ErrnoException).code ?? error.name);
  return typeof error === 'string' ? error : inspect(error, { breakLength: Infinity, compact: true });
}

async function unlessStuck(loading: Promise<Module>, limitMs: number): Promise<Module> {
  let onIdle = (): void => {};
  let timer: NodeJS.Timeout | undefined;
  const stuck = new Promise<never>((_, reject) => {
    // With nothing left to wait for, Node would exit without a word.
    onIdle = () => reject(new Error('it awaits something that can never come'));
    const expire = (): void => reject(new Error(`it is still loading after ${limitMs / 1000} s`));
    timer = afterWaiting(limitMs, expire).unref();
  });
  process.once('beforeExit', onIdle);
  try {
    return await Promise.race([loading, stuck]);
  } finally {
    process.off('beforeExit', onIdle);
    clearInterval(timer);
  }
}

/** Node loads it if it can. jiti gets a turn only if none of it has run, so that no side effect comes twice. */
async function importScript(path: string): Promise<Module> {
  const url = pathToFileURL(path).href;
  if (!(await canLink(url))) return transpile(path);
  return import(url).catch((error) => {
    if (isUnparsed(error, path)) return transpile(path);
    throw error;
  });
}

/** Node parses and links every import before it runs the first. Here the first throws, so the module does not run. */
function canLink(url: string): Promise<boolean> {
  const inline = (source: string): string => `data:text/javascript,${encodeURIComponent(source)}`;
  const imports = [inline("throw 'linked';"), url].map((specifier) => `import ${JSON.stringify(specifier)};`);
  return import(inline(imports.join(''))).catch((error) => error === 'linked');
}

/** A CommonJS file is parsed only in its turn to run. It may be the module itself, or one that only jiti can read. */
function isUnparsed(error: unknown, path: string): boolean {
  if (!(error instanceof SyntaxError)) return false;
  return MODULE_SYNTAX.test(error.message) || error.stack?.startsWith(`${realpathSync(path)}:`) === true;
}

async function transpile(path: string): Promise<Module> {
  const { createJiti } = await import('jiti');
  const alias = { xbarctl: packagePath('dist/src/index.js') };
  // The threads of a sweep would race to write a cache on disk.
  return createJiti(import.meta.url, { alias, fsCache: false }).import<Module>(resolve(path));
}
