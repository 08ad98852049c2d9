// One test of the switch that `bitstream` writes for SUME, under the real controller. Time is the device's, so the
// figures do not depend on this machine.

import type { FrameIn, Mac, PacketEngine, PacketStimulus } from '../hdl-model/packets/cosim/engine.js';
import { type FabricParameters, switchDevice } from '../hdl-model/packets/parameters.js';
import { busyClocks } from '../hdl-model/parameters.js';
import { drive } from '../src/commands/device/drive.js';
import { fittedTo, type Greeted } from '../src/commands/device/lag-choice.js';
import { openLink } from '../src/commands/device/open-link.js';
import { resolve } from '../src/commands/options/resolve.js';
import { prepareScenario } from '../src/commands/scenario.js';
import { LinePort } from '../src/control/controller/line-port.js';
import type { PacketPlug } from '../src/hardware/emulator/open-engine.js';
import { checkPacketDesign } from '../src/hardware/gateware/packet-design.js';
import { RunError } from '../src/support/errors.js';
import { type FabricTest, framesOf, wireBytes } from './packet-fabric-traffic.js';

const SUME = checkPacketDesign({ board: 'netfpga-sume', baud: 3e6, tables: true, deviceFill: true });
const { ports: PORTS, clockHz: CLOCK_HZ, baud: BAUD } = SUME.device;
const FABRIC = SUME.fabric as FabricParameters;
const MAC: Mac = { bytesAClock: 10e9 / 8 / CLOCK_HZ, fifoBytes: 4096 };
const ROUND_TRIP_MS = 2;
/** Long enough for every input's buffer to empty through one output. */
const DRAIN_MS = 1;

export const SLOT_RATE = Math.floor(CLOCK_HZ / busyClocks(switchDevice(SUME.device, FABRIC), true));

/** In place of a policy's name: a host that plans nothing, so that the device's fill does all the work. */
export const FILL_ALONE = 'fill';

export interface TrialOptions {
  device: string;
  policy: string;
  /** How long frames are offered. */
  millis: number;
}

/** Of the frames for a test's measured outputs. */
export interface TrialFigures {
  offered: number;
  /** Those that had not left when the switch had had time to drain. */
  lost: number;
  /** What left as a share of what came, in bytes on the wire. It is of the second half, when the buffers have filled. */
  carried: number;
  /** From a frame's first beat in to its last beat out, into the MAC's FIFO. */
  meanMicros: number;
}

/** Stands at the ports: offers a test's frames once the first slot has run, and counts those that leave. */
class Tester {
  /** The engine's, from power-up. */
  clock = 0;
  private frames?: ReturnType<typeof framesOf>;
  private next?: FrameIn & { clock: number };
  private end = 0;
  private readonly came = { frames: 0, lateBytes: 0 };
  private readonly left = { frames: 0, lateBytes: 0 };
  private latencies = 0;

  constructor(
    private readonly test: FabricTest,
    private readonly clocks: number,
  ) {}

  async run(engine: PacketEngine, stimulus: PacketStimulus): ReturnType<PacketEngine['run']> {
    this.clock += stimulus.clocks;
    const response = await engine.run({ ...stimulus, frames: this.due(), mac: MAC });
    if (response.slots > 0 && !this.frames) {
      this.frames = framesOf(this.test, { ...MAC, beatBytes: FABRIC.width / 8, start: this.clock });
      this.next = this.frames.next().value;
      this.end = this.clock + this.clocks;
    }
    for (const frame of response.frames) {
      if (this.count(this.left, frame.port, frame)) this.latencies += (frame.clock - frame.tag) >>> 0;
    }
    return response;
  }

  figures(): TrialFigures {
    const { came, left } = this;
    return {
      offered: came.frames,
      lost: came.frames - left.frames,
      carried: left.lateBytes / came.lateBytes,
      meanMicros: (1e6 * this.latencies) / left.frames / CLOCK_HZ,
    };
  }

  private due(): FrameIn[] {
    const due: FrameIn[] = [];
    while (this.next && this.next.clock < Math.min(this.clock, this.end)) {
      due.push(this.next);
      this.count(this.came, Math.log2(this.next.destinations), this.next);
      this.next = this.frames?.next().value;
    }
    return due;
  }

  private count(tally: Tester['came'], output: number, frame: { bytes: Uint8Array; clock: number }): boolean {
    if (!this.test.measured.includes(output)) return false;
    tally.frames++;
    if (frame.clock >= this.end - this.clocks / 2 && frame.clock < this.end)
      tally.lateBytes += wireBytes(frame);
    return true;
  }
}

function planning(policy: string): object {
  if (policy === 'birkhoff') return { policy };
  const period = Math.round((SLOT_RATE * ROUND_TRIP_MS) / 1000);
  return { snapshots: true, period, policy: policy === FILL_ALONE ? () => ({ plan: () => [] }) : policy };
}

export async function runTrial(
  test: FabricTest,
  { device, policy, millis }: TrialOptions,
): Promise<TrialFigures> {
  const tester = new Tester(test, (CLOCK_HZ * millis) / 1000);
  const packets: PacketPlug = {
    options: FABRIC,
    connect: (engine, _parameters, clock) => {
      tester.clock = clock;
      return { run: (stimulus) => tester.run(engine, stimulus), close: () => engine.close() };
    },
  };
  const job = resolve('timing', {
    ...{ device, ports: PORTS, clock: CLOCK_HZ, baud: BAUD, latency: ROUND_TRIP_MS, source: 'ports' },
    ...{ ...planning(policy), deviceFill: true, slotRate: SLOT_RATE },
    slots: Math.round((SLOT_RATE * (millis + DRAIN_MS)) / 1000),
  });
  const prepare = (greeted?: Greeted) => prepareScenario(greeted ? fittedTo(greeted, job) : job, {});
  const link = await openLink(job.target, PORTS, { packets });
  const { failure } = await drive(new LinePort(link), prepare, job).finally(() => link.close());
  if (failure) throw new RunError(`${test.name}: ${failure}`);
  return tester.figures();
}
