import { bitCount } from './bit-count.js';
import { OutputRegister } from './output-register.js';

/** Mirrors every instance of rtl/voq_bank.v at once. One-bit registers hold a bit for each input. */
export class VoqBanks {
  /** By input, then page, then output. */
  readonly memory: Int32Array;
  /** What each bank last read. */
  readonly lengths: Int32Array;
  readonly shown: OutputRegister;
  /** For each output, the inputs that have a cell for it. */
  readonly occupied: Int32Array;
  arrived = 0;
  dropped = 0;
  /** `verify` lowers it to that of a device whose VOQs hold no power of two less one. */
  capacity: number;
  private readonly addressBits: number;

  constructor(
    private readonly ports: number,
    private readonly portBits: number,
    voqBits: number,
    pageBits: number,
    private readonly pipelined: boolean,
  ) {
    this.addressBits = portBits + pageBits;
    this.memory = new Int32Array(ports << this.addressBits);
    this.lengths = new Int32Array(ports);
    this.shown = new OutputRegister(this.lengths, pipelined);
    this.occupied = new Int32Array(ports);
    this.capacity = (1 << voqBits) - 1;
  }

  address(input: number, page: number, output: number): number {
    return (input << this.addressBits) | (page << this.portBits) | output;
  }

  tag(input: number): number {
    const length = this.shown.values[input];
    return length === 0 ? 0 : ((2 | (bitCount(length) & 1)) << this.portBits) | input;
  }

  readEach(page: number, outputs: Int32Array): void {
    const { ports, lengths, memory } = this;
    for (let input = 0; input < ports; input++)
      lengths[input] = memory[this.address(input, page, outputs[input])];
  }

  read(page: number, output: number): void {
    const { ports, lengths, memory } = this;
    for (let input = 0; input < ports; input++) lengths[input] = memory[this.address(input, page, output)];
  }

  /** The Verilog writes back the whole column that it has just read. The model does so only to a fresh page. */
  copy(from: number, to: number, column: number): void {
    const { ports, memory } = this;
    for (let input = 0; input < ports; input++) {
      memory[this.address(input, to, column)] = memory[this.address(input, from, column)];
    }
  }

  scan(page: number, column: number, tag: number, offered: number): void {
    const { portBits, memory, occupied } = this;
    const sender = tag & ((1 << portBits) - 1);
    const source = this.address(sender, page, column);
    const leaves = tag >> (portBits + 1) !== 0 && memory[source] !== 0;
    const emptied = leaves && --memory[source] === 0 ? 1 << sender : 0;
    if (!this.pipelined) occupied[column] = (occupied[column] & ~emptied) | offered;
    this.arrived = offered;
    this.dropped = 0;
    for (let rest = offered; rest !== 0; rest &= rest - 1) {
      const input = 31 - Math.clz32(rest & -rest);
      const voq = this.address(input, page, column);
      if (memory[voq] === this.capacity) this.dropped |= 1 << input;
      else memory[voq]++;
    }
  }

  /** In a pipelined build: `sender` is the input that is joined to the output, or -1. */
  foresee(output: number, sender: number, collected: number): void {
    const emptied = sender >= 0 && this.shown.values[sender] <= 1 ? 1 << sender : 0;
    this.occupied[output] = (this.occupied[output] & ~emptied) | collected;
  }

  wipe(page: number, column: number): void {
    for (let input = 0; input < this.ports; input++) this.memory[this.address(input, page, column)] = 0;
    if (this.pipelined) this.occupied.fill(0);
    else this.occupied[column] = 0;
  }

  /** A planted fault. */
  flip(input: number, page: number, output: number, bit: number): void {
    const voq = this.address(input, page, output);
    this.memory[voq] ^= 1 << bit;
    this.occupied[output] = (this.occupied[output] & ~(1 << input)) | (+(this.memory[voq] !== 0) << input);
  }
}
