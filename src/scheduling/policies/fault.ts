import { InputError } from '../../support/errors.js';

/** A user's policy broke a rule in some slot. To a run that is bad input; to `check` it is the verdict. */
export class PolicyFault extends InputError {
  constructor(
    policy: string,
    readonly slot: number,
    readonly reason: string,
  ) {
    super(`${policy}, slot ${slot}: ${reason}`);
  }
}
