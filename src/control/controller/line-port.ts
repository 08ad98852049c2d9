import type { Link } from '../../wire/link/link.js';
import type { Direction } from '../../wire/link/wire-log.js';
import { LineReader } from '../../wire/protocol/line-reader.js';
import type { Report } from '../../wire/protocol/reports.js';
import { decodeReport } from '../../wire/protocol/reports.js';

/** Sees every line in both directions, as `--record` does. */
export type Tap = (now: number, direction: Direction, line: string) => void;

/** A link in terms of lines: sealed text out, reports in, and a count of both. */
export class LinePort {
  bytesSent = 0;
  bytesReceived = 0;
  damagedLines = 0;
  /** Bytes since the last sound report. */
  noiseBytes = 0;
  /** The device's, once it has said. Some reports cannot be read without it. */
  ports = 0;
  /** Sees every sound report, whoever is waiting for it. */
  onReport?: (report: Report) => void;
  private readonly reader = new LineReader();

  constructor(
    readonly link: Link,
    private readonly tap?: Tap,
  ) {}

  /** Writes the lines at once, and returns their bytes. */
  send(lines: readonly string[]): number {
    if (lines.length === 0) return 0;
    for (const line of lines) if (line !== '') this.tap?.(this.link.now(), '>', line);
    const text = `${lines.join('\n')}\n`;
    this.link.write(text);
    this.bytesSent += text.length;
    return text.length;
  }

  async receive(deadline: number): Promise<Report[]> {
    const bytes = await this.link.read(deadline);
    this.bytesReceived += bytes.length;
    this.noiseBytes += bytes.length;
    const reports: Report[] = [];
    for (const line of this.reader.push(bytes)) {
      this.tap?.(this.link.now(), '<', line);
      const report = decodeReport(line, this.ports);
      if (report) reports.push(report);
      else this.damagedLines++;
    }
    if (reports.length > 0) this.noiseBytes = 0;
    for (const report of reports) this.onReport?.(report);
    return reports;
  }

  /** Sends lines, and waits for a report that `pick` takes. Other reports are passed over. */
  async request<Answer>(
    lines: readonly string[],
    patienceMs: number,
    pick: (report: Report) => Answer | false,
  ): Promise<Answer | undefined> {
    this.send(lines);
    for (const deadline = this.link.now() + patienceMs; this.link.now() < deadline; ) {
      for (const report of await this.receive(deadline)) {
        const answer = pick(report);
        if (answer) return answer;
      }
    }
    return undefined;
  }
}
