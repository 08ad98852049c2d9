import type { Settings } from '../options.js';
import type { Recording } from '../recording.js';
import type { Layout, TextFile } from '../text/text-file.js';

/** What a reader of a text format is given. */
export interface Reading<FileLayout extends Layout = Layout> {
  file: TextFile;
  layout: FileLayout;
  recording: Recording;
  settings: Settings;
  /** Warns in the file's name. */
  note(message: string): void;
}
