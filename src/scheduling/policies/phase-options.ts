import { InputError } from '../../support/errors.js';
import {
  type Constants,
  type ConstantsChoice,
  checkLengths,
  constantsFor,
  lengthsFor,
  type PhaseLengths,
} from './stz-lengths.js';

/** The two ways to size the periods of `stz` and `batch`. */
export interface PhaseOptions {
  /** `proof`, `practical` (the default), or the paper's three constants as an object or as "CB,CD,CS". */
  constants?: string | Constants;
  /** The lengths themselves, as an object or as "B,D,S". */
  phases?: string | PhaseLengths;
}

/** `constants` is null when the lengths were given. */
export function resolvePhases(
  ports: number,
  load: number,
  options: PhaseOptions,
): { constants: Constants | null; phases: PhaseLengths } {
  if (options.phases !== undefined) {
    if (options.constants !== undefined) throw new InputError('give --constants or --phases, not both');
    const [b, d, s] = threeNumbers(options.phases, ['b', 'd', 's'], '--phases must be');
    return { constants: null, phases: checkLengths({ b, d, s }) };
  }
  const constants = constantsFor(ports, load, choiceOf(options.constants ?? 'practical'));
  return { constants, phases: lengthsFor(ports, load, constants) };
}

function choiceOf(value: string | Constants): ConstantsChoice {
  if (value === 'proof' || value === 'practical') return value;
  const [cb, cd, cs] = threeNumbers(value, ['cb', 'cd', 'cs'], '--constants must be proof, practical or');
  return { cb, cd, cs };
}

function threeNumbers<T extends object>(value: string | T, keys: (keyof T)[], refusal: string): number[] {
  const parts = typeof value === 'string' ? value.split(',') : keys.map((key) => value[key]);
  const numbers = parts.map(Number);
  if (numbers.length === 3 && numbers.every((number) => number > 0 && number < Infinity)) return numbers;
  throw new InputError(
    `${refusal} three positive numbers ${keys.join(',').toUpperCase()}, not "${parts.join(',')}"`,
  );
}
