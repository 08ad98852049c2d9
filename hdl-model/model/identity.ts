import { busyClocks, type DeviceParameters, SNAPSHOT_PAGES } from '../parameters.js';

const PROTOCOL_VERSION = 1;

/** Mirrors rtl/identity.v. */
export function identityFields(parameters: DeviceParameters, nonce: number): number[] {
  const { ports, clockHz, baud, fifoWords, voqBits } = parameters;
  const { snapshots, tables, arrivalBits, deviceFill, ingressClocks, shiftClocks, cellClocks } = parameters;
  const clocks = (filling: boolean): number => busyClocks(parameters, filling);
  const fields = [
    PROTOCOL_VERSION,
    nonce,
    ports,
    clockHz,
    baud,
    fifoWords,
    (1 << voqBits) - 1,
    clocks(false),
  ];
  if (!snapshots && !deviceFill && ingressClocks === 1 && shiftClocks === 1 && cellClocks === 0)
    return fields;
  const kept = snapshots ? SNAPSHOT_PAGES - 1 : 0;
  fields.push(kept, deviceFill ? clocks(true) : 0, ingressClocks, shiftClocks, cellClocks);
  return tables ? [...fields, arrivalBits] : fields;
}
