import type { PolicyContext, PolicyEntry } from '../entry.js';
import { listOf } from '../wording.js';
import { compileDesign } from './compile.js';
import type { Design } from './design.js';
import { VerilogScheduler } from './scheduler.js';
import { Simulator, type SimulatorSetup } from './simulator.js';

/** Verilator takes a seed of 0 to mean the time of day. */
const SEEDS = 2 ** 31 - 2;

/** A row of the catalog for a user's Verilog. */
export function verilogEntry(design: Design, waves?: SimulatorSetup['waves']): PolicyEntry {
  const name = design.file;
  return {
    name,
    settings: [],
    async create(context: PolicyContext) {
      const { ports, random, notify, warn, atClose } = context;
      const compiled = await compileDesign(design, { ports, waves: waves !== undefined, notify });
      const { undriven } = compiled.pins;
      if (undriven.length > 0) warn?.(`${name}: nothing drives ${listOf(undriven)}, so the value is 0`);
      const seed = 1 + Math.floor(random.fraction() * SEEDS);
      const simulator = new Simulator(compiled, { name, ports, seed, waves });
      atClose?.(() => simulator.close());
      return new VerilogScheduler(name, simulator, context);
    },
  };
}
