import { handshake, measureRoundTrip } from '../control/controller/handshake.js';
import { LinePort } from '../control/controller/line-port.js';
import { type Check, selfTest } from '../control/controller/self-test/self-test.js';
import { OutputFiles } from '../support/output-file.js';
import { type Unwarned, type Warned, withWarnings } from '../support/warnings.js';
import { DEFAULT_PORTS } from '../switch/ports.js';
import type { Identity } from '../wire/protocol/reports.js';
import { chooseNonce, openLink } from './device/open-link.js';
import type { RunHooks } from './hooks.js';
import { checkOptions } from './options/check.js';
import { type RepeatOptions, repeatable } from './options/repeat.js';
import { type DeviceTarget, resolveTarget } from './options/resolve.js';

export interface ProbeResult extends Omit<Identity, 'kind' | 'nonce' | 'version'>, Warned {
  device: string;
  protocol: number;
  snapshots: boolean;
  tables: boolean;
  deviceFill: boolean;
  /** Of a hello and its answer, with their time on the wire. */
  roundTripMs: number;
  checks: Check[];
  passed: boolean;
  options: RepeatOptions;
}

/** Identifies a device and tests it. */
export async function probe(given: object, hooks: RunHooks = {}): Promise<ProbeResult> {
  const { options, target: kind, warnings } = checkOptions('probe', given);
  const target = resolveTarget('probe', kind, options) as DeviceTarget;
  const examine = async (hooks: RunHooks): Promise<Unwarned<ProbeResult>> => {
    const files = new OutputFiles(hooks.warn);
    const link = await openLink(target, options.ports ?? DEFAULT_PORTS, { ...hooks, files });
    try {
      files.begin();
      const port = new LinePort(link);
      const identity = await handshake(port, chooseNonce(target));
      const { kind: _, nonce, version, ...sizes } = identity;
      const features = {
        snapshots: sizes.snapshotsKept > 0,
        tables: sizes.arrivalBits > 0,
        deviceFill: sizes.fillSlotClocks > 0,
      };
      const roundTripMs = await measureRoundTrip(port, nonce);
      const checks = await selfTest(link, identity);
      const passed = checks.every(({ failure }) => failure === null);
      const found = { device: link.name, protocol: version, ...sizes, ...features, roundTripMs };
      return { ...found, checks, passed, options: repeatable('probe', options) };
    } finally {
      await link.close();
    }
  };
  return withWarnings(hooks, examine, warnings);
}
