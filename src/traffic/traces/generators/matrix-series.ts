import { InputError } from '../../../support/errors.js';
import { Random } from '../../../support/random.js';
import { defaultLoad } from '../../../switch/ports.js';
import { Demand } from '../demand.js';
import type { Matrices } from '../formats/matrix.js';
import type { Reading } from '../formats/reading.js';
import { HostLoads } from '../hosts/balance.js';
import { UNMAPPED } from '../hosts/hosts.js';
import { choosePorts } from '../replay/ports.js';
import { generatorSummary } from '../summary.js';
import type { Workload } from '../workload.js';
import { MatrixTraffic } from './matrix-traffic.js';

/** One matrix plays for ever, and a series once. All are scaled alike, so that the highest peak is the load. */
export function matrixSeries({ side, matrices }: Matrices, { file, recording, settings }: Reading): Workload {
  const keys = Array.from({ length: side }, (_, host) => recording.hosts.numbered(host));
  if (keys.includes(UNMAPPED)) {
    throw new InputError(`--host-map gives no port to host ${keys.indexOf(UNMAPPED)} of ${file.name}`);
  }
  recording.declaredPorts = side;
  const choice = choosePorts(recording, 'flow', file.name, settings, () => weighHosts({ side, matrices }));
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
  if (!Number.isFinite(scale)) throw new InputError(`${file.name} has no traffic: every entry is 0`);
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
