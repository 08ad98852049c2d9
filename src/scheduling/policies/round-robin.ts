import type { Scheduler } from '../../switch/policy.js';
import type { VoqMatrix } from '../../switch/queues.js';
import type { Schedule } from '../../switch/schedule.js';
import { spareShare } from './slow-switch.js';

/**
 * Time-division multiplexing, or a rotor switch: turn t joins input i to output (i + t) mod n, whatever is
 * waiting. A turn is the dark slots of a reconfiguration, and then `hold` slots.
 */
export class RoundRobin implements Scheduler {
  readonly longestTurn: number;

  constructor(
    readonly hold = 1,
    reconfig = 0,
  ) {
    this.longestTurn = hold + reconfig;
  }

  schedule(slot: number, { ports }: VoqMatrix, schedule: Schedule): void {
    const shift = Math.floor(slot / this.longestTurn) % ports;
    for (let input = 0; input < ports; input++) schedule[(input + shift) % ports] = input;
  }
}

/** The dark slots take most of what the load leaves spare, and the rest absorbs the arrivals' swings. */
export function rotorHold(load: number, reconfig: number): number {
  return Math.max(1, Math.ceil((reconfig + 2 * Math.sqrt(reconfig)) / spareShare(load)) - reconfig);
}
