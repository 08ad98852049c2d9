import { handshake, measureRoundTrip } from '../../control/controller/handshake.js';
import { LinePort } from '../../control/controller/line-port.js';
import { type Check, selfTest } from '../../control/controller/self-test.js';
import { flagOf } from '../../support/format.js';
import { type Warned, withWarnings } from '../../support/warnings.js';
import { DEFAULT_PORTS } from '../../switch/ports.js';
import type { Identity } from '../../wire/protocol/reports.js';
import { chooseNonce } from './drive.js';
import { isEmulated, type LinkOptions, openLink } from './open-link.js';
import type { DeviceHooks } from './options.js';

export interface ProbeResult extends Omit<Identity, 'kind' | 'nonce' | 'version'>, Warned {
  device: string;
  protocol: number;
  snapshots: boolean;
  deviceFill: boolean;
  /** Of a hello and its answer, with their time on the wire. */
  roundTripMs: number;
  checks: Check[];
  passed: boolean;
}

const SHAPING = ['ports', 'snapshots', 'deviceFill'] as const;

/** Identifies a device and tests it. `ports` sizes an emulated one. */
export function probe(
  options: LinkOptions & { ports?: number },
  given: DeviceHooks = {},
): Promise<ProbeResult> {
  return withWarnings(given, async (hooks) => {
    const unused = isEmulated(options.device) ? [] : SHAPING.filter((name) => options[name] !== undefined);
    for (const name of unused)
      hooks.warn?.(`${flagOf(name)} has no effect: ${options.device} says how it was built`);
    const link = await openLink(options, options.ports ?? DEFAULT_PORTS, hooks);
    try {
      const port = new LinePort(link);
      const identity = await handshake(port, chooseNonce(options.device));
      const { kind: _, nonce, version, ...sizes } = identity;
      const features = { snapshots: sizes.snapshotsKept > 0, deviceFill: sizes.fillSlotClocks > 0 };
      const roundTripMs = await measureRoundTrip(port, nonce);
      const checks = await selfTest(port, identity);
      const passed = checks.every(({ failure }) => failure === null);
      return { device: link.name, protocol: version, ...sizes, ...features, roundTripMs, checks, passed };
    } finally {
      await link.close();
    }
  });
}
