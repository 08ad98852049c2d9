import { checkLagFits } from '../../control/controller/lag.js';
import { InputError } from '../../support/errors.js';
import type { Identity } from '../../wire/protocol/reports.js';
import type { DeviceSettings } from './options.js';
import { checkSlotRate } from './real-time.js';

/** Refuses a run that the device, as it describes itself, cannot do. */
export function checkFit(settings: DeviceSettings, identity: Identity, name: string): void {
  const { traffic, lag, deviceFill, snapshots } = settings;
  if (traffic.ports !== undefined && traffic.ports !== identity.ports) {
    throw new InputError(
      `${name} has ${identity.ports} ports, not ${traffic.ports}; leave --ports out to use the device's`,
    );
  }
  if (snapshots && identity.snapshotsKept === 0) throw lacking(name, '--snapshots');
  if (deviceFill && identity.fillSlotClocks === 0) throw lacking(name, '--device-fill');
  if (lag !== undefined && !snapshots) checkLagFits(lag, identity);
  checkSlotRate(settings, identity, name);
}

function lacking(name: string, flag: string): InputError {
  return new InputError(
    `${name} was built without ${flag}; flash gateware from \`xbarctl bitstream ${flag}\`, or give that flag to \`emulate\``,
  );
}
