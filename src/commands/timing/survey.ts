import { handshake, measureRoundTrip } from '../../control/controller/handshake.js';
import { LinePort } from '../../control/controller/line-port.js';
import { DEFAULT_PORTS } from '../../switch/ports.js';
import type { Identity } from '../../wire/protocol/reports.js';
import { chooseNonce } from '../device/drive.js';
import { checkFit } from '../device/fit.js';
import { openLink } from '../device/open-link.js';
import type { DeviceSettings } from '../device/options.js';

/** What a few hellos tell of a device and its cable. */
export interface Survey {
  identity: Identity;
  /** Of a hello and its answer, with their time on the wire. */
  roundTripMs: number;
  /** The chance of a fault in each byte, where that is known. */
  errorRate: number;
}

/** `ports` is the size of an emulated device. */
export async function survey(settings: DeviceSettings, ports = DEFAULT_PORTS): Promise<Survey> {
  const { errorRate = 0, device } = settings.link;
  const link = await openLink({ ...settings.link, vcd: undefined }, ports);
  try {
    const port = new LinePort(link);
    const identity = await handshake(port, chooseNonce(device));
    checkFit({ ...settings, slotRate: undefined }, identity, link.name);
    return { identity, roundTripMs: await measureRoundTrip(port, identity.nonce), errorRate };
  } finally {
    await link.close();
  }
}
