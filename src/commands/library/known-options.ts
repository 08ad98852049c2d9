import { pick } from '../../support/pick.js';

interface Hooks {
  warn?(message: string): void;
}

/** Warns of the options that are not among `known`, since a misspelt one would otherwise pass for a default. */
export function knownOptions<Options extends object>(
  caller: string,
  options: Options,
  known: readonly string[],
  { warn = (message) => process.emitWarning(message) }: Hooks,
): { options: Options; warnings: string[] } {
  const unknown = Object.entries(options).filter(
    ([name, value]) => value !== undefined && !known.includes(name),
  );
  const warnings = unknown.map(([name]) => `${caller}() has no option "${name}", so it was ignored`);
  for (const message of warnings) warn(message);
  return { options: pick(options, known as (keyof Options)[]) as Options, warnings };
}
