import { InputError } from '../../../support/errors.js';
import { Random } from '../../../support/random.js';
import type { CellList } from '../../../switch/cells.js';
import { defaultLoad } from '../../../switch/ports.js';
import type { Traffic } from '../../../switch/traffic.js';
import { Demand } from '../demand.js';
import type { Matrices } from '../formats/matrix.js';
import { HostLoads } from '../hosts/balance.js';
import { UNMAPPED } from '../hosts/hosts.js';
import type { Settings } from '../options.js';
import type { Recording } from '../recording.js';
import { choosePorts } from '../replay/ports.js';
import { generatorSummary } from '../summary.js';
import { quote } from '../wording.js';
import type { Workload } from '../workload.js';
import { exponential, firstAbove } from './sampling.js';

/** Keeps the logarithm finite for a VOQ that takes a cell in every slot. */
const ALMOST_ONE = 1 - 1e-12;

/** One matrix plays for ever, and a series once. All are scaled alike, so that the highest peak is the load. */
export function matrixSeries(
  { side, matrices, names }: Matrices,
  name: string,
  recording: Recording,
  settings: Settings,
): Workload {
  const { hosts } = recording;
  const keys = Array.from({ length: side }, (_, host) =>
    names && hosts.map ? hosts.named(names[host]) : hosts.numbered(host),
  );
  if (keys.includes(UNMAPPED)) {
    const host = keys.indexOf(UNMAPPED);
    throw new InputError(`--host-map gives no port to host ${names ? quote(names[host]) : host} of ${name}`);
  }
  recording.declaredPorts = side;
  const choice = choosePorts(recording, 'flow', name, settings, () => weighHosts({ side, matrices }));
  const { ports, hostMapping } = choice;
  const portOf = keys.map(choice.portOf);
  const addTo = (demand: Demand, matrix: Float64Array): Demand => {
    for (let at = 0; at < matrix.length; at++) {
      demand.add(portOf[Math.floor(at / side)], portOf[at % side], matrix[at]);
    }
    return demand;
  };
  const demandOf = (matrix: Float64Array): Demand => addTo(new Demand(ports), matrix);

  const load = settings.load ?? defaultLoad(ports);
  const peak = matrices.reduce((most, matrix) => Math.max(most, demandOf(matrix).busiestPort), 0);
  const scale = load / peak;
  if (!Number.isFinite(scale)) throw new InputError(`${name} has no traffic: every entry is 0`);
  const rates = matrices.reduce(addTo, new Demand(ports)).scaled(scale / matrices.length);
  const series = matrices.length > 1;
  const slotsEach = series ? settings.matrixSlots : Infinity;
  const slots = slotsEach * matrices.length;
  const ratesOf = (index: number): Float64Array => demandOf(matrices[index]).scaled(scale).voqs;
  return {
    summary: {
      ...generatorSummary(series ? 'matrix-series' : 'matrix', matrices.length, ports, settings.cellBytes),
      hosts: side,
      hostMapping,
      slots: series ? slots : null,
      busiestLoad: series ? rates.busiestPort : load,
    },
    rates,
    scaledTo: load,
    play: () => new MatrixTraffic(ports, ratesOf, slotsEach, slots, new Random(settings.seed)),
    close() {},
  };
}

function weighHosts({ side, matrices }: Matrices): HostLoads {
  const loads = new HostLoads();
  for (const matrix of matrices) {
    for (const [at, amount] of matrix.entries()) loads.add(Math.floor(at / side), at % side, amount);
  }
  return loads;
}

/**
 * Independent Bernoulli arrivals at each VOQ, at rates that change every `slotsEach` slots.
 *
 * A VOQ of rate p is given a stretch of length -ln(1 - p) on a line, and a Poisson process falls on the line.
 * It hits the stretch with probability p, so a slot costs a draw for each cell and not one for each VOQ.
 */
class MatrixTraffic implements Traffic {
  /** Where each VOQ's stretch ends. */
  private readonly ends: Float64Array;
  private current = -1;

  constructor(
    ports: number,
    private readonly ratesOf: (matrix: number) => Float64Array,
    private readonly slotsEach: number,
    private readonly endSlot: number,
    private readonly random: Random,
  ) {
    this.ends = new Float64Array(ports * ports);
  }

  arrivals(slot: number, cells: CellList): void {
    if (slot >= this.endSlot) return;
    const matrix = Math.floor(slot / this.slotsEach);
    if (matrix !== this.current) this.layOut(matrix);
    const { ends, random } = this;
    for (let point = exponential(random); point < ends[ends.length - 1]; ) {
      const voq = firstAbove(ends, point);
      cells.push(voq);
      point = ends[voq] + exponential(random);
    }
  }

  nextSlot(slot: number): number {
    return slot < this.endSlot ? slot : Infinity;
  }

  private layOut(matrix: number): void {
    this.current = matrix;
    let end = 0;
    for (const [voq, rate] of this.ratesOf(matrix).entries()) {
      end -= Math.log1p(-Math.min(rate, ALMOST_ONE));
      this.ends[voq] = end;
    }
  }
}
