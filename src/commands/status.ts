import type { FrameFigures } from '../hardware/packets/frame-figures.js';
import { messageOf } from '../support/errors.js';
import { counted } from '../support/format.js';
import { appendLine } from '../support/output-file.js';
import { pick } from '../support/pick.js';
import type { DeviceHooks, RunView } from './hooks.js';

const STATUS_MS = 1000;
const FRAME_COUNTS = ['heldAtStart', 'in', 'copies', 'out', 'dropped', 'held', 'droppedBy'] as const;

/** A line of `--status`. See docs/unattended.md. */
export interface RunStatus
  extends Pick<
    RunView,
    'served' | 'underruns' | 'coastedSlots' | 'reconnects' | 'retransmits' | 'damagedLines'
  > {
  /** Of the format. */
  version: 1;
  /** In ISO 8601. */
  time: string;
  state: 'running' | 'reconnecting' | 'ended';
  slots: number;
  arrived: number;
  dropped: number;
  queued: number;
  frames?: Pick<FrameFigures, (typeof FRAME_COUNTS)[number]>;
  /** Why the device is being waited for, or why the run has failed. */
  trouble?: string;
}

export interface Ending {
  failure?: string;
}

export function statusOf(view: RunView, ending?: Ending): RunStatus {
  const { slot, served, dropped = 0, underruns, coastedSlots, reconnects, retransmits, damagedLines } = view;
  const { arrived = view.lengths.reduce((sum, length) => sum + length, served) } = view;
  return {
    version: 1,
    time: new Date().toISOString(),
    state: ending ? 'ended' : view.lost === undefined ? 'running' : 'reconnecting',
    slots: slot,
    arrived,
    served,
    dropped,
    queued: arrived - served - dropped,
    underruns,
    coastedSlots,
    reconnects,
    retransmits,
    damagedLines,
    frames: view.frames && pick(view.frames, FRAME_COUNTS),
    trouble: ending ? ending.failure : view.lost,
  };
}

/** Does a run, and appends its status to `path` each second and at its end. One that never begins writes nothing. */
export async function withStatusFile<Result extends Ending>(
  path: string | undefined,
  hooks: DeviceHooks,
  run: (hooks: DeviceHooks) => Promise<Result>,
): Promise<Result> {
  if (path === undefined) return run(hooks);
  let file: StatusFile | undefined;
  const watch = (look: () => RunView): void => {
    file = new StatusFile(path, look, hooks.warn);
    hooks.watch?.(look);
  };
  try {
    const result = await run({ ...hooks, watch });
    await file?.close(result);
    return result;
  } catch (error) {
    await file?.close({ failure: messageOf(error) });
    throw error;
  }
}

/** The run never waits for the disk. A line that cannot be written is left out, and the next has the totals. */
class StatusFile {
  private readonly timer = setInterval(() => this.write(), STATUS_MS);
  private writing?: Promise<void>;
  private missed = 0;

  constructor(
    private readonly path: string,
    private readonly look: () => RunView,
    private readonly warn?: (message: string) => void,
  ) {
    this.write();
  }

  async close(ending: Ending): Promise<void> {
    clearInterval(this.timer);
    await this.writing;
    this.write(ending);
    await this.writing;
    if (this.missed > 0)
      this.warn?.(`${this.path} lacks ${counted(this.missed, 'line')} that could not be written`);
  }

  private write(ending?: Ending): void {
    if (this.writing) this.missed++;
    else this.writing = this.append(statusOf(this.look(), ending));
  }

  private async append(status: RunStatus): Promise<void> {
    try {
      await appendLine(this.path, JSON.stringify(status));
    } catch (error) {
      this.missed++;
      this.warn?.(`${messageOf(error)}; the run goes on, and tries again each second`);
    }
    this.writing = undefined;
  }
}
