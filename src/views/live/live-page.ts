import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import type { RunView } from '../../commands/hooks.js';
import { InputError } from '../../support/errors.js';
import { packagePath } from '../../support/package.js';
import type { Listening, LiveMessage } from './server.js';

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

  /** Port 0 is any that is free. */
  static async open(command: string, port = 0): Promise<LivePage> {
    const server = fork(packagePath('dist/src/views/live/server.js'), [command, String(port)], {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      execArgv: [],
    });
    const exited = once(server, 'exit').then(() => [{ cause: 'its server ended' }]);
    const [listening]: Listening[] = await Promise.race([once(server, 'message'), exited]);
    if ('url' in listening) return new LivePage(server, listening.url);
    server.kill();
    throw new InputError(`cannot serve the live page on port ${port}: ${listening.cause}`);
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
