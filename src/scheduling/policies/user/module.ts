import { accessSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fileError, InputError, messageOf } from '../../../support/errors.js';
import { packagePath } from '../../../support/package.js';

/** What Node throws before any of a module has run, and jiti may mend or explain. */
const UNRESOLVED = ['ERR_MODULE_NOT_FOUND', 'ERR_UNKNOWN_FILE_EXTENSION'];
const OUR_CODE = ['dist/', 'src/'].flatMap((folder) => [
  packagePath(folder),
  pathToFileURL(packagePath(folder)).href,
]);

/** Loads a user's module, in JavaScript or TypeScript. It may import `xbarctl` wherever it lies. */
export async function loadDefaultExport(path: string): Promise<unknown> {
  try {
    accessSync(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
  try {
    return (await (/\.[cm]?ts$/.test(path) ? transpile(path) : importScript(path)))?.default;
  } catch (error) {
    throw new InputError(`cannot load ${path}: ${describeFailure(error)}`);
  }
}

/** One line in place of a stack trace: the message, and the user's file and line. */
export function describeFailure(error: unknown): string {
  const message = messageOf(error);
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

function importScript(path: string): Promise<Module> {
  return import(pathToFileURL(path).href).catch((error) => {
    if (error instanceof SyntaxError || UNRESOLVED.includes(error?.code)) return transpile(path);
    throw error;
  });
}

async function transpile(path: string): Promise<Module> {
  const { createJiti } = await import('jiti');
  const alias = { xbarctl: packagePath('dist/src/index.js') };
  // The threads of a sweep would race to write a cache on disk.
  return createJiti(import.meta.url, { alias, fsCache: false }).import<Module>(resolve(path));
}
