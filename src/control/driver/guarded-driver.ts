import { inspect } from 'node:util';
import { describeFailure, loadDefaultExport } from '../../scheduling/policies/user/module.js';
import { afterWaiting } from '../../scheduling/policies/user/patience.js';
import { InputError, RunError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import { OPEN } from '../../switch/schedule.js';
import type { Driver, DriverFactory, DriverSetup } from './driver.js';
import type { Change } from './matching-changes.js';
import { beat, rest, wasBrokenOff } from './pulse.js';

/** A short timeout is meant for the switch, and would not let a module load. */
const LEAST_LOAD_MS = 5000;
const MOST_NAMED = 3;

export interface DriverChoice {
  /** The path of a module, or what such a module exports. */
  driver: string | Driver | DriverFactory;
  timeoutMs: number;
}

/** A user's driver, whose every call either ends in time or throws a RunError that says what went wrong. */
export class GuardedDriver {
  readonly name: string;
  /** The matchings that the switch reported as they were set. Null unless the driver can read. */
  readBack: number | null = null;
  private driver?: Driver;
  private ports = 0;
  private timeout = new AbortController();

  constructor(private readonly choice: DriverChoice) {
    this.name = typeof choice.driver === 'string' ? choice.driver : 'the driver';
  }

  async start(setup: DriverSetup): Promise<void> {
    const { driver: given } = this.choice;
    const exported = typeof given === 'string' ? await this.load(given) : given;
    const make = (): unknown => (typeof exported === 'function' ? exported(setup) : exported);
    const driver = (await this.call('to start', make)) as Driver | undefined;
    if (typeof driver?.set !== 'function') {
      throw new InputError(
        `${this.name} must be an object with a method set(inputs), or a function that returns one` +
          (typeof given === 'string' ? ', as its default export' : ''),
      );
    }
    this.driver = driver;
    this.ports = setup.ports;
    if (typeof driver.read === 'function') this.readBack = 0;
  }

  async set({ inputs, slot, dark }: Change): Promise<void> {
    // A copy, since what is read back is held to `inputs`.
    await this.call(atSlot(slot), (signal) => this.driver?.set([...inputs], { slot, dark, signal }));
  }

  /** Holds the switch to the change that was just set, if the driver can read it. */
  async check({ inputs, slot }: Change): Promise<void> {
    if (this.readBack === null) return;
    await this.compare(inputs, atSlot(slot));
    this.readBack++;
  }

  async openAll(slot: number): Promise<void> {
    const open = (): number[] => new Array(this.ports).fill(OPEN);
    await this.call('to open the crosspoints', (signal) =>
      this.driver?.set(open(), { slot, dark: 0, signal }),
    );
    if (this.readBack !== null) await this.compare(open(), 'after the last call');
  }

  async close(): Promise<void> {
    await this.call('to close', () => this.driver?.close?.());
  }

  private async compare(inputs: number[], when: string): Promise<void> {
    const found = await this.call(`to read the switch ${when}`, async (signal) =>
      asInputs(await this.driver?.read?.({ signal }), this.ports),
    );
    const state = (input: number): string => (input === OPEN ? 'open' : `on input ${input}`);
    const wrong = inputs.flatMap((input, output) =>
      found[output] === input ? [] : `output ${output} is ${state(found[output])}, not ${state(input)}`,
    );
    if (wrong.length === 0) return;
    if (wrong.length > MOST_NAMED)
      wrong.splice(MOST_NAMED, Infinity, `and ${wrong.length - MOST_NAMED} more`);
    throw new RunError(`${when} the switch reports other crosspoints than were set: ${wrong.join('; ')}`);
  }

  private async load(path: string): Promise<unknown> {
    const limitMs = Math.max(this.choice.timeoutMs, LEAST_LOAD_MS);
    try {
      return await this.inTime(limitMs, () => loadDefaultExport(path, Infinity));
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`cannot load ${path}: ${describeFailure(error)}`);
    }
  }

  /** `task` completes "the driver failed". */
  private async call<T>(task: string, action: (signal: AbortSignal) => T): Promise<Awaited<T>> {
    const { timeoutMs } = this.choice;
    try {
      return await this.inTime(timeoutMs, (signal) => withinCpuTime(timeoutMs, () => action(signal)));
    } catch (error) {
      // All that `fetch` says itself is that it failed.
      const cause = error instanceof Error && error.cause ? `: ${describeFailure(error.cause)}` : '';
      throw new RunError(`${this.name} failed ${task}: ${describeFailure(error)}${cause}`, { cause: error });
    }
  }

  private async inTime<T>(limitMs: number, action: (signal: AbortSignal) => T): Promise<Awaited<T>> {
    let timer: NodeJS.Timeout | undefined;
    const expired = new Promise<never>((_, reject) => {
      const giveUp = (error: Error): void => {
        reject(error);
        this.timeout.abort();
        this.timeout = new AbortController();
      };
      timer = afterWaiting(
        limitMs,
        () => giveUp(new Error(`no answer in ${describeLimit(limitMs)}`)),
        () => (wasBrokenOff() ? giveUp(tooBusy(limitMs)) : beat(limitMs)),
      );
    });
    const { signal } = this.timeout;
    beat(limitMs);
    try {
      // The action gets a stack of its own, so that breaking it off leaves this function alive.
      return await Promise.race([expired, Promise.resolve(signal).then(action)]);
    } finally {
      clearInterval(timer);
      rest();
    }
  }
}

/** Fails a loop that does end, but too late. No timer can fire during it, and the wall's clock would count pauses. */
function withinCpuTime<T>(limitMs: number, action: () => T): T {
  const [start, usage] = [performance.now(), process.cpuUsage()];
  const result = action();
  const { user, system } = process.cpuUsage(usage);
  if (Math.min(performance.now() - start, (user + system) / 1000) <= limitMs) return result;
  Promise.resolve(result).catch(() => {});
  throw tooBusy(limitMs);
}

function asInputs(value: unknown, ports: number): number[] {
  const inputs: unknown[] =
    Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as number[]) : [];
  if (inputs.length === ports && inputs.every(Number.isInteger)) return inputs as number[];
  const given = inspect(value, { breakLength: Infinity, compact: true, depth: 1, maxStringLength: 80 });
  throw new Error(`read() must return an input or -1 for each of the ${ports} outputs, not ${given}`);
}

function tooBusy(limitMs: number): Error {
  return new Error(`it kept the host busy for more than ${describeLimit(limitMs)}`);
}

function describeLimit(ms: number): string {
  return `${formatNumber(ms)} ms (--driver-timeout)`;
}

function atSlot(slot: number): string {
  return `at slot ${formatNumber(slot)}`;
}
