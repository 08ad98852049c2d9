import { InputError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';

/** The limits of a PLL, whose output is `oscillator / divide * multiply / outputDivide`. */
export interface Pll {
  leastReferenceHz: number;
  leastVcoHz: number;
  mostVcoHz: number;
  mostMultiply: number;
  outputDivides: readonly number[];
  /** Whether the oscillator can also clock the device directly. */
  optional: boolean;
}

export interface ClockSource {
  oscillatorHz: number;
  pll: Pll;
}

export interface PllSetting {
  divide: number;
  multiply: number;
  outputDivide: number;
}

export const ICE40_PLL: Pll = {
  leastReferenceHz: 10e6,
  leastVcoHz: 533e6,
  mostVcoHz: 1066e6,
  mostMultiply: 128,
  outputDivides: [2, 4, 8, 16, 32],
  optional: true,
};

/** What the MMCM of every 7-series speed grade allows. */
export const XILINX_MMCM: Pll = {
  leastReferenceHz: 10e6,
  leastVcoHz: 600e6,
  mostVcoHz: 1200e6,
  mostMultiply: 64,
  outputDivides: Array.from({ length: 128 }, (_, index) => index + 1),
  optional: false,
};

/** The setting that makes exactly `clockHz`: the baud rate and the slot rate are both counted from it. */
export function pllSetting(source: ClockSource, clockHz: number): PllSetting {
  const settings = wholeHertzSettings(source);
  const exact = settings.get(clockHz);
  if (exact) return exact;
  const [nearest] = [...settings.keys()].sort((a, b) => Math.abs(a - clockHz) - Math.abs(b - clockHz));
  throw new InputError(
    `this board's PLL cannot make ${formatNumber(clockHz)} Hz; the nearest is --clock ${nearest}`,
  );
}

/** For each frequency, the setting with the fastest reference, which jitters least. */
function wholeHertzSettings({ oscillatorHz, pll }: ClockSource): Map<number, PllSetting> {
  const settings = new Map<number, PllSetting>();
  if (pll.optional) settings.set(oscillatorHz, { divide: 1, multiply: 1, outputDivide: 1 });
  for (let divide = 1; oscillatorHz / divide >= pll.leastReferenceHz; divide++) {
    for (let multiply = pll.mostMultiply; multiply >= 2; multiply--) {
      const vcoHz = (oscillatorHz * multiply) / divide;
      if (vcoHz < pll.leastVcoHz || vcoHz > pll.mostVcoHz) continue;
      for (const outputDivide of pll.outputDivides) {
        const hz = (oscillatorHz * multiply) / (divide * outputDivide);
        if (Number.isInteger(hz) && !settings.has(hz)) settings.set(hz, { divide, multiply, outputDivide });
      }
    }
  }
  return settings;
}
