/** How much traffic each VOQ is offered: cells, or cells a slot. */
export class Demand {
  /** Indexed by `input * ports + output`. */
  readonly voqs: Float64Array;
  readonly inputs: Float64Array;
  readonly outputs: Float64Array;
  total = 0;

  constructor(readonly ports: number) {
    this.voqs = new Float64Array(ports * ports);
    this.inputs = new Float64Array(ports);
    this.outputs = new Float64Array(ports);
  }

  add(input: number, output: number, amount: number): void {
    this.voqs[input * this.ports + output] += amount;
    this.inputs[input] += amount;
    this.outputs[output] += amount;
    this.total += amount;
  }

  /** The largest row or column sum. */
  get busiestPort(): number {
    return Math.max(...this.inputs, ...this.outputs);
  }

  get busiestVoq(): number {
    return this.voqs.reduce((busiest, amount, voq) => (amount > this.voqs[busiest] ? voq : busiest), 0);
  }

  scaled(factor: number): Demand {
    const scaled = new Demand(this.ports);
    for (const [voq, amount] of this.voqs.entries()) {
      scaled.add(Math.floor(voq / this.ports), voq % this.ports, amount * factor);
    }
    return scaled;
  }
}
