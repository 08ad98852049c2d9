import { COUNT_NAMES } from '../../../hdl-model/packets/counts.js';
import { packetBuild } from '../../../src/hardware/emulator/open-engine.js';
import { switchSetup } from './bench.js';
import { roughTraffic } from './rough-traffic.js';

// The first is small enough to compare its memories too. The second's cells are longer than a plain slot.
const SIZES = [
  {
    ports: 3,
    width: 8,
    cellBytes: 2,
    bufferCells: 32,
    maxFrameBytes: 29,
    userBits: 20,
    userPerCell: true,
    probe: 'all',
    clocks: 50_000,
    seed: 1,
  },
  { ports: 2, width: 72, cellBytes: 144, bufferCells: 128, maxFrameBytes: 5000, clocks: 150_000, seed: 1 },
  {
    ports: 4,
    width: 512,
    cellBytes: 512,
    bufferCells: 32,
    userPerCell: true,
    deviceFill: true,
    clocks: 40_000,
    seed: 1,
  },
];

/** What the co-simulation builds, and how it drives each build. */
export const CASES = SIZES.map(({ clocks, seed, ...given }) => {
  const setup = switchSetup({ probe: 'waves', stallClocks: 200, ...given });
  // Given a share of its clocks, it ends after those as soon as every situation has come up.
  const drive = (cosim, share = 1) => {
    const { bench } = cosim.ticking;
    const isEnough = (seen) => bench.clock >= share * clocks && unseen(seen, setup).length === 0;
    return roughTraffic(cosim, bench, setup, { seed, clocks, isEnough });
  };
  return { width: given.width, setup, build: { ...packetBuild(setup), optimize: 1 }, drive };
});

/** What a drive should have come upon, and did not. */
export function unseen(seen, { fabric }) {
  const sizes = [1, fabric.maxFrameBytes].map((bytes) => `${bytes} bytes`);
  const wanted = [...COUNT_NAMES, ...sizes, 'a hello among frames', 'a reset among frames'];
  return wanted.filter((situation) => !seen.has(situation));
}
