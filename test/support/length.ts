/** How long a seeded or repeated check is: `short` at a desk, and `full` when CI is set. */
export function shortOrFull<T>(short: T, full: T): T {
  return process.env.CI ? full : short;
}

/** For `skipIf`, on a slow check that has no short form, such as place and route. CI runs it. */
export const IS_SHORT = shortOrFull(true, false);

/** The rows of a table that is slow to go through: at a desk, every fourth. */
export function sampled<T>(rows: T[]): T[] {
  return rows.filter((_, index) => index % shortOrFull(4, 1) === 0);
}
