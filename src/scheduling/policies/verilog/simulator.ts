import { type ChildProcess, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { counted, formatNumber } from '../../../support/format.js';
import { PolicyFault } from '../fault.js';
import { type Compiled, HARNESS } from './compile.js';
import { shortenPaths } from './diagnostics.js';
import { Pipe } from './pipe.js';

const STANDARD_ERROR = 2;
const SHOWN_LOOPS = 3;

// The layout of `Question` and `Answer`, and the order of `Ending`, in scheduler.cpp.
const QUESTION_HEAD = 8;
const ANSWER_HEAD = 16;
const ENDINGS = [undefined, 'noDone', 'finish', 'stop', 'fatal', 'hang'] as const;

export interface SimulatorSetup {
  name: string;
  ports: number;
  /** For `$random`. */
  seed: number;
  /** For a design that was compiled to write them. It is a replay, so what the Verilog prints is dropped. */
  waves?: { path: string; firstSlot: number };
}

/**
 * A compiled scheduler in a process of its own, where a hang or a crash cannot take the run with it.
 * The engine cannot wait for a promise, so the two talk through blocking pipes.
 */
export class Simulator {
  /** A bit for each VOQ, to set before `decide`. */
  readonly request: Int32Array;
  /** The same, if the design has the port. */
  readonly lengths?: Uint16Array;
  /** A bit for each VOQ, after `decide`. */
  readonly grant: Int32Array;
  /** The next slot to run. */
  slot = 0;

  private readonly question: Buffer;
  private readonly answer: Buffer;
  private readonly questions = new Pipe();
  private readonly answers = new Pipe();
  private readonly child: ChildProcess;
  private closed = false;

  constructor(
    private readonly compiled: Compiled,
    private readonly setup: SimulatorSetup,
  ) {
    const { ports, seed, waves } = setup;
    const voqs = ports * ports;
    const words = (voqs + 31) >> 5;
    const lengthBytes = compiled.pins.lengths ? 2 * (voqs + (voqs % 2)) : 0;
    this.question = Buffer.alloc(QUESTION_HEAD + 4 * words + lengthBytes);
    this.answer = Buffer.alloc(ANSWER_HEAD + 4 * words);
    this.request = new Int32Array(this.question.buffer, QUESTION_HEAD, words);
    if (lengthBytes) this.lengths = new Uint16Array(this.question.buffer, QUESTION_HEAD + 4 * words, voqs);
    this.grant = new Int32Array(this.answer.buffer, ANSWER_HEAD, words);

    const printed = waves ? 'ignore' : STANDARD_ERROR;
    // In a process group of its own, so that Ctrl-C leaves it running while the run stops.
    this.child = spawn(
      compiled.executable,
      [seed, ...(waves ? [waves.path, waves.firstSlot] : [])].map(String),
      {
        stdio: ['ignore', printed, printed, this.questions.readEnd, this.answers.writeEnd],
        detached: true,
      },
    );
    // A child that did not start shows as a closed pipe.
    this.child.on('error', () => {}).unref();
    this.questions.closeReading();
    this.answers.closeWriting();
  }

  /** Runs one slot, and returns its clocks. */
  decide(): number {
    this.exchange(0);
    return this.answer.readUInt32LE(12);
  }

  /** Runs slots without a request, toward `end`. A design whose state never repeats may need many calls. */
  idle(end: number): void {
    this.request.fill(0);
    this.lengths?.fill(0);
    this.exchange(end - this.slot);
  }

  /** The child ends when its pipe does. Calling it again does nothing. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.questions.closeWriting();
    this.answers.closeReading();
    this.child.ref();
  }

  private exchange(idle: number): void {
    const { question, answer } = this;
    if (this.closed) this.fail('its simulator has ended');
    question.writeDoubleLE(idle);
    if (!this.questions.write(question) || !this.answers.read(answer)) {
      this.fail(`its simulator, ${this.compiled.executable}, crashed or was killed`);
    }
    this.slot = answer.readDoubleLE();
    const ending = ENDINGS[answer.readUInt32LE(8)];
    if (ending) this.fail(shortenPaths(this.describe(ending, readFileSync(this.answers.readEnd, 'utf8'))));
  }

  private describe(ending: NonNullable<(typeof ENDINGS)[number]>, text: string): string {
    const [place, detail] = text.split('\n');
    switch (ending) {
      case 'noDone': {
        const hint = this.request.some(Boolean) ? '' : '; it must come in a slot with no request too';
        return `done did not come within ${formatNumber(HARNESS.MAX_CLOCKS)} clocks of start${hint}`;
      }
      case 'finish':
        return `it called $finish at ${place}`;
      case 'stop':
        return `it was stopped at ${place}, by $stop, $error, $fatal or a failed assertion`;
      case 'hang':
        return `one clock took over ${counted(HARNESS.HANG_SECONDS, 'second')} of CPU time; look for a for or while loop that never ends`;
      case 'fatal': {
        if (!/converge/.test(detail)) return `Verilator gave up${place && ` at ${place}`}: ${detail}`;
        const suspects = this.compiled.loops.slice(0, SHOWN_LOOPS).join(', ');
        return `a combinational loop never settles${suspects && `; look at ${suspects}`}`;
      }
    }
  }

  private fail(reason: string): never {
    this.close();
    throw new PolicyFault(this.setup.name, this.slot, reason);
  }
}
