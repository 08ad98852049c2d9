/** The indexes of `pulse`. */
export const BEAT = 0;
export const LIMIT_MS = 1;
/** The values of the beat that are no count. */
export const NO_CALL = 0;
export const BROKEN_OFF = -1;

/**
 * Lets another thread see that a driver is caught in a loop, which no timer of this one can. While a call is
 * under way the beat keeps changing, unless the event loop is blocked.
 */
export const pulse = new Int32Array(new SharedArrayBuffer(8));

let beats = 0;

export function beat(limitMs: number): void {
  beats = (beats % 2 ** 30) + 1;
  Atomics.store(pulse, LIMIT_MS, Math.min(limitMs, 2 ** 30));
  Atomics.store(pulse, BEAT, beats);
}

export function wasBrokenOff(): boolean {
  return Atomics.load(pulse, BEAT) === BROKEN_OFF;
}

export function rest(): void {
  Atomics.store(pulse, BEAT, NO_CALL);
}
