import { InputError } from '../../../support/errors.js';
import { type LogEntry, readWireLog } from '../../../wire/link/wire-log.js';
import {
  Command,
  decodeCommand,
  type HostLine,
  isQuery,
  lineValue,
  Query,
  SEQ_MODULUS,
} from '../../../wire/protocol/commands.js';
import {
  ARRIVAL_SLOT_MODULUS,
  decodeReport,
  type Identity,
  type Report,
  type Status,
  unwrapStatus,
} from '../../../wire/protocol/reports.js';
import { type Snapshot, SnapshotReader } from '../../../wire/protocol/snapshot-reader.js';
import { decodeEntry, type Word } from '../../../wire/protocol/words.js';
import { checkIdentity } from '../handshake.js';
import type { LogReaders } from './log-readers.js';
import { type Settings, settingsIn } from './settings.js';

/** Where a run lies in its file. Whatever the device sent before its identity belongs to an earlier run. */
interface Rows {
  hello: number;
  identity: number;
  last: number;
}

/** The runs in a wire log. Each begins with the answer to a new nonce, as after a reconnection. */
export function* loggedRuns(readers: LogReaders, onCut?: (row: number) => void): Generator<LoggedRun, void> {
  const { path } = readers;
  let nonce: number | undefined;
  let identity: Identity | undefined;
  const rows: Rows = { hello: 0, identity: 0, last: 0 };
  for (const entry of readWireLog(path, onCut)) {
    const { direction, line, row } = entry;
    if (direction === '>' && line.startsWith(Query.hello)) {
      const greeting = lineValue(commandOf(path, entry));
      if (greeting !== nonce) {
        if (identity) yield new LoggedRun(readers, identity, { ...rows });
        [nonce, identity, rows.hello] = [greeting, undefined, row];
      }
    } else if (direction === '<' && !identity) {
      const report = decodeReport(line);
      if (report?.kind === 'identity' && report.nonce === nonce) {
        checkIdentity(report, `the device in ${path}`);
        [identity, rows.identity] = [report, row];
      }
    }
    rows.last = row;
  }
  if (identity) yield new LoggedRun(readers, identity, { ...rows });
}

/** One run in a wire log. Each method reads the file anew, so none has to hold it. */
export class LoggedRun {
  readonly path: string;
  readonly settings: Settings;

  constructor(
    private readonly readers: LogReaders,
    readonly identity: Identity,
    private readonly rows: Rows,
  ) {
    this.path = readers.path;
    this.settings = settingsIn(this.commands());
  }

  /** A log of snapshots does not say which cells entered at the pins, nor which slots were coasted. */
  get canBeReplayed(): boolean {
    const { snapshots, onPins, coasting } = this.settings;
    return !snapshots || !(onPins || coasting);
  }

  /** The sequenced lines, each once and in order. */
  *commands(): Generator<HostLine, void> {
    let next = 0;
    for (const entry of this.entries()) {
      if (entry.direction === '<') continue;
      const command = commandOf(this.path, entry);
      const ahead = (command.seq - next) & (SEQ_MODULUS - 1);
      if (isQuery(command.type) || ahead >= SEQ_MODULUS / 2) continue;
      if (ahead > 0)
        throw new InputError(
          `${this.path}, line ${entry.row}: command #${next % SEQ_MODULUS} is missing before it`,
        );
      next++;
      yield command;
    }
  }

  /** What takes slots. A play comes as a word that names its table, and the place at which it would begin there. */
  *words(): Generator<Word, void> {
    let words: number[][] = [];
    let played = 0;
    for (const { type, body } of this.commands()) {
      if (type !== Command.word) continue;
      const entry = decodeEntry(body);
      if (entry.kind === 'table word') {
        if (played > 0) [words, played] = [[], 0];
        words.push(entry.inputs);
      } else if (entry.kind === 'word') {
        yield entry;
      } else if (words.length > 0) {
        const first = played % words.length;
        yield { ...entry, inputs: words[first], rotates: false, table: { words, first } };
        played += entry.slots;
      }
    }
  }

  /** The device's lines. A damaged one has no report. */
  *reports(): Generator<LogEntry & { report?: Report }, void> {
    for (const entry of this.entries()) {
      if (entry.direction === '>' || entry.row <= this.rows.identity) continue;
      yield { ...entry, report: decodeReport(entry.line, this.identity.ports) };
    }
  }

  /** What entered at the ingress pins, slot after slot. */
  *arrivals(): Generator<number[], void> {
    let slot = 0;
    for (const { report } of this.reports()) {
      if (report?.kind !== 'arrivals' || report.slot !== slot % ARRIVAL_SLOT_MODULUS) continue;
      slot++;
      yield report.cells;
    }
  }

  /** The snapshots that came whole, each once and in order. */
  *snapshots(): Generator<Snapshot, void> {
    const { ports, snapshotsKept } = this.identity;
    const reader = new SnapshotReader(ports);
    let status: Status | undefined;
    for (const { report } of this.reports()) {
      if (report?.kind === 'status') status = unwrapStatus(report, status);
      if (report?.kind !== 'snapshot counts' && report?.kind !== 'snapshot column') continue;
      reader.add(report, snapshotsKept);
      yield* reader.takeWhole(status);
    }
  }

  private entries(): Generator<LogEntry, void> {
    return this.readers.between(this.rows.hello, this.rows.last);
  }
}

function commandOf(path: string, { row, line }: LogEntry): HostLine {
  const command = decodeCommand(line);
  if (command) return command;
  throw new InputError(`${path}, line ${row}: the host's command fails its CRC, so the file is damaged`);
}
