import { Entry } from './word-builder.js';

/** Mirrors rtl/table_loop.v. Its pointers have one bit more than a page's number, except `place`. */
export class TableLoop {
  first = 0;
  end = 0;
  tail = 0;
  place = 0;
  plays = 0;
  loading = false;
  playable = false;

  constructor(private readonly pages: number) {}

  get level(): number {
    return this.wrap(this.tail - this.first + this.plays);
  }

  get holdsTable(): boolean {
    return this.first !== this.end;
  }

  get writePage(): number {
    return this.tail & (this.pages - 1);
  }

  inOrder(entry: Entry): boolean {
    return entry === Entry.PLAY ? this.playable : entry === Entry.TABLE_WORD || !this.loading;
  }

  push(entry: Entry): void {
    if (entry === Entry.PLAY) this.plays++;
    else this.tail = this.wrap(this.tail + 1);
    this.loading = entry === Entry.TABLE_WORD;
    this.playable = entry !== Entry.WORD;
  }

  /** Leaves the present words for the next, which reach up to `end`. */
  begin(end: number): void {
    this.first = this.end;
    this.place = this.end & (this.pages - 1);
    this.end = end;
  }

  step(): void {
    const next = this.place + 1;
    this.place = (((next ^ this.end) & (this.pages - 1)) === 0 ? this.first : next) & (this.pages - 1);
  }

  pop(plays: boolean): void {
    if (plays) this.plays--;
    else this.first = this.end;
  }

  reset(): void {
    this.first = this.end = this.tail = this.place = this.plays = 0;
    this.loading = this.playable = false;
  }

  private wrap(pointer: number): number {
    return pointer & (2 * this.pages - 1);
  }
}
