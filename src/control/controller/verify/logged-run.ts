import { InputError, RunError } from '../../../support/errors.js';
import { type LogEntry, readWireLog } from '../../../wire/link/wire-log.js';
import {
  Command,
  decodeCommand,
  FEATURE_BITS,
  type HostLine,
  isQuery,
  lineValue,
  Query,
  SEQ_MODULUS,
  SOURCE_CODES,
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
import { decodeWord, type Word } from '../../../wire/protocol/words.js';
import { checkIdentity } from '../handshake.js';

/** A wire log as the run that it records. Each method reads the file anew, so none has to hold it. */
export class LoggedRun {
  readonly identity: Identity;
  /** Whatever the device sent before this row belongs to an earlier run. */
  private readonly identityRow: number;

  constructor(readonly path: string) {
    let nonce: number | undefined;
    for (const entry of readWireLog(path)) {
      if (entry.direction === '>') {
        const command = this.commandOf(entry);
        if (command.type === Query.hello) nonce = lineValue(command);
        continue;
      }
      const report = decodeReport(entry.line);
      if (report?.kind !== 'identity' || report.nonce !== nonce) continue;
      checkIdentity(report, `the device in ${path}`);
      this.identity = report;
      this.identityRow = entry.row;
      return;
    }
    throw new RunError(`${path} has nothing to verify: no device answers the hello in it`);
  }

  /** What the host set before its first word. */
  settings(): { onPins: boolean; snapshots: boolean; deviceFill: boolean } {
    const values: Record<string, number> = {};
    for (const command of this.commands()) {
      if (command.type === Command.word) break;
      values[command.type] = lineValue(command);
    }
    return {
      onPins: values[Command.source] === SOURCE_CODES.ports,
      snapshots: (values[Command.features] & FEATURE_BITS.snapshots) !== 0,
      deviceFill: (values[Command.features] & FEATURE_BITS.deviceFill) !== 0,
    };
  }

  /** The sequenced lines, each once and in order. */
  *commands(): Generator<HostLine, void> {
    let next = 0;
    for (const entry of readWireLog(this.path)) {
      if (entry.direction === '<') continue;
      const command = this.commandOf(entry);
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

  *words(): Generator<Word, void> {
    for (const { type, body } of this.commands()) if (type === Command.word) yield decodeWord(body);
  }

  /** The device's lines. A damaged one has no report. */
  *reports(onCut?: (row: number) => void): Generator<LogEntry & { report?: Report }, void> {
    for (const entry of readWireLog(this.path, onCut)) {
      if (entry.direction === '>' || entry.row <= this.identityRow) continue;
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

  private commandOf({ row, line }: LogEntry): HostLine {
    const command = decodeCommand(line);
    if (command) return command;
    throw new InputError(
      `${this.path}, line ${row}: the host's command fails its CRC, so the file is damaged`,
    );
  }
}
