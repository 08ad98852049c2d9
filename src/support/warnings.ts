export interface Warned {
  /** All that was dropped, guessed, ignored or left unchecked, a sentence each. */
  warnings: string[];
}

/** A result before its warnings are listed. */
export type Unwarned<Result> = Omit<Result, keyof Warned>;

/** Runs `work` with hooks that pass each warning on once, and lists them in its result, after the `earlier` ones. */
export async function withWarnings<Hooks extends { warn?(message: string): void }, Result extends object>(
  hooks: Hooks,
  work: (hooks: Hooks) => Promise<Result>,
  earlier: readonly string[] = [],
): Promise<Result & Warned> {
  const given = new Set<string>();
  const warn = (message: string): void => {
    if (!given.has(message)) hooks.warn?.(message);
    given.add(message);
  };
  for (const message of earlier) warn(message);
  return { ...(await work({ ...hooks, warn })), warnings: [...given] };
}
