/** A spreadsheet keeps a date as days since 1900: 40,000 is in 2009, and 50,000 in 2036. */
const LIKE_A_DAY = /^4\d{4}\b/;
const WITH_TIME_OF_DAY = /^4\d{4}[.,]\d{5}/;
/** Seconds since midnight have as many digits, and soon spread further. */
const LONGEST_SPAN_DAYS = 31;

/** Watches a column of times that are read as seconds, in case they are a spreadsheet's dates. */
export class SpreadsheetDates {
  /** The first time that looks like one, for as long as all of them could be. */
  example?: string;
  private ruledOut = false;

  see(text: string, sinceFirst: number): void {
    if (this.ruledOut) return;
    this.ruledOut = !(Math.abs(sinceFirst) < LONGEST_SPAN_DAYS && LIKE_A_DAY.test(text));
    if (this.ruledOut) this.example = undefined;
    else if (this.example === undefined && WITH_TIME_OF_DAY.test(text)) this.example = text;
  }
}
