import { InputError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import type { Transfers } from './transfers.js';

/** A default run carries no more cells than this, so that it ends in seconds on a large switch too. */
export const MOST_CELLS = 1e8;
/** A run as long as this many typical flows offers its load to within some 5%. */
const AMPLE_FLOWS = 100;
/** A default run that the limit cuts short must still last this many. */
const FAIR_FLOWS = 30;
/** Under this many, a few long flows decide the result. */
const LEAST_FLOWS = 10;

/** The flows of a CDF, as far as they bear on the length of a run. */
export type DrawnFlows = Pick<Transfers, 'meanCells' | 'typicalCells' | 'cellBytes'>;

/** The `usual` length of a run, or more if the flows need it. Refuses flows too long for any default run. */
export function slotsForFlows(flows: DrawnFlows, ports: number, usual: number): number {
  const { typicalCells = 0 } = flows;
  if (usual >= LEAST_FLOWS * typicalCells) return usual;
  if (FAIR_FLOWS * typicalCells * ports <= MOST_CELLS) return roughly(AMPLE_FLOWS * typicalCells);
  throw new InputError(
    `${describeFlows(flows)}, too many for a run of the default length; ` +
      `give --cell-bytes ${cellBytesForFlows(flows, ports)}, or --slots ${roughly(AMPLE_FLOWS * typicalCells)} for a long run`,
  );
}

/** The least power of two at which a default run is ample, and quick. */
export function cellBytesForFlows({ typicalCells = 0, cellBytes }: DrawnFlows, ports: number): number {
  return 2 ** Math.ceil(Math.log2((2 * AMPLE_FLOWS * typicalCells * cellBytes * ports) / MOST_CELLS));
}

/** The switch starts with no flow under way, and needs many flows' time before it carries the load. */
export function shortRunWarning(flows: DrawnFlows, slots: number): string | undefined {
  const { typicalCells = 0 } = flows;
  if (slots >= LEAST_FLOWS * typicalCells) return undefined;
  return (
    `${describeFlows(flows)}, so a run of ${formatNumber(slots)} slots will miss the load; ` +
    `give --slots ${roughly(AMPLE_FLOWS * typicalCells)} or more, or raise --cell-bytes`
  );
}

function describeFlows({ meanCells = 0, typicalCells = 0 }: DrawnFlows): string {
  const tail = `, but the traffic is mostly in flows of some ${formatNumber(roughly(typicalCells))}`;
  return `flows average ${formatNumber(meanCells)} cells${typicalCells > 2 * meanCells ? tail : ''}`;
}

function roughly(count: number): number {
  return Number(count.toPrecision(1));
}
