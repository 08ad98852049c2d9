import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { nameCounts } from '../hdl-model/packets/counts.js';
import type { RunStatus } from '../src/commands/status.js';
import { LinePort } from '../src/control/controller/line-port.js';
import { packagePath } from '../src/support/package.js';
import { openSerial } from '../src/wire/link/serial.js';
import { StreamLink } from '../src/wire/link/stream-link.js';
import { encodeCommand, Query } from '../src/wire/protocol/commands.js';

const BIN = packagePath('dist/src/cli/main.js');
const PATIENCE_MS = 60_000;
const GRACE_MS = 20_000;
const PING_SECONDS = 0.1;
/** One VOQ may take half of these, which holds the pings of any gap under 40 seconds. */
const BUFFER_CELLS = 4096;

/** A program that runs beside the soak, and what it has printed. */
interface Program {
  child: ChildProcess;
  stdout: string;
  stderr: string;
  ended: Promise<unknown>;
}

/** Times are in milliseconds since 1970. */
export interface Reply {
  number: number;
  sentAt: number;
  cameAt: number;
}

/**
 * The four hosts of examples/namespaces.sh, of which one pings another. The controller reaches their switch through
 * ser2net, as examples/ser2net.yaml sets it up. Those two share a namespace, whose loopback interface is the link.
 */
export class Testbed {
  private readonly folder = mkdtempSync(join(tmpdir(), 'xbarctl-'));
  private readonly name = `xbarsoak${process.pid}`;
  private readonly lab = `${this.name}-lab`;
  private readonly pty = `/run/${this.name}.pty`;
  private readonly programs: Program[] = [];
  bridge!: Program;
  controller!: Program;
  private ping!: Program;

  async start(runFlags: string[]): Promise<void> {
    const { folder, name, lab } = this;
    symlinkSync(BIN, join(folder, 'xbarctl'));
    const script = this.spawn(packagePath('examples/namespaces.sh'), '--buffer-cells', `${BUFFER_CELLS}`);
    await this.until('the namespaces', () => script.stdout.includes('Ready'), script);
    await ip(`netns add ${lab}`);
    // ser2net cannot look up even 127.0.0.1 on a machine that has no other address.
    await ip(`-netns ${lab} address add 127.0.0.2/8 dev lo`);
    await this.setLink('up');
    for (const k of [0, 1]) {
      // With fixed neighbours, no ping is given up while ARP waits out a gap.
      const [{ address }] = JSON.parse(await ip(`-json -netns ${name}${k} link show tap${k}`));
      await ip(`-netns ${name}${1 - k} neighbour replace 10.0.0.${k + 1} lladdr ${address} dev tap${1 - k}`);
    }

    const configuration = readFileSync(packagePath('examples/ser2net.yaml'), 'utf8');
    writeFileSync(join(folder, 'ser2net.yaml'), configuration.replace('/dev/ttyUSB1', this.pty));
    await this.startBridge();
    const run = 'run --device tcp://127.0.0.1:7000 --source packets --duration forever --reconnect';
    const outputs = '--status status.jsonl --live-port 9464 --json';
    this.controller = this.spawnIn(lab, BIN, ...`${run} ${outputs}`.split(' '), ...runFlags);
    this.ping = this.spawnIn(`${name}0`, 'ping', '-D', '-s', '1000', '-i', `${PING_SECONDS}`, '10.0.0.2');
    await this.until('a first reply', () => this.replies().length > 0, this.controller);
  }

  async startBridge(): Promise<void> {
    // -u leaves out the lock file, which a killed ser2net would leave behind.
    this.bridge = this.spawnIn(this.lab, 'ser2net', '-n', '-u', '-c', 'ser2net.yaml');
    const listeners = (): Promise<string> => ip(`netns exec ${this.lab} ss -Hlt sport = :7000`);
    await this.until('ser2net', async () => (await listeners()) !== '', this.bridge);
  }

