import { InputError } from '../../support/errors.js';
import { counted } from '../../support/format.js';
import { encodePlay, encodeTableWord, encodeWord, type Word } from '../../wire/protocol/words.js';

/** Writes words as the lines that fill a device's FIFO. A table is sent once, before the first word that plays it. */
export class EntryWriter {
  private loaded?: number[][];

  /** `add` is given the body of each line, and the slots that it lasts. */
  constructor(
    private readonly fifoWords: number,
    private readonly add: (body: string, slots: number) => void,
  ) {}

  readonly write = (word: Word): void => {
    const words = word.table?.words;
    if (words && words !== this.loaded) {
      checkTableFits(words.length, this.fifoWords);
      for (const inputs of words) this.add(encodeTableWord(inputs), 0);
    }
    this.loaded = words;
    this.add(words ? encodePlay(word) : encodeWord(word), word.slots);
  };
}

/** A table keeps its places until the next one begins, so the FIFO must hold two, and a play. */
export function checkTableFits(tableWords: number, fifoWords: number): void {
  const most = Math.floor((fifoWords - 1) / 2);
  if (tableWords <= most) return;
  throw new InputError(
    `a table of ${counted(tableWords, 'word')} does not fit twice into the device's FIFO of ${fifoWords}, so the most is ${most}; ` +
      'shorten it, or build the device with more --fifo-words',
  );
}
