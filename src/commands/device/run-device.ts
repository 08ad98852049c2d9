import { BoardFrames } from '../../control/controller/board-frames.js';
import { LinePort } from '../../control/controller/line-port.js';
import type { FabricOptions } from '../../hardware/fabric-options.js';
import { FrameBench, framesOfCapture, framesOfPattern } from '../../hardware/packets/frame-bench.js';
import { type FrameFigures, warnOfDroppedFrames } from '../../hardware/packets/frame-figures.js';
import { OutputFiles } from '../../support/output-file.js';
import type { Unwarned } from '../../support/warnings.js';
import { DEFAULT_PORTS } from '../../switch/ports.js';
import type { Link } from '../../wire/link/link.js';
import { WireLogWriter } from '../../wire/link/wire-log.js';
import { type OfferedTraffic, openTraffic } from '../offered-traffic.js';
import type { DeviceJob } from '../options/resolve.js';
import { prepareScenario, type Scenario } from '../scenario.js';
import { type DriveHooks, drive } from './drive.js';
import { fittedTo, type Greeted } from './lag-choice.js';
import { openLink } from './open-link.js';
import type { RunResult } from './result.js';

/** Opens a job's device with all that is plugged into it, runs the job, and closes them. */
export async function runDevice(job: DeviceJob, hooks: DriveHooks): Promise<Unwarned<RunResult>> {
  const { target, traffic, outputs } = job;
  const files = new OutputFiles(hooks.warn);
  let offered: OfferedTraffic | undefined;
  let bench: FrameBench | undefined;
  let link: Link | undefined;
  let log: WireLogWriter | undefined;
  let driven: Unwarned<RunResult>;
  let frames: FrameFigures | undefined;
  try {
    // An emulated device is built to fit the traffic. A board sets the traffic's size.
    if (target.kind === 'emulated') offered = await openTraffic(traffic, hooks);
    const ports = offered?.ports ?? DEFAULT_PORTS;
    if (target.kind === 'emulated' && target.fabric && offered) {
      bench = await openBench(job, target.fabric, offered, files, hooks);
      offered = { ...offered, traffic: bench.traffic };
    }
    const openIngress = traffic.source === 'ports' ? () => openTraffic({ ...traffic, ports }) : undefined;
    link = await openLink(target, ports, { ...hooks, packets: bench, openIngress, files });
    if (outputs.record !== undefined) log = new WireLogWriter(outputs.record, files);

    const port = new LinePort(link, log?.add);
    const board = traffic.source === 'packets' && !bench ? new BoardFrames(port, hooks.warn) : undefined;
    let isFirst = true;
    const prepare = async (device: Greeted | undefined, stretch: DeviceJob): Promise<Scenario> => {
      if (device && isFirst) await board?.begin(device.identity);
      isFirst = false;
      return prepareScenario(device ? fittedTo(device, stretch) : stretch, hooks, { offered, files });
    };
    driven = await drive(port, prepare, job, { ...hooks, frames: bench ?? board });
    await board?.end();
    frames = (bench ?? board)?.figures();
  } finally {
    await link?.close();
    bench?.close();
    log?.close();
    offered?.close?.();
  }
  files.salvage();
  if (frames) warnOfDroppedFrames(frames, bench?.fabric, hooks.warn);
  // The last of a wire log, a capture or waves is written only as they close.
  const failure = driven.failure ?? files.failure;
  return { ...driven, ...(frames && { frames }), ...(failure !== undefined && { failure }) };
}

async function openBench(
  { target, traffic: { trace }, planning, outputs }: DeviceJob,
  fabric: FabricOptions,
  { traffic, ports }: OfferedTraffic,
  files: OutputFiles,
  { notify, warn }: DriveHooks,
): Promise<FrameBench> {
  if (target.kind === 'emulated' && target.engine === 'rtl' && !planning.snapshots) {
    notify?.(
      'every slot will wait for the link, so this may take minutes; --snapshots --device-fill is far quicker',
    );
  }
  const ends = trace
    ? await framesOfCapture({ ...trace, ports }, warn)
    : framesOfPattern(traffic, ports, fabric);
  return new FrameBench(fabric, ends, outputs.capture, files);
}
