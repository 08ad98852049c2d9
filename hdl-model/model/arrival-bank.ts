import { clog2, SNAPSHOT_PAGES } from '../parameters.js';
import { OutputRegister } from './output-register.js';

/** Mirrors rtl/arrival_bank.v, with its block RAM. */
export class ArrivalBank {
  /** By page, then output, then input. */
  readonly memory: Int32Array;
  /** The row that was last read. */
  readonly counts: Int32Array;
  readonly shown: OutputRegister;
  fresh = false;
  private readonly portBits: number;
  private readonly most: number;

  constructor(
    private readonly ports: number,
    arrivalBits: number,
    pipelined: boolean,
  ) {
    this.portBits = clog2(ports);
    this.memory = new Int32Array((SNAPSHOT_PAGES << this.portBits) * ports);
    this.counts = new Int32Array(ports);
    this.shown = new OutputRegister(this.counts, pipelined);
    this.most = (1 << arrivalBits) - 1;
  }

  row(page: number, output: number): number {
    return ((page << this.portBits) | output) * this.ports;
  }

  read(page: number, output: number): void {
    const { counts, memory } = this;
    const row = this.row(page, output);
    for (let input = 0; input < counts.length; input++) counts[input] = memory[row + input];
  }

  /** The Verilog writes back the whole row that it has just read. The model does so only to another page. */
  scan(from: number, to: number, column: number, offered: number): void {
    const { memory, ports } = this;
    const row = this.row(to, column);
    if (this.fresh) memory.fill(0, row, row + ports);
    else if (from !== to) memory.copyWithin(row, this.row(from, column), this.row(from, column) + ports);
    for (let rest = offered; rest !== 0; rest &= rest - 1) {
      const voq = row + 31 - Math.clz32(rest & -rest);
      memory[voq] = (memory[voq] + 1) & this.most;
    }
  }
}
