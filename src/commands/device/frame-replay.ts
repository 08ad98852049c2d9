import { cellBeats, type FabricParameters, fabricParameters } from '../../../hdl-model/packets/parameters.js';
import { type DeviceParameters, paddingClocks, slotClocks } from '../../../hdl-model/parameters.js';
import type { FabricOptions } from '../../hardware/fabric-options.js';
import { FrameBench, type FrameEnds } from '../../hardware/packets/frame-bench.js';
import { capturedFrames, patternFrames, SlotFrames } from '../../hardware/packets/slot-frames.js';
import { TimedFrames } from '../../hardware/packets/timed-frames.js';
import type { OutputFiles } from '../../support/output-file.js';
import { openCapturedPackets } from '../../traffic/traces/capture/captured-packets.js';
import { formatDuration, formatRate, formatSeconds } from '../../traffic/traces/wording.js';
import type { RunHooks } from '../hooks.js';
import type { OfferedTraffic } from '../offered-traffic.js';
import type { DeviceJob } from '../options/resolve.js';
import { MOST_CLOCK_HZ, PACKET_BAUD } from '../options/table.js';
import type { Scenario } from '../scenario.js';

/** The slot rate is measured in steps, so a device may seem this much slower than it is. */
const LEAST_SHARE_OF_RATE = 0.95;
/** Ample time for a snapshot to come and be answered at `PACKET_BAUD`. Its length grows with the VOQs. */
const ANSWER_SECONDS = { least: 0.005, eachVoq: 30e-6 };

/** The frames of a run on an emulated device: a capture's, or one for each cell of a pattern. */
export class FrameReplay {
  /** Set once the device is there, if a capture plays in real time. */
  private timed?: { frames: TimedFrames; device: DeviceParameters; lineRate: number };
  bench!: FrameBench;

  private constructor(private readonly job: DeviceJob) {}

  static async open(
    job: DeviceJob,
    fabric: FabricOptions,
    offered: OfferedTraffic,
    files: OutputFiles,
    { notify }: RunHooks,
  ): Promise<FrameReplay> {
    const { target, planning, outputs } = job;
    if (target.kind === 'emulated' && target.engine === 'rtl' && !planning.snapshots) {
      notify?.(
        'every slot will wait for the link, so this may take minutes; --snapshots --device-fill is far quicker',
      );
    }
    const replay = new FrameReplay(job);
    replay.bench = new FrameBench(fabric, await replay.openEnds(fabric, offered), outputs.capture, files);
    return replay;
  }

  /** Comes before the first slot. */
  begin({ warmup, lag, scheduler }: Scenario): void {
    const { slots, duration } = this.job.length;
    this.bench.warmup = warmup;
    // A run of a given length is to cover that much of the capture, idle or not.
    if (this.timed && slots === undefined && duration === undefined) {
      this.timed.frames.leaping = { period: scheduler.period ?? 1, lag };
    }
  }

  /** How a replay in real time differed from a switch with ports of that rate. */
  *warnings(): Generator<string> {
    if (!this.timed) return;
    const { frames, device, lineRate } = this.timed;
    if (frames.skippedClocks > 0) {
      yield `${formatDuration(frames.skippedClocks / device.clockHz)} in which the switch was empty were not run; ` +
        'times in --capture include them, and the counts of slots and the mean queue do not';
    }
    const { fabric } = this.bench;
    const cellBits = 8 * fabric.cellBytes;
    const rate = (frames.slotRate ?? Infinity) * cellBits;
    const stall = frames.longestStall / device.clockHz;
    const faults = [
      rate < LEAST_SHARE_OF_RATE * lineRate && `its ports moved ${formatRate(rate)}`,
      stall > (2 * cellBits) / lineRate && `frames waited up to ${formatSeconds(stall)} for the controller`,
    ].filter(Boolean);
    if (faults.length === 0) return;
    yield `this device is too slow for ${formatRate(lineRate)}: ${faults.join(', and ')}; frames entered on time, ` +
      `but left late; ${describeFaster(this.job, device, fabric, lineRate / cellBits)}`;
  }

  private async openEnds(fabric: FabricOptions, { traffic, ports }: OfferedTraffic): Promise<FrameEnds> {
    const { trace } = this.job.traffic;
    if (!trace) {
      return {
        source: () => new SlotFrames(patternFrames(traffic, ports, fabricParameters(fabric).cellBytes)),
      };
    }
    const { packets, close } = await openCapturedPackets({ ...trace, ports });
    const { lineRate } = trace;
    const source: FrameEnds['source'] = (device) => {
      if (lineRate === undefined) return new SlotFrames(capturedFrames(packets()));
      this.timed = {
        frames: new TimedFrames(packets(), lineRate, device.clockHz, fabricParameters(fabric).width / 8),
        device,
        lineRate,
      };
      return this.timed.frames;
    };
    return { source, linkType: packets().next().value?.linkType, close };
  }
}

/** The flags for a device that runs `slotRate` slots a second, and does not wait for its controller. */
function describeFaster(
  { target, planning, pace }: DeviceJob,
  device: DeviceParameters,
  fabric: FabricParameters,
  slotRate: number,
): string {
  const { ports } = device;
  const clocks =
    slotClocks(ports, true) + paddingClocks({ ports, cellClocks: cellBeats(fabric) }) + (pace.guard ?? 0);
  const clockHz =
    Math.ceil(Math.max(slotRate * clocks, device.clockHz, 4 * PACKET_BAUD) / PACKET_BAUD) * PACKET_BAUD;
  if (clockHz > MOST_CLOCK_HZ) {
    const fastest = (Math.floor(MOST_CLOCK_HZ / PACKET_BAUD) * PACKET_BAUD * 8 * fabric.cellBytes) / clocks;
    return `with these cells, no emulated device keeps up past --line-rate ${Math.floor(fastest / 1e6)}M; give --load in place of --line-rate to scale the time`;
  }
  const cable = ((target.kind === 'emulated' && target.options.latency) || 0) / 1000;
  const answer = cable + Math.max(ANSWER_SECONDS.least, ports * ports * ANSWER_SECONDS.eachVoq);
  const period = Number(((answer * clockHz) / clocks).toPrecision(2));
  const flags = [
    !planning.policy.entry.snapshots && '--policy stz',
    !planning.snapshots && '--snapshots',
    !planning.deviceFill && '--device-fill',
    `--clock ${clockHz / 1e6}M --baud ${PACKET_BAUD / 1e6}M --period ${period} --lag ${period}`,
  ];
  return `to keep up, ${pace.slotRate ? 'leave out --slot-rate and ' : ''}give ${flags.filter(Boolean).join(' ')}`;
}
