import type { Fault } from '../../../hdl-model/cosim/model-engine.js';
import type { DeviceParameters } from '../../../hdl-model/parameters.js';
import { checkWhole } from '../../support/checks.js';
import type { FeatureOptions, HardwareOptions } from '../options.js';
import type { Cable } from './emulator.js';

export const ENGINES = ['model', 'rtl'] as const;
export type EngineName = (typeof ENGINES)[number];

/** A millisecond of waves is about a megabyte. */
export const DEFAULT_VCD_MS = 20;

export interface EmulatorOptions extends HardwareOptions, FeatureOptions, Cable {
  /** A file for the device's waves. */
  vcd?: string;
  /** When the waves start, in milliseconds after power-up. */
  vcdFrom?: number;
  /** For how many milliseconds they run. */
  vcdFor?: number;
  /** A defect to plant in the model: `stuck:INPUT,OUTPUT` or `flip:INPUT,OUTPUT,BIT,SLOT`. */
  fault?: string;
}

export function parseFault(text: string, { ports, voqBits }: DeviceParameters): Fault {
  const [input, output, bit, slot] = text.split(':')[1].split(',').map(Number);
  for (const port of [input, output]) checkWhole('a port in --fault', port, 0, ports - 1);
  if (text.startsWith('stuck')) return { kind: 'stuck', input, output };
  checkWhole('the bit in --fault', bit, 0, voqBits - 1);
  return { kind: 'flip', input, output, bit, slot: checkWhole('the slot in --fault', slot, 1, 2 ** 31 - 1) };
}
