import { handshake, measureRoundTrip } from '../../control/controller/handshake.js';
import { LinePort } from '../../control/controller/line-port.js';
import type { Survey } from '../../control/timing/loop.js';
import { DEFAULT_PORTS } from '../../switch/ports.js';
import { checkFit } from '../device/fit.js';
import { chooseNonce, openLink } from '../device/open-link.js';
import type { DeviceJob } from '../options/resolve.js';

/** `ports` is the size of an emulated device. */
export async function survey(job: DeviceJob, ports = DEFAULT_PORTS): Promise<Survey> {
  const { target } = job;
  const errorRate = (target.kind === 'emulated' && target.options.errorRate) || 0;
  const link = await openLink(target, ports);
  try {
    const port = new LinePort(link);
    const identity = await handshake(port, chooseNonce(target));
    checkFit({ ...job, pace: { ...job.pace, slotRate: undefined } }, identity, link.name);
    return { identity, roundTripMs: await measureRoundTrip(port, identity.nonce), errorRate };
  } finally {
    await link.close();
  }
}
