import { formatNumber } from '../../support/format.js';
import type { OutputFiles } from '../../support/output-file.js';
import type { FabricOptions } from '../fabric-options.js';
import { FrameBench } from './frame-bench.js';
import { describeFrames, warnOfDroppedFrames } from './frame-figures.js';
import { UdpPorts } from './udp-ports.js';

interface UdpSetup {
  /** The first of the UDP ports. */
  base: number;
  ports: number;
  fabric: FabricOptions;
  capture?: string;
  files: OutputFiles;
}

/** Opens the Ethernet ports of `emulate --udp`. Closing them tells what became of their frames. */
export async function openUdpBench(
  { base, ports, fabric, capture, files }: UdpSetup,
  { warn, notify }: Partial<Record<'warn' | 'notify', (message: string) => void>>,
): Promise<{ packets: FrameBench; close(): void }> {
  const udp = new UdpPorts(base, ports);
  const ends = { source: () => udp, sink: udp.send, close: () => udp.close() };
  const packets = new FrameBench(fabric, ends, capture, files);
  const close = (): void => {
    packets.close();
    const frames = packets.figures();
    if (!frames || frames.in + udp.overruns === 0) return;
    notify?.(`frames: ${describeFrames(frames)}`);
    warnOfDroppedFrames(frames, packets.fabric, warn);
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
  return { packets, close };
}
