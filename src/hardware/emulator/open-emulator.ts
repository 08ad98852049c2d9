import type { EngineSetup } from '../../../hdl-model/cosim/engine.js';
import { LogFile } from '../../support/log-file.js';
import type { OutputFiles } from '../../support/output-file.js';
import { checkHardware } from '../options.js';
import { Emulator } from './emulator.js';
import { DEFAULT_VCD_MS, type EmulatorOptions, type EngineName, parseFault } from './emulator-options.js';
import type { OpenIngress } from './ingress-feed.js';
import { openEngine, openPacketEngine, type PacketPlug } from './open-engine.js';
import { WaveRecorder } from './wave-recorder.js';

export interface EmulatorHooks {
  packets?: PacketPlug;
  openIngress?: OpenIngress;
  notify?(message: string): void;
  files?: OutputFiles;
}

export async function openEmulator(
  name: EngineName,
  ports: number,
  options: EmulatorOptions,
  { packets, openIngress, notify, files }: EmulatorHooks = {},
): Promise<Emulator> {
  const { vcd, vcdFrom: from = 0, vcdFor = DEFAULT_VCD_MS } = options;
  const parameters = checkHardware(ports, options);
  const fault = options.fault === undefined ? undefined : parseFault(options.fault, parameters);
  const setup: EngineSetup = {
    parameters,
    hostBaud: parameters.baud,
    probe: vcd === undefined ? 'none' : 'waves',
  };
  const { engine, signals } = packets
    ? await openPacketEngine(name, setup, packets, notify)
    : await openEngine(name, setup, fault, notify);
  try {
    const waves = vcd === undefined ? undefined : new LogFile(vcd, files);
    const recorded = waves
      ? new WaveRecorder(engine, signals, parameters.clockHz, waves, { from, to: from + vcdFor })
      : engine;
    return new Emulator(recorded, parameters, options, openIngress);
  } catch (error) {
    engine.close();
    throw error;
  }
}
