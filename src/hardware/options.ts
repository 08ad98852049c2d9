import { type DeviceParameters, deviceParameters } from '../../hdl-model/parameters.js';
import { InputError } from '../support/errors.js';
import { type Bridge, checkUart } from './baud.js';

/** What a user chooses of a device that is emulated or built. */
export interface HardwareOptions {
  /** The device's clock in Hz. */
  clock?: number;
  baud?: number;
  /** Schedule words that the device buffers. */
  fifoWords?: number;
}

/** What a device may be built with beyond the basic one. The host learns these from the device. */
export interface FeatureOptions {
  /** It can freeze its VOQ lengths and send them while it runs. */
  snapshots?: boolean;
  /** It can play tables of words, and its snapshots count each VOQ's arrivals. This includes snapshots. */
  tables?: boolean;
  /** It can give idle ports to waiting cells. */
  deviceFill?: boolean;
  /** Clocks that a source on the ingress pins has to answer for each output. */
  ingressClocks?: number;
  /** Clocks that the shift clock spends high, and then low. */
  shiftClocks?: number;
}

export const MOST_PORTS = 32;
export const MOST_PIN_CLOCKS = 32;

export function checkHardware(
  ports: number,
  options: HardwareOptions & FeatureOptions,
  bridge?: Bridge,
): DeviceParameters {
  if (ports > MOST_PORTS) {
    throw new InputError(
      `a device has at most ${MOST_PORTS} ports, not ${ports}; give --ports ${MOST_PORTS} or fewer, or use simulate`,
    );
  }
  const parameters = deviceParameters({ ...options, ports, clockHz: options.clock });
  checkUart(parameters, bridge);
  return parameters;
}