  async killBridge(): Promise<void> {
    this.bridge.child.kill('SIGKILL');
    await this.bridge.ended;
  }

  async setLink(state: 'up' | 'down'): Promise<void> {
    await ip(`-netns ${this.lab} link set lo ${state}`);
  }

  replies(): Reply[] {
    const lines = this.ping.stdout.matchAll(/^\[([\d.]+)\].* icmp_seq=(\d+) .*time=([\d.]+) ms$/gm);
    return Array.from(lines, ([, seconds, number, ms]) => ({
      number: Number(number),
      sentAt: Number(seconds) * 1000 - Number(ms),
      cameAt: Number(seconds) * 1000,
    }));
  }

  statuses(): RunStatus[] {
    const lines = readFileSync(join(this.folder, 'status.jsonl'), 'utf8').trimEnd().split('\n');
    return lines.map((line) => JSON.parse(line));
  }

  /** Of the controller and its live page. */
  residentMiB(): number {
    const { pid } = this.controller.child;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    const kibibytes = (id: unknown): number =>
      Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1]);
    return [pid, ...children].map(kibibytes).reduce((sum, more) => sum + more) / 1024;
  }

  /** Silences the hosts, lets the switch drain, and ends the run as Ctrl-C would. */
  async stopRun(): Promise<void> {
    await stop(this.ping);
    for (const k of [0, 1, 2, 3]) await ip(`-netns ${this.name}${k} link set tap${k} down`);
    await sleep(2000);
    await stop(this.controller);
    await this.killBridge();
  }

  /** The counts that the stopped device gives when it is asked directly. No hello is sent, so they are the run's. */
  async askDevice() {
    const open = () => openSerial(this.pty, 3e6);
    const port = new LinePort(new StreamLink(await open(), open));
    const ask = (type: string): string[] => ['', encodeCommand({ type, seq: 0, body: '' })];
    try {
      const frames = await port.request(
        ask(Query.frameCounts),
        PATIENCE_MS,
        (report) => report.kind === 'frame counts' && nameCounts(report.values),
      );
      const status = await port.request(
        ask(Query.poll),
        PATIENCE_MS,
        (report) => report.kind === 'status' && report.echo === 0 && report,
      );
      if (!frames || !status) throw new Error('the device did not answer');
      return { status, frames };
    } finally {
      await port.link.close();
    }
  }

  async until(
    what: string,
    isDone: () => boolean | Promise<boolean>,
    needed = this.controller,
  ): Promise<void> {
    for (const deadline = Date.now() + PATIENCE_MS; !(await isDone()); await sleep(50)) {
      if (needed.child.exitCode !== null || Date.now() > deadline) {
        throw new Error(`gave up waiting for ${what}\n${needed.stderr}`);
      }
    }
  }

  async remove(): Promise<void> {
    for (const program of this.programs.toReversed()) await stop(program);
    await ip(`netns delete ${this.lab}`).catch(() => {});
    rmSync(this.folder, { recursive: true });
  }

  private spawnIn(namespace: string, ...command: string[]): Program {
    return this.spawn('ip', 'netns', 'exec', namespace, ...command);
  }

  private spawn(file: string, ...args: string[]): Program {
    const env = { ...process.env, NAME: this.name, PATH: `${this.folder}${delimiter}${process.env.PATH}` };
    const child = spawn(file, args, { cwd: this.folder, env });
    const program = { child, stdout: '', stderr: '', ended: once(child, 'close') };
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream].on('data', (text) => {
        program[stream] += text;
      });
    }
    this.programs.push(program);
    return program;
  }
}

async function ip(line: string): Promise<string> {
  return (await promisify(execFile)('ip', line.split(' '))).stdout;
}

async function stop({ child, ended }: Program): Promise<void> {
  child.kill('SIGCONT');
  child.kill('SIGTERM');
  const timer = setTimeout(() => child.kill('SIGKILL'), GRACE_MS);
  await ended;
  clearTimeout(timer);
}
