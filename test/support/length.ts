/** How long a seeded or repeated check is: `short` at a desk, and `full` when CI is set. */
export function shortOrFull<T>(short: T, full: T): T {
  return process.env.CI ? full : short;
}
