/** A number for people: thousands separated, with at most `decimals` places. */
export function formatNumber(value: number, decimals = 0): string {
  return value.toLocaleString('en-US', { maximumFractionDigits: decimals });
}

/** "1 packet" or "2,000 packets". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatNumber(count)} ${count === 1 ? noun : plural}`;
}

export function formatPercent(fraction: number): string {
  return `${(fraction * 100).toFixed(1)}%`;
}

export function formatMegahertz(hertz: number, decimals = 2): string {
  return `${formatNumber(hertz / 1e6, decimals)} MHz`;
}

/** A measured mean with no more places than matter, and its margin if it has one: "4.58 ± 0.03". */
export function formatMean(mean: number, margin?: number | null): string {
  const decimals = mean < 100 ? 2 : mean < 1000 ? 1 : 0;
  return `${formatNumber(mean, decimals)}${margin ? ` ± ${formatNumber(margin, decimals)}` : ''}`;
}

/** The command line's name for an option: `cellBytes` is `--cell-bytes`. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
