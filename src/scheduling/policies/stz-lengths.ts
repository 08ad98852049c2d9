import { InputError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';

/** In slots: the period b, the delay d before a batch's service begins, and the service s that a batch gets. */
export interface PhaseLengths {
  b: number;
  d: number;
  s: number;
}

/** The paper's c_b, c_d and c_s. */
export interface Constants {
  cb: number;
  cd: number;
  cs: number;
}

export type ConstantsChoice = 'proof' | 'practical' | Constants;

const PRACTICAL: Constants = { cb: 4, cd: 2, cs: 2.25 };
const MAX_PERIOD = 1e9;

/** The paper's f: 1/(1 - load), but at least n and 3. */
export function loadFactor(ports: number, load: number): number {
  // The rounding undoes that of 1 - 1/n.
  return Math.max(ports, 3, Number((1 / (1 - load)).toPrecision(10)));
}

/** The slots of each phase in one period. */
export function phaseSlots({ b, d, s }: PhaseLengths) {
  return { roundRobin: b - d, normalClearing: d + s - b, backlogClearing: b - s };
}

/** The paper's bound on the expected total queue. It is proven only under the theorem's conditions. */
export function queueBound(ports: number, { d }: PhaseLengths): number {
  return 2 * ports * d + 2;
}

export function constantsFor(ports: number, load: number, choice: ConstantsChoice): Constants {
  if (choice === 'practical') return PRACTICAL;
  if (choice !== 'proof') return choice;
  // The paper never checks that b > d, and its least constants (31, 141, 30) break that up to 20 ports.
  for (let cb = 31; ; cb++) {
    const constants = { cb, cd: Math.max(Math.ceil(Math.sqrt(640 * cb)), cb + 1), cs: 30 };
    const lengths = applyFormulas(ports, load, constants);
    if (lengths.b > MAX_PERIOD || !emptyPhase(lengths)) return constants;
  }
}

/** The lengths that the constants give. Constants that leave a phase empty are refused. */
export function lengthsFor(ports: number, load: number, constants: Constants): PhaseLengths {
  const lengths = applyFormulas(ports, load, constants);
  if (lengths.b > MAX_PERIOD) {
    throw new InputError(
      `at load ${load} a period would pass the limit of ${formatNumber(MAX_PERIOD)} slots; lower --load or --constants, or give --phases`,
    );
  }
  const empty = emptyPhase(lengths);
  if (!empty) return lengths;
  const list = ({ cb, cd, cs }: Constants): string => `${cb},${cd},${cs}`;
  const proof = constantsFor(ports, load, 'proof');
  throw new InputError(
    `--constants ${list(constants)} leave no ${empty}: at ${ports} ports they give b=${lengths.b}, d=${lengths.d}, s=${lengths.s}; ` +
      `${list(proof)} (proof) or ${list(PRACTICAL)} (practical) would work`,
  );
}

/** Returns lengths that the user chose, unless they leave a phase empty. */
export function checkLengths(lengths: PhaseLengths): PhaseLengths {
  const { b, d, s } = lengths;
  if (![b, d, s].every((length) => Number.isInteger(length) && length >= 1 && length <= MAX_PERIOD)) {
    throw new InputError(
      `--phases must be whole numbers from 1 to ${formatNumber(MAX_PERIOD)}, not ${b},${d},${s}`,
    );
  }
  const empty = emptyPhase(lengths);
  if (!empty) return lengths;
  const period = Math.max(b, 3);
  const delay = Math.min(Math.max(d, 2), period - 1);
  const service = Math.min(Math.max(s, period - delay + 1), period - 1);
  throw new InputError(`--phases ${b},${d},${s} leave no ${empty}; ${period},${delay},${service} would work`);
}

function applyFormulas(ports: number, load: number, { cb, cd, cs }: Constants): PhaseLengths {
  const f = loadFactor(ports, load);
  const b = Math.ceil(cb * f * f * Math.log(f));
  const d = Math.ceil(cd * Math.sqrt(ports) * f * Math.log(f));
  const s = Math.ceil((1 - 1 / f) * b + Math.sqrt(cs * b * Math.log(f)));
  return { b, d, s };
}

function emptyPhase(lengths: PhaseLengths): string | undefined {
  const { roundRobin, normalClearing, backlogClearing } = phaseSlots(lengths);
  if (roundRobin < 1) return 'round-robin phase (it needs d < b)';
  if (backlogClearing < 1) return 'backlog clearing phase (it needs s < b)';
  if (normalClearing < 1) return 'normal clearing phase (it needs d + s > b)';
  return undefined;
}
