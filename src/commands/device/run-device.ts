import { BoardFrames } from '../../control/controller/board-frames.js';
import { LinePort } from '../../control/controller/line-port.js';
import { type FrameFigures, warnOfDroppedFrames } from '../../hardware/packets/frame-figures.js';
import { OutputFiles } from '../../support/output-file.js';
import type { Unwarned } from '../../support/warnings.js';
import { DEFAULT_PORTS } from '../../switch/ports.js';
import type { Link } from '../../wire/link/link.js';
import { WireLogWriter } from '../../wire/link/wire-log.js';
import { withLongReplayNotice } from '../long-replay.js';
import { type OfferedTraffic, openTraffic } from '../offered-traffic.js';
import type { DeviceJob } from '../options/resolve.js';
import { prepareScenario, type Scenario } from '../scenario.js';
import { type DriveHooks, drive } from './drive.js';
import { FrameReplay } from './frame-replay.js';
import { fittedTo, type Greeted } from './lag-choice.js';
import { openLink } from './open-link.js';
import type { RunResult } from './result.js';

/** Opens a job's device with all that is plugged into it, runs the job, and closes them. */
export async function runDevice(job: DeviceJob, hooks: DriveHooks): Promise<Unwarned<RunResult>> {
  const { target, traffic, outputs } = job;
  const files = new OutputFiles(hooks.warn);
  let offered: OfferedTraffic | undefined;
  let replay: FrameReplay | undefined;
  let link: Link | undefined;
  let log: WireLogWriter | undefined;
  let driven: Unwarned<RunResult>;
  let frames: FrameFigures | undefined;
  try {
    // An emulated device is built to fit the traffic. A board sets the traffic's size.
    if (target.kind === 'emulated') offered = await openTraffic(traffic, hooks);
    const ports = offered?.ports ?? DEFAULT_PORTS;
    if (target.kind === 'emulated' && target.fabric && offered) {
      replay = await FrameReplay.open(job, target.fabric, offered, files, hooks);
      offered = { ...offered, traffic: replay.bench.traffic };
    }
    const bench = replay?.bench;
    const openIngress = traffic.source === 'ports' ? () => openTraffic({ ...traffic, ports }) : undefined;
    link = await openLink(target, ports, { ...hooks, packets: bench, openIngress, files });
    if (outputs.record !== undefined) log = new WireLogWriter(outputs.record, files);

    const port = new LinePort(link, log?.add);
    const board = traffic.source === 'packets' && !bench ? new BoardFrames(port, hooks.warn) : undefined;
    let isFirst = true;
    const prepare = async (device: Greeted | undefined, stretch: DeviceJob): Promise<Scenario> => {
      if (device && isFirst) await board?.begin(device.identity);
      isFirst = false;
      const scenario = await prepareScenario(device ? fittedTo(device, stretch) : stretch, hooks, {
        offered,
        files,
      });
      replay?.begin(scenario);
      return scenario;
    };
    const noticing = withLongReplayNotice(hooks, job, offered?.summary);
    driven = await drive(port, prepare, job, { ...noticing, frames: bench ?? board });
    await board?.end();
    frames = (bench ?? board)?.figures();
  } finally {
    await link?.close();
    replay?.bench.close();
    log?.close();
    offered?.close?.();
  }
  files.salvage();
  if (frames) warnOfDroppedFrames(frames, replay?.bench.fabric, hooks.warn);
  for (const warning of replay?.warnings() ?? []) hooks.warn?.(warning);
  // The last of a wire log, a capture or waves is written only as they close.
  const failure = driven.failure ?? files.failure;
  return { ...driven, ...(frames && { frames }), ...(failure !== undefined && { failure }) };
}
