import type { Connection } from '../../control/controller/connection.js';
import { InputError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import type { Identity } from '../../wire/protocol/reports.js';
import type { RunHooks } from '../hooks.js';
import { isEmulated } from './open-link.js';
import type { DeviceSettings } from './options.js';

/** How well the device and the host kept time. In lockstep nobody has to, and both are null. */
export interface RealTimeFigures {
  /** What the device's clock really ran at, if it fell behind the host's, as an emulator's can. */
  slowClockHz: number | null;
  /** The longest that the host was late to the link while the device ran. Null on `model` and `rtl` too. */
  worstStallMs: number | null;
}

/** The slots a second at which one slot ends as the next begins. */
export function fabricRate(settings: DeviceSettings, identity: Identity): number {
  return Math.floor(identity.clockHz / clocksOfSlot(settings, identity));
}

export function checkSlotRate(settings: DeviceSettings, identity: Identity, name: string): void {
  const { slotRate = 0 } = settings;
  const clocks = clocksOfSlot(settings, identity);
  if (slotRate * clocks <= identity.clockHz) return;
  throw new InputError(
    `--slot-rate ${formatNumber(slotRate)} is more than ${name} can run: a slot takes ${clocks} clocks ` +
      `at ${formatHertz(identity.clockHz)}, so the most is ${formatNumber(fabricRate(settings, identity))}`,
  );
}

/** Also warns of a clock that fell behind. */
export function realTimeFigures(
  connection: Connection | undefined,
  { slotRate, link: { device } }: DeviceSettings,
  { warn }: RunHooks,
): RealTimeFigures {
  if (!connection || slotRate === undefined || isEmulated(device))
    return { slowClockHz: null, worstStallMs: null };
  const { identity, port, clock, worstStallMs } = connection;
  const { slowClockHz } = clock;
  if (slowClockHz !== null) {
    warn?.(
      `${port.link.name} fell behind real time: its ${formatHertz(identity.clockHz)} clock ran at ` +
        `${formatHertz(slowClockHz)}, so this run tested ${formatNumber((slotRate * slowClockHz) / identity.clockHz)} ` +
        `slots/s and not ${formatNumber(slotRate)}`,
    );
  }
  return { slowClockHz, worstStallMs };
}

function clocksOfSlot({ deviceFill, traffic, guard = 0 }: DeviceSettings, identity: Identity): number {
  const { ports, slotClocks, fillSlotClocks, ingressClocks } = identity;
  const waitingForPins = traffic.source === 'ports' ? ports * (ingressClocks - 1) : 0;
  return (deviceFill ? fillSlotClocks : slotClocks) + waitingForPins + guard;
}

function formatHertz(hertz: number): string {
  return `${formatNumber(hertz / 1e6, 2)} MHz`;
}
