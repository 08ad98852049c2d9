import { describeFailure, loadDefaultExport } from '../../scheduling/policies/user/module.js';
import { InputError, RunError } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import { OPEN } from '../../switch/schedule.js';
import type { Driver, DriverFactory, DriverSetup } from './driver.js';
import type { Change } from './matching-changes.js';

export interface DriverChoice {
  /** The path of a module, or what such a module exports. */
  driver: string | Driver | DriverFactory;
  timeoutMs: number;
}

/** A user's driver, whose every call either ends in time or throws a RunError that says what went wrong. */
export class GuardedDriver {
  readonly name: string;
  private driver?: Driver;
  private ports = 0;
  private timeout = new AbortController();

  constructor(private readonly choice: DriverChoice) {
    this.name = typeof choice.driver === 'string' ? choice.driver : 'the driver';
  }

  async start(setup: DriverSetup): Promise<void> {
    const { driver: given } = this.choice;
    const exported = typeof given === 'string' ? await loadDefaultExport(given) : given;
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
  }

  async set({ inputs, slot, dark }: Change): Promise<void> {
    await this.call(slot, (signal) => this.driver?.set(inputs, { slot, dark, signal }));
  }

  async openAll(slot: number): Promise<void> {
    const inputs = new Array(this.ports).fill(OPEN);
    await this.call('to open the crosspoints', (signal) =>
      this.driver?.set(inputs, { slot, dark: 0, signal }),
    );
  }

  async close(): Promise<void> {
    await this.call('to close', () => this.driver?.close?.());
  }

  /** `task` is the slot of a matching, or words for any other call. */
  private async call(task: number | string, action: (signal: AbortSignal) => unknown): Promise<unknown> {
    const { timeoutMs } = this.choice;
    let timer: NodeJS.Timeout | undefined;
    const expired = new Promise((_, reject) => {
      timer = setTimeout(() => {
        reject(new Error(`no answer in ${formatNumber(timeoutMs)} ms (--driver-timeout)`));
        this.timeout.abort();
        this.timeout = new AbortController();
      }, timeoutMs);
    });
    try {
      return await Promise.race([expired, action(this.timeout.signal)]);
    } catch (error) {
      const when = typeof task === 'string' ? task : `at slot ${formatNumber(task)}`;
      // All that `fetch` says itself is that it failed.
      const cause = error instanceof Error && error.cause ? `: ${describeFailure(error.cause)}` : '';
      throw new RunError(`${this.name} failed ${when}: ${describeFailure(error)}${cause}`, { cause: error });
    } finally {
      clearTimeout(timer);
    }
  }
}
