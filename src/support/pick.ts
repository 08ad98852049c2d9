/** The part of an options object that one consumer owns. Options that were not given stay absent. */
export function pick<T extends object, K extends keyof T>(options: T, keys: readonly K[]): Pick<T, K> {
  const given = keys.filter((key) => options[key] !== undefined);
  return Object.fromEntries(given.map((key) => [key, options[key]])) as Pick<T, K>;
}

export function omit<T extends object, K extends keyof T>(options: T, keys: readonly K[]): Omit<T, K> {
  return Object.fromEntries(Object.entries(options).filter(([key]) => !keys.includes(key as K))) as Omit<
    T,
    K
  >;
}
