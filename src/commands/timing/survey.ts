import { Connection } from '../../control/controller/connection.js';
import { handshake, measureRoundTrip } from '../../control/controller/handshake.js';
import { LinePort } from '../../control/controller/line-port.js';
import type { Survey } from '../../control/timing/loop.js';
import { DEFAULT_PORTS } from '../../switch/ports.js';
import { Command } from '../../wire/protocol/commands.js';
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
    const roundTripMs = await measureRoundTrip(port, identity.nonce);
    await checkTimer(new Connection(port, identity));
    return { identity, roundTripMs, errorRate };
  } finally {
    await link.close();
  }
}

/** A device without a slot timer refuses this line. The next hello undoes it. */
async function checkTimer(connection: Connection): Promise<void> {
  connection.window.add(Command.timerStep, '1');
  while (!connection.window.empty) await connection.exchange();
}
