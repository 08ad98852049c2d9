// A module's ports are called pins here, since a port is the switch's.

import { InputError } from '../../../support/errors.js';
import { counted, formatNumber } from '../../../support/format.js';
import { listOf } from '../wording.js';

export const LENGTH_BITS = 16;

/** What a scheduler has besides the four pins that all need. */
export interface Pins {
  /** `start` and `done`. */
  handshake: boolean;
  lengths: boolean;
  /** Inputs that mean nothing to us. */
  undriven: string[];
}

interface Pin {
  direction: string;
  /** Undefined for an unpacked array, a real number or the like. */
  bits?: number;
}

const REQUIRED = ['clk', 'rst', 'request', 'grant'];

/** Each pin's direction, and its bits for each VOQ. Those with none are one bit wide. */
const SHAPES: Record<string, { direction: string; bitsAVoq?: number }> = {
  clk: { direction: 'input' },
  rst: { direction: 'input' },
  start: { direction: 'input' },
  request: { direction: 'input', bitsAVoq: 1 },
  lengths: { direction: 'input', bitsAVoq: LENGTH_BITS },
  grant: { direction: 'output', bitsAVoq: 1 },
  done: { direction: 'output' },
};

const DIRECTIONS: Record<string, string> = { IN: 'input', OUT: 'output', INOUT: 'inout' };

/** Holds the pins in Verilator's C++ header to those of a scheduler. `fixed` says that it has no `PORTS`. */
export function checkPins(header: string, subject: string, ports: number, fixed: boolean): Pins {
  const pins = readPins(header);
  const refuse = (cause: string): never => {
    throw new InputError(`${subject}: ${cause}`);
  };
  const absent = REQUIRED.filter((name) => !pins.has(name));
  if (absent.length > 0) {
    refuse(
      `it lacks the port${absent.length > 1 ? 's' : ''} ${listOf(absent)}. A scheduler needs ${listOf(REQUIRED)}, ` +
        `and this has ${listOf([...pins.keys()]) || 'none'}`,
    );
  }
  if (pins.has('start') !== pins.has('done')) {
    refuse(
      `it has ${pins.has('start') ? 'start but no done' : 'done but no start'}; give it both or neither`,
    );
  }
  for (const [name, { direction, bitsAVoq }] of Object.entries(SHAPES)) {
    const pin = pins.get(name);
    if (!pin) continue;
    if (pin.direction !== direction) refuse(`${name} must be an ${direction}, not an ${pin.direction}`);
    const bits = bitsAVoq ? bitsAVoq * ports * ports : 1;
    if (pin.bits === bits) continue;
    const wanted = `${name} must have ${counted(bits, 'bit')}${bitsAVoq ? ` on ${ports} ports` : ''}`;
    if (pin.bits === undefined) refuse(`${wanted}, as one packed vector and not an unpacked array`);
    const fitting = Math.sqrt((pin.bits as number) / (bitsAVoq ?? NaN));
    const isSized = fixed && name === 'request' && Number.isInteger(fitting) && fitting > 1;
    const advice = isSized ? `; give --ports ${fitting}, or size it by a parameter PORTS` : '';
    refuse(`${wanted}, not ${formatNumber(pin.bits as number)}${advice}`);
  }
  return {
    handshake: pins.has('start'),
    lengths: pins.has('lengths'),
    undriven: [...pins].flatMap(([name, { direction }]) =>
      direction === 'output' || Object.hasOwn(SHAPES, name) ? [] : [name],
    ),
  };
}

/** A vector is `VL_IN64(&request,63,0);`, and an array `VL_IN8((&request)[8],7,0);` or `VlUnpacked<...> &request;`. */
function readPins(header: string): Map<string, Pin> {
  const declarations = /VL_(INOUT|IN|OUT)\w*\((\(?)&(\w+)[^,]*,(-?\d+),(-?\d+)|^\s*VlUnpacked<.*> &(\w+);/gm;
  return new Map(
    [...header.matchAll(declarations)].map(
      ([, direction, isArray, name, high, low, array]): [string, Pin] => {
        if (array) return [array, { direction: SHAPES[array]?.direction ?? 'output' }];
        const bits = isArray ? undefined : Math.abs(Number(high) - Number(low)) + 1;
        return [name, { direction: DIRECTIONS[direction], bits }];
      },
    ),
  );
}
