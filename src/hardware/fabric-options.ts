import { type FabricParameters, fabricFault, fabricParameters } from '../../hdl-model/packets/parameters.js';
import type { DeviceParameters } from '../../hdl-model/parameters.js';
import { InputError } from '../support/errors.js';

/** The most that a device's VOQ counters can hold. */
export const MOST_BUFFER_CELLS = 32_768;

/** What a user chooses of a packet fabric that is emulated or built. */
export type FabricOptions = Partial<
  Pick<FabricParameters, 'width' | 'cellBytes' | 'bufferCells' | 'maxFrameBytes' | 'userBits' | 'userPerCell'>
>;

/** `defaults` are those of a board. Its longest frame shrinks to fit a smaller buffer. */
export function checkFabric(
  options: FabricOptions,
  { voqBits }: DeviceParameters,
  defaults: Partial<FabricParameters> = {},
): FabricParameters {
  const {
    width = defaults.width,
    cellBytes = defaults.cellBytes,
    bufferCells = defaults.bufferCells,
    userBits = defaults.userBits,
    userPerCell = defaults.userPerCell,
  } = options;
  const sized = fabricParameters({ ...defaults, width, cellBytes, bufferCells, userBits, userPerCell });
  const { maxFrameBytes = Math.min(sized.maxFrameBytes, sized.bufferCells * sized.cellBytes) } = options;
  const fabric = { ...sized, maxFrameBytes };
  const fault = fabricFault(fabric, voqBits);
  if (fault) throw new InputError(fault);
  return fabric;
}
