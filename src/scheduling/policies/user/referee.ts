import { inspect } from 'node:util';
import { formatNumber } from '../../../support/format.js';
import type { Queues } from '../../../switch/queues.js';
import { OPEN, type Schedule } from '../../../switch/schedule.js';
import type { PolicyContext } from '../entry.js';
import { PolicyFault } from '../fault.js';
import type { OwnSettings } from '../settings.js';

export const MAX_STALL = 1e6;

/** Holds a user's policy to the rules, whether it picks slots or plans periods. */
export class Referee {
  /** The policy's settings, which note whether it reads them. */
  readonly settings: OwnSettings;
  private readonly unread: Set<string | symbol>;
  private readonly outputOf: Int32Array;
  private stalledSlots = 0;

  constructor(
    readonly name: string,
    readonly context: PolicyContext,
    settings: OwnSettings,
  ) {
    this.unread = new Set(Object.keys(settings));
    this.settings = new Proxy(
      { ...settings },
      {
        get: (target, key) => {
          this.unread.delete(key);
          return Reflect.get(target, key);
        },
      },
    );
    this.outputOf = new Int32Array(context.ports);
  }

  /** Copies a matching into `schedule`, and refuses anything else. True if it would serve a cell. */
  accept(slot: number, inputs: ArrayLike<number>, queues: Queues, schedule: Schedule): boolean {
    const { ports } = queues;
    const outputOf = this.outputOf.fill(OPEN);
    let serves = false;
    for (let output = 0; output < ports; output++) {
      const input = inputs[output];
      schedule[output] = OPEN;
      if (input === OPEN) continue;
      if (!isPort(input, ports)) {
        this.refuse(
          slot,
          `output ${output} needs an input from 0 to ${ports - 1}, or -1, not ${inspect(input)}`,
        );
      }
      if (outputOf[input] !== OPEN) {
        this.refuse(
          slot,
          `not a matching: input ${input} is joined to outputs ${outputOf[input]} and ${output}`,
        );
      }
      outputOf[input] = output;
      schedule[output] = input;
      serves ||= queues.length(input, output) > 0;
    }
    return serves;
  }

  /** Counts slots in which cells waited and none was served, so that a run which must drain still ends. */
  countStall(slot: number, slots: number): void {
    this.stalledSlots += slots;
    if (this.stalledSlots <= MAX_STALL || !this.context.mustDrain) return;
    const cause = `it has served no cell for ${formatNumber(MAX_STALL)} slots, so the trace may never drain`;
    this.refuse(slot, `${cause}; give --slots`);
  }

  endStall(): void {
    this.stalledSlots = 0;
  }

  /** Call it once the policy has made a choice. A setting that is still unread is most likely misspelt. */
  warnOfUnread(): void {
    if (this.unread.size === 0) return;
    for (const key of this.unread)
      this.context.warn?.(`${this.name} started without reading its setting ${String(key)}`);
    this.unread.clear();
  }

  refuse(slot: number, cause: string): never {
    throw new PolicyFault(this.name, slot, cause);
  }
}

/** The queues as a user sees them: they cannot be changed, and a port out of range is an error. */
export function guardQueues(queues: Queues): Queues {
  const { ports } = queues;
  return {
    ports,
    get total() {
      return queues.total;
    },
    length(input, output) {
      checkPorts('length', input, output, ports);
      return queues.length(input, output);
    },
  };
}

export function checkPorts(call: string, input: number, output: number, ports: number): void {
  if (isPort(input, ports) && isPort(output, ports)) return;
  throw new RangeError(
    `${call}(${inspect(input)}, ${inspect(output)}) needs two ports from 0 to ${ports - 1}`,
  );
}

function isPort(port: number, ports: number): boolean {
  return Number.isInteger(port) && port >= 0 && port < ports;
}
