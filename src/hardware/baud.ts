import { uartDivisor } from '../../hdl-model/parameters.js';
import { InputError } from '../support/errors.js';
import { formatNumber } from '../support/format.js';

/** The host's end of the cable: the rate that it really makes when asked for `baud`. */
export type Bridge = (baud: number) => number;

interface Uart {
  clockHz: number;
  baud: number;
}

export const LEAST_BAUD = 9600;
export const MOST_BAUD = 12_000_000;
const LEAST_DIVISOR = 4;
const MOST_ROUNDING = 0.011;
/** How far apart the two ends may be, as the UART is tested; and how close they are at a suggested rate. */
const MOST_MISMATCH = 0.02;
const SUGGESTED_MISMATCH = 0.002;

/** It divides 12 MHz by 1, by 1.5, or by any number of eighths from 2 on. */
export const FT2232H: Bridge = (baud) => {
  const eighths = 96e6 / baud;
  return 96e6 / (eighths < 16 ? 4 * Math.round(eighths / 4) : Math.round(eighths));
};

/** Refuses a rate that either end cannot make. An emulated cable makes any. */
export function checkUart(uart: Uart, bridge: Bridge = (baud) => baud): void {
  const { clockHz, baud } = uart;
  // At few clocks a bit, sampling jitter already uses up the margin that rounding would need.
  const allowed = clockHz / baud < 8 ? 0.002 : MOST_ROUNDING;
  const made = clockHz / Math.max(uartDivisor(uart), LEAST_DIVISOR);
  const clockFails = apart(made, baud) > allowed;
  if (!clockFails && apart(bridge(baud), made) <= MOST_MISMATCH) return;
  const culprit = clockFails ? `a clock of ${formatNumber(clockHz)} Hz` : "the board's USB bridge";
  throw new InputError(
    `${culprit} cannot make ${formatNumber(baud)} baud; the nearest is --baud ${nearestBaud(uart, bridge)}`,
  );
}

function nearestBaud({ clockHz, baud }: Uart, bridge: Bridge): number {
  let nearest = 0;
  for (let divisor = LEAST_DIVISOR; clockHz / divisor >= LEAST_BAUD; divisor++) {
    const rate = Math.round(clockHz / divisor);
    const suits = rate <= MOST_BAUD && apart(bridge(rate), rate) <= SUGGESTED_MISMATCH;
    if (suits && (nearest === 0 || Math.abs(rate - baud) <= Math.abs(nearest - baud))) nearest = rate;
  }
  return nearest;
}

function apart(rate: number, wanted: number): number {
  return Math.abs(rate / wanted - 1);
}
