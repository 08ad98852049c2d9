import { checkLagFits } from '../../control/controller/lag.js';
import { InputError } from '../../support/errors.js';
import { formatMegahertz, formatNumber } from '../../support/format.js';
import type { Identity } from '../../wire/protocol/reports.js';
import type { DeviceJob } from '../options/resolve.js';
import { isOnPins } from '../options/table.js';

/** Refuses a job that the device, as it describes itself, cannot do. */
export function checkFit(job: DeviceJob, identity: Identity, name: string): void {
  const { lag, deviceFill, snapshots, tables } = job.planning;
  const { ports } = job.traffic;
  if (ports !== undefined && ports !== identity.ports) {
    throw new InputError(
      `${name} has ${identity.ports} ports, not ${ports}; leave --ports out to use the device's`,
    );
  }
  if (tables && identity.arrivalBits === 0) throw lacking(name, '--tables');
  if (snapshots && identity.snapshotsKept === 0) throw lacking(name, '--snapshots');
  if (deviceFill && identity.fillSlotClocks === 0) throw lacking(name, '--device-fill');
  if (lag !== undefined && !snapshots) checkLagFits(lag, identity);

  const { slotRate = 0 } = job.pace;
  const clocks = clocksOfSlot(job, identity);
  if (slotRate * clocks <= identity.clockHz) return;
  throw new InputError(
    `--slot-rate ${formatNumber(slotRate)} is more than ${name} can run: a slot takes ${clocks} clocks ` +
      `at ${formatMegahertz(identity.clockHz)}, so the most is ${formatNumber(fabricRate(job, identity))}`,
  );
}

/** The slots a second at which one slot ends as the next begins. */
export function fabricRate(job: DeviceJob, identity: Identity): number {
  return Math.floor(identity.clockHz / clocksOfSlot(job, identity));
}

function clocksOfSlot(job: DeviceJob, identity: Identity): number {
  const { ports, slotClocks, fillSlotClocks, ingressClocks } = identity;
  const waitingForPins = isOnPins(job.traffic) ? ports * (ingressClocks - 1) : 0;
  return (job.planning.deviceFill ? fillSlotClocks : slotClocks) + waitingForPins + (job.pace.guard ?? 0);
}

function lacking(name: string, flag: string): InputError {
  return new InputError(
    `${name} was built without ${flag}; flash gateware from \`xbarctl bitstream ${flag}\`, or give that flag to \`emulate\``,
  );
}
