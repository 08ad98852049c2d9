import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import type { RunView } from '../../commands/hooks.js';
import { RunError } from '../../support/errors.js';
import { packagePath } from '../../support/package.js';
import type { LiveMessage } from './server.js';

const SAMPLE_MS = 50;

/** A page on the loopback interface that follows a run. The run's only cost is a small message twenty times a second. */
export class LivePage {
  private look?: () => RunView;
  private timer?: NodeJS.Timeout;
  private sending = false;
  private closed = false;

  private constructor(
    private readonly server: ChildProcess,
    readonly url: string,
  ) {}

  static async open(command: string): Promise<LivePage> {
    const server = fork(packagePath('dist/src/views/live/server.js'), [command], {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      execArgv: [],
    });
    const [url] = await Promise.race([once(server, 'message'), once(server, 'exit')]);
    if (typeof url !== 'string') throw new RunError('--live could not listen on the loopback interface');
    return new LivePage(server, url);
  }

  readonly watch = (look: () => RunView): void => {
    this.look = look;
    // A sample is skipped, not queued, while the server has yet to take the last.
    this.timer = setInterval(() => this.sending || this.send({ view: look() }), SAMPLE_MS);
  };

  /** The server shows the end to a page that is open, and then leaves by itself. */
  close(failure?: string): void {
    const { server, look } = this;
    if (this.closed) return;
    this.closed = true;
    clearInterval(this.timer);
    if (look) this.send({ view: look() });
    this.send({ ending: { failure } });
    server.channel?.unref();
    server.unref();
  }

  private send(message: LiveMessage): void {
    this.sending = true;
    this.server.send(message, () => {
      this.sending = false;
    });
  }
}
