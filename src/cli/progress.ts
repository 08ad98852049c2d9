import type { DeviceHooks, RunView } from '../commands/hooks.js';
import { counted, formatNumber } from '../support/format.js';
import { troublesOf } from '../views/troubles.js';
import { notify, warn } from './output.js';

const QUIET_MS = 700;
const REDRAW_MS = 200;

/** One self-erasing line on stderr. It shows only on a terminal, and only once the work has proved slow. */
export class Progress {
  private nextDraw = performance.now() + QUIET_MS;
  private drawn = false;

  constructor(private readonly unit: string) {}

  /** `detail` may be a function, which is called only when the line is drawn. */
  readonly update = (done: number, total?: number, detail: string | (() => string) = ''): void => {
    if (!process.stderr.isTTY || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MS;
    this.drawn = true;
    const share =
      total && Number.isFinite(total)
        ? ` of ${formatNumber(total)} (${Math.floor((100 * done) / total)}%)`
        : '';
    const line = `${this.unit}: ${formatNumber(done)}${share}${typeof detail === 'string' ? detail : detail()}`;
    // A line that wrapped could not be erased.
    process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || Infinity) - 1)}`);
  };

  clear(): void {
    if (this.drawn) process.stderr.write('\r\x1b[K');
    this.drawn = false;
  }
}

/** Runs `work` with its warnings and progress on stderr. */
export async function withTerminalHooks<T>(work: (hooks: DeviceHooks) => Promise<T>): Promise<T> {
  const slots = new Progress('slots');
  const bytes = new Progress('bytes read');
  let detail = (): string => '';
  try {
    return await work({
      warn,
      notify,
      progress: (done, total) => slots.update(done, total, detail),
      readProgress: bytes.update,
      watch(look) {
        detail = () => describeView(look());
      },
    });
  } finally {
    slots.clear();
    bytes.clear();
  }
}

/** The worst comes first, since a narrow terminal cuts the end off. */
function describeView(view: RunView): string {
  const { lost, frames } = view;
  const parts = [
    ...(lost === undefined ? [] : ['RECONNECTING']),
    ...troublesOf(view),
    ...(frames ? [`${counted(frames.out, 'frame')} out`] : []),
  ];
  return parts.map((part) => `, ${part}`).join('');
}
