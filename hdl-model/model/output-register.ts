/** The register that a pipelined build has behind a block RAM's own. Without it, `values` is `source` itself. */
export class OutputRegister {
  readonly values: Int32Array;
  private readonly sampled: Int32Array;

  constructor(
    private readonly source: Int32Array,
    built: boolean,
  ) {
    this.values = built ? source.slice() : source;
    this.sampled = source.slice();
  }

  /** Before anything else in a clock. */
  sample(): void {
    for (let k = 0; k < this.source.length; k++) this.sampled[k] = this.source[k];
  }

  /** After everything else. */
  show(): void {
    for (let k = 0; k < this.source.length; k++) this.values[k] = this.sampled[k];
  }
}
