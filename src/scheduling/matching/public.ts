// The matchers that the library exports for users' policies. Unlike the classes behind them, they check their arguments.

import { inspect } from 'node:util';
import { checkWhole } from '../../support/checks.js';
import { InputError } from '../../support/errors.js';
import type { HeldMatching } from '../../switch/period-policy.js';
import { MAX_PORTS } from '../../switch/ports.js';
import { clearingMatchings } from './clearing.js';
import { allPairs } from './port-sets.js';
import { WeightedMatching } from './weighted.js';

/** At one port. */
const MAX_CELLS = 2 ** 31 - 1;

/** The last call's working space. A call takes it out, since a weight function may call in again. */
let spare: { ports: number; matching: WeightedMatching; pairs: Int32Array } | undefined;

/**
 * The matching whose weights are the largest in sum: for each output, its input or -1. Pairs that weigh 0 or
 * less are never joined. Pass the slot as `turn`, and ties favour each port in turn.
 */
export function heaviestMatching(
  ports: number,
  weight: (input: number, output: number) => number,
  turn = 0,
): number[] {
  checkWhole('heaviestMatching: ports', ports, 1, MAX_PORTS);
  checkWhole('heaviestMatching: turn', turn, 0, Number.MAX_SAFE_INTEGER);
  const space =
    spare?.ports === ports ? spare : { ports, matching: new WeightedMatching(ports), pairs: allPairs(ports) };
  spare = undefined;
  const checkedWeight = (input: number, output: number): number => {
    const value = weight(input, output);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `heaviestMatching: weight(${input}, ${output}) must be a finite number, not ${inspect(value)}`,
    );
  };
  const inputs = Array.from(space.matching.solve(space.pairs, checkedWeight, turn % ports));
  spare = space;
  return inputs;
}

/** Matchings, each with its slots, that serve all the cells in as many slots as the fullest port has cells. */
export function optimalClearing(
  ports: number,
  cells: (input: number, output: number) => number,
): HeldMatching[] {
  checkWhole('optimalClearing: ports', ports, 1, MAX_PORTS);
  const lines = new Float64Array(2 * ports);
  const length = (input: number, output: number): number => {
    const count = cells(input, output);
    if (!Number.isInteger(count) || count < 0) {
      throw new InputError(
        `optimalClearing: cells(${input}, ${output}) must be a whole number, not ${inspect(count)}`,
      );
    }
    lines[input] += count;
    lines[ports + output] += count;
    if (Math.max(lines[input], lines[ports + output]) <= MAX_CELLS) return count;
    throw new InputError(`optimalClearing: a port may have at most ${MAX_CELLS} cells`);
  };
  return Array.from(clearingMatchings({ ports, length }), ({ inputs, slots }) => ({
    inputs: Array.from(inputs),
    slots,
  }));
}
