import { Random } from '../../../support/random.js';
import { DEFAULT_PORTS, defaultLoad } from '../../../switch/ports.js';
import { Demand } from '../demand.js';
import type { Settings } from '../options.js';
import { FlowPlayer } from '../replay/players.js';
import { generatorSummary } from '../summary.js';
import { type PlacedRecords, slotSecondsAt } from '../transfers.js';
import type { Workload } from '../workload.js';
import type { FlowSizes } from './flow-sizes.js';
import { exponential } from './sampling.js';

/** Flows that start as a Poisson process, between an input and an output drawn uniformly. */
class PoissonFlows implements PlacedRecords {
  time = 0;
  size = 0;
  source = 0;
  destination = 0;
  id = -1;
  readonly wait = 0;
  private exactTime = 0;
  private readonly random: Random;

  constructor(
    private readonly sizes: FlowSizes,
    private readonly ports: number,
    private readonly flowsPerSlot: number,
    seed: number,
  ) {
    this.random = new Random(seed);
  }

  next(): void {
    const { random, ports } = this;
    this.id++;
    this.exactTime += exponential(random) / this.flowsPerSlot;
    this.time = Math.floor(this.exactTime);
    this.size = Math.max(1, Math.ceil(this.sizes.quantile(random.fraction())));
    this.source = random.below(ports);
    this.destination = random.below(ports);
  }
}

export function poissonFlows(sizes: FlowSizes, settings: Settings): Workload {
  const { ports = DEFAULT_PORTS, load = defaultLoad(ports), cellBytes, lineRate, seed } = settings;
  const meanCells = sizes.meanCells(cellBytes);
  const rates = new Demand(ports);
  for (let voq = 0; voq < ports * ports; voq++) rates.add(Math.floor(voq / ports), voq % ports, load / ports);
  const records = (): PlacedRecords => new PoissonFlows(sizes, ports, (ports * load) / meanCells, seed);
  return {
    summary: {
      ...generatorSummary('cdf', sizes.sizes.length, ports, cellBytes),
      lineRate: lineRate ?? null,
      busiestLoad: load,
      meanFlowBytes: Number(sizes.meanBytes.toPrecision(12)),
    },
    rates,
    scaledTo: load,
    meanFlowCells: meanCells,
    transfers: {
      of: 'flow',
      cellBytes,
      slotSeconds: slotSecondsAt(lineRate, cellBytes),
      records,
      meanCells,
      typicalCells: Math.ceil(sizes.typicalBytes / cellBytes),
    },
    play: () => new FlowPlayer(records(), ports, cellBytes),
    close() {},
  };
}
