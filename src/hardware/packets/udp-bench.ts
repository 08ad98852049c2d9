import { PACKET_OPTIONS, type PacketOptions } from '../../commands/device/packet-options.js';
import type { RunHooks } from '../../commands/hooks.js';
import { TRAFFIC_OPTIONS, type TrafficOptions } from '../../commands/offered-traffic.js';
import { checkWhole } from '../../support/checks.js';
import { InputError } from '../../support/errors.js';
import { flagOf, formatNumber } from '../../support/format.js';
import { STANDARD_OUTPUT } from '../../support/output-file.js';
import { pick } from '../../support/pick.js';
import { DEFAULT_PORTS } from '../../switch/ports.js';
import type { EmulatorHooks } from '../emulator/open-emulator.js';
import { FrameBench } from './frame-bench.js';
import { describeFrames, warnOfDroppedFrames } from './frame-figures.js';
import { ETHERNET } from './slot-frames.js';
import { UdpPorts } from './udp-ports.js';

/** Of the traffic's options, these also describe a device or its cable. */
const STILL_USED = ['ports', 'seed', 'cellBytes'];

export interface UdpOptions extends PacketOptions {
  /** Gives the device a packet fabric, with Ethernet ports from this UDP port on. */
  udp?: number;
}

/** What is plugged into an emulated device, besides its host. */
export interface Plugs extends EmulatorHooks {
  ports: number;
  close?(): void;
}

/** Opens the Ethernet ports of `emulate --udp`. Closing them tells what became of their frames. */
export async function openUdpBench(
  options: UdpOptions & TrafficOptions,
  { warn, notify }: RunHooks,
): Promise<Plugs> {
  const { udp: base = 0, ports = DEFAULT_PORTS, capture } = options;
  const misplaced = TRAFFIC_OPTIONS.find((name) => options[name] !== undefined && !STILL_USED.includes(name));
  if (misplaced)
    throw new InputError(
      `give --udp or ${flagOf(misplaced)}, not both: with --udp the frames are the traffic`,
    );
  if (capture === STANDARD_OUTPUT)
    throw new InputError('emulate announces itself on standard output; give --capture a file');

  const udp = new UdpPorts(base, checkWhole('--ports', ports, 2, 32));
  const ends = { source: udp, sink: udp.send, linkType: ETHERNET, close: () => udp.close() };
  const packets = new FrameBench(pick(options, PACKET_OPTIONS), ends, ({ message }) =>
    warn?.(`${message}; that file is incomplete`),
  );
  const close = (): void => {
    packets.close();
    const frames = packets.figures();
    if (!frames || frames.in + udp.overruns === 0) return;
    notify?.(`frames: ${describeFrames(frames)}`);
    warnOfDroppedFrames(frames, warn);
    if (udp.overruns > 0) {
      warn?.(
        `${formatNumber(udp.overruns)} more frames came while the emulator was busy or had no host, and were lost`,
      );
    }
  };
  await udp.listen().catch((error) => {
    close();
    throw error;
  });
  return { ports, packets, close };
}
