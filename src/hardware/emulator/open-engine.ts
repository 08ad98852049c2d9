import type { Engine, EngineSetup } from '../../../hdl-model/cosim/engine.js';
import { type Fault, ModelEngine } from '../../../hdl-model/cosim/model-engine.js';
import { RtlEngine } from '../../../hdl-model/cosim/rtl-engine.js';
import type { Signal } from '../../../hdl-model/cosim/signal.js';
import { listSignals } from '../../../hdl-model/cosim/signals.js';
import type { PacketEngine, PacketSetup } from '../../../hdl-model/packets/cosim/engine.js';
import { PacketModelEngine } from '../../../hdl-model/packets/cosim/model-engine.js';
import { PacketRtlEngine } from '../../../hdl-model/packets/cosim/rtl-engine.js';
import { listPacketSignals } from '../../../hdl-model/packets/cosim/signals.js';
import { switchVerilogParameters } from '../../../hdl-model/packets/parameters.js';
import type { DeviceParameters } from '../../../hdl-model/parameters.js';
import { checkFabric, type FabricOptions } from '../fabric-options.js';
import type { EngineName } from './emulator-options.js';
import { compileRtl, type RtlBuild } from './verilator.js';

type Notify = (message: string) => void;

/** Gives an emulated device a packet fabric, and plugs something into its ports. */
export interface PacketPlug {
  options: FabricOptions;
  /** The engine has already run for `clock` clocks. */
  connect(engine: PacketEngine, parameters: DeviceParameters, clock: number): Engine;
}

interface OpenedEngine {
  engine: Engine;
  /** What it samples. */
  signals: readonly Signal<never>[];
}

export async function openEngine(
  name: EngineName,
  setup: EngineSetup,
  fault?: Fault,
  notify?: Notify,
): Promise<OpenedEngine> {
  const engine =
    name === 'model' ? new ModelEngine(setup, fault) : new RtlEngine(await compileRtl(setup, notify), setup);
  return { engine, signals: listSignals(setup.parameters, setup.probe) };
}

export async function openPacketEngine(
  name: EngineName,
  device: EngineSetup,
  plug: PacketPlug,
  notify?: Notify,
): Promise<OpenedEngine> {
  const setup = { ...device, fabric: checkFabric(plug.options, device.parameters) };
  const bare =
    name === 'model'
      ? new PacketModelEngine(setup)
      : new PacketRtlEngine(await compileRtl(setup, notify, packetBuild(setup)), setup);
  try {
    // The fabric takes no frame until it has listed its free cells, a clock each. A board has long since done so.
    const clocks = setup.fabric.bufferCells + 1;
    await bare.run({ clocks });
    return { engine: plug.connect(bare, setup.parameters, clocks), signals: listPacketSignals(setup) };
  } catch (error) {
    bare.close();
    throw error;
  }
}

/** What `compileRtl` takes to build the device with its packet fabric. */
export function packetBuild({ parameters, fabric }: PacketSetup): Partial<RtlBuild> {
  const values = switchVerilogParameters(parameters, fabric);
  return { top: 'packet_switch', rtl: ['rtl', 'packets/rtl'], bench: 'packets/cosim', values, optimize: 1 };
}
