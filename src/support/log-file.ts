import { OutputFile, type OutputFiles } from './output-file.js';

const BUFFER_LENGTH = 1 << 16;

/** Latin-1 text that is written in the course of a run. */
export class LogFile {
  private readonly file: OutputFile;
  private pending = '';

  constructor(path: string, files?: OutputFiles) {
    this.file = new OutputFile(path, files);
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= BUFFER_LENGTH) this.flush();
  }

  close(): void {
    this.flush();
    this.file.close();
  }

  private flush(): void {
    const bytes = Buffer.from(this.pending, 'latin1');
    this.pending = '';
    this.file.write(bytes);
  }
}
