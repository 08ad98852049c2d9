import type { RunHooks } from '../commands/hooks.js';
import { formatNumber } from '../support/format.js';
import { notify, warn } from './output.js';

const QUIET_MS = 700;
const REDRAW_MS = 200;

/** One self-erasing line on stderr. It shows only on a terminal, and only once the work has proved slow. */
export class Progress {
  private nextDraw = performance.now() + QUIET_MS;
  private drawn = false;

  constructor(private readonly unit: string) {}

  readonly update = (done: number, total?: number, detail = ''): void => {
    if (!process.stderr.isTTY || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MS;
    this.drawn = true;
    const share =
      total && Number.isFinite(total)
        ? ` of ${formatNumber(total)} (${Math.floor((100 * done) / total)}%)`
        : '';
    process.stderr.write(`\r\x1b[K${this.unit}: ${formatNumber(done)}${share}${detail}`);
  };

  clear(): void {
    if (this.drawn) process.stderr.write('\r\x1b[K');
    this.drawn = false;
  }
}

/** Runs `work` with its warnings and progress on stderr. */
export async function withTerminalHooks<T>(work: (hooks: RunHooks) => Promise<T>): Promise<T> {
  const slots = new Progress('slots');
  const bytes = new Progress('bytes read');
  try {
    return await work({ warn, notify, progress: slots.update, readProgress: bytes.update });
  } finally {
    slots.clear();
    bytes.clear();
  }
}
