// What the SUME wrapper's switch carries when its four physical ports each offer 10 Gbit/s, under the real
// controller on a 3 Mbaud link. Time is the device's, so the figures do not depend on this machine.
//
//   node dist/bench/packet-fabric.js [model|rtl]

import type { FrameIn, PacketEngine, PacketStimulus } from '../hdl-model/packets/cosim/engine.js';
import { droppedFrames, nameCounts } from '../hdl-model/packets/counts.js';
import { slotClocks } from '../hdl-model/parameters.js';
import { drive } from '../src/commands/device/drive.js';
import { openLink } from '../src/commands/device/open-link.js';
import { resolve } from '../src/commands/options/resolve.js';
import { prepareScenario } from '../src/commands/scenario.js';
import { LinePort } from '../src/control/controller/line-port.js';
import type { PacketPlug } from '../src/hardware/emulator/open-engine.js';
import { NETFPGA_BOARDS } from '../src/hardware/gateware/boards.js';
import { wrapperDefaults } from '../src/hardware/gateware/netfpga.js';
import { Random } from '../src/support/random.js';

const SUME = NETFPGA_BOARDS['netfpga-sume'];
const { CLOCK_HZ, WIDTH, CELL_BYTES, BUFFER_CELLS } = wrapperDefaults(SUME);
const SLOT_RATE = Math.floor(CLOCK_HZ / slotClocks(SUME.ports, true));
const LINES = 4;
/** About twice the lag that the controller chooses, so that it comes to act on its snapshots. */
const OFFERED_SECONDS = 0.05;

/** Once the run has begun, offers evenly spaced frames, each for one of the other three ports at random. */
class LineTraffic {
  counts = nameCounts([]);
  offered = 0;
  /** In clocks: when the first frame came and the last left, and the sum and the most of their latencies. */
  start?: number;
  end = 0;
  latencies = 0;
  longest = 0;
  /** The engine's, from power-up. */
  clock = 0;
  private readonly random = new Random(1);

  constructor(
    private readonly bytes: Uint8Array,
    private readonly framesASecond: number,
  ) {}

  async run(engine: PacketEngine, stimulus: PacketStimulus): ReturnType<PacketEngine['run']> {
    this.clock += stimulus.clocks;
    const response = await engine.run({ ...stimulus, frames: this.due() });
    if (response.slots > 0) this.start ??= this.clock;
    this.counts = response.counts;
    for (const { clock, tag: entered } of response.frames) {
      this.end = clock;
      this.latencies += clock - entered;
      this.longest = Math.max(this.longest, clock - entered);
    }
    return response;
  }

  private due(): FrameIn[] {
    const { start, bytes, framesASecond } = this;
    const frames: FrameIn[] = [];
    for (; start !== undefined && this.offered < LINES * framesASecond * OFFERED_SECONDS; this.offered++) {
      // The ports take turns, as they do behind NetFPGA's arbiter.
      const clock = start + Math.round((this.offered * CLOCK_HZ) / (LINES * framesASecond));
      if (clock >= this.clock) break;
      const port = this.offered % LINES;
      const output = (port + 1 + this.random.below(LINES - 1)) % LINES;
      frames.push({ port, destinations: 1 << output, bytes, clock });
    }
    return frames;
  }
}

async function control(device: string, traffic: LineTraffic): Promise<void> {
  const packets: PacketPlug = {
    options: { width: WIDTH, cellBytes: CELL_BYTES, bufferCells: BUFFER_CELLS },
    connect: (engine, _parameters, clock) => {
      traffic.clock = clock;
      return { run: (stimulus) => traffic.run(engine, stimulus), close: () => engine.close() };
    },
  };
  const settings = resolve('timing', {
    ...{ device, ports: SUME.ports, clock: CLOCK_HZ, baud: 3e6, latency: 2, source: 'ports' },
    ...{ policy: 'stz', snapshots: true, deviceFill: true, period: 20_000, slotRate: SLOT_RATE },
    slots: Math.round(1.05 * OFFERED_SECONDS * SLOT_RATE),
  });
  const scenario = await prepareScenario(settings, {});
  const link = await openLink(settings.target, SUME.ports, { packets });
  const { failure } = await drive(new LinePort(link), async () => scenario, settings).finally(() =>
    link.close(),
  );
  if (failure) throw new Error(failure);
}

const [device = 'model'] = process.argv.slice(2);
const micros = (clocks: number): string => `${((1e6 * clocks) / CLOCK_HZ).toFixed(1)} µs`;

// The short frames come as fast as Ethernet allows, with 20 bytes of preamble and gap.
for (const [bytes, spacing] of [
  [1500, 1500],
  [64, 84],
]) {
  const traffic = new LineTraffic(new Uint8Array(bytes), 10e9 / (8 * spacing));
  await control(device, traffic);
  const { counts, offered, start = 0, end, latencies, longest } = traffic;
  const rate = ((counts.out / LINES) * CLOCK_HZ) / (end - start);
  console.log(
    `${bytes}-byte frames: ${((8 * bytes * rate) / 1e9).toFixed(2)} Gbit/s and ${(rate / 1e6).toFixed(2)}M frames/s a port; ` +
      `${offered} offered, ${counts.out} out, ${droppedFrames(counts)} dropped; ` +
      `latency ${micros(latencies / counts.out)}, at most ${micros(longest)}`,
  );
}
