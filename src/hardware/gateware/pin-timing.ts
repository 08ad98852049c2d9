import { type DeviceParameters, shiftLoadClocks } from '../../../hdl-model/parameters.js';
import { formatNumber } from '../../support/format.js';
import { MOST_PIN_CLOCKS } from '../options.js';

/** A 74HC595 at 3 V wants its data 50 ns before the clock. The rest is for skew between the pins. */
const SHIFT_NS = 60;
/** For a source on the ingress pins to answer: its wires, and a gate or two of 74HC logic. */
const ANSWER_NS = 50;

type PinClocks = Pick<DeviceParameters, 'shiftClocks' | 'ingressClocks'>;

/** What the board's headers ask of whatever is wired to them. */
export interface PinTiming extends PinClocks {
  shiftClockHz: number;
  /** The guard that loading the shift registers takes up. */
  shiftLoadClocks: number;
  /** From a new `ingress_output` until `ingress_n` must stand. Null on a board with no ingress pins. */
  ingressAnswerNs: number | null;
}

/** The fewest clocks that are safe. `ingressDelayNs` is what the FPGA takes, if it has ingress pins. */
export function safePinClocks(clockHz: number, ingressDelayNs?: number): PinClocks {
  const clocks = (ns: number): number => Math.min(Math.ceil((ns * clockHz) / 1e9), MOST_PIN_CLOCKS);
  return {
    shiftClocks: clocks(SHIFT_NS),
    ingressClocks: ingressDelayNs === undefined ? 1 : clocks(ingressDelayNs + ANSWER_NS),
  };
}

export function pinTiming(device: DeviceParameters, ingressDelayNs?: number): PinTiming {
  const { clockHz, shiftClocks, ingressClocks } = device;
  const askedNs = Math.floor((ingressClocks * 1e9) / clockHz);
  return {
    shiftClocks,
    shiftClockHz: clockHz / (2 * shiftClocks),
    shiftLoadClocks: shiftLoadClocks(device),
    ingressClocks,
    ingressAnswerNs: ingressDelayNs === undefined ? null : Math.max(askedNs - ingressDelayNs, 0),
  };
}

/** For pins that the user made faster than is safe. */
export function pinWarnings(device: DeviceParameters, ingressDelayNs?: number): string[] {
  const safe = safePinClocks(device.clockHz, ingressDelayNs);
  const { shiftClockHz, ingressAnswerNs } = pinTiming(device, ingressDelayNs);
  const warnings = [];
  if (device.shiftClocks < safe.shiftClocks) {
    warnings.push(
      `a shift clock of ${formatNumber(shiftClockHz / 1e6, 1)} MHz is too fast for a 74HC595; ` +
        `--shift-clocks ${safe.shiftClocks} suits one`,
    );
  }
  if (device.ingressClocks < safe.ingressClocks) {
    warnings.push(
      `a source on the ingress pins has only ${ingressAnswerNs} ns to answer; ` +
        `--ingress-clocks ${safe.ingressClocks} gives it ${ANSWER_NS} ns or more`,
    );
  }
  return warnings;
}
