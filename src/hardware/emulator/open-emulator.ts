import type { EngineSetup } from '../../../hdl-model/cosim/engine.js';
import { checkRange } from '../../support/checks.js';
import { InputError } from '../../support/errors.js';
import { LogFile } from '../../support/log-file.js';
import type { OnWriteFailure } from '../../support/output-file.js';
import { checkHardware } from '../options.js';
import { Emulator } from './emulator.js';
import { DEFAULT_VCD_MS, type EmulatorOptions, parseFault } from './emulator-options.js';
import type { OpenIngress } from './ingress-feed.js';
import { type EngineName, openEngine, openPacketEngine, type PacketPlug } from './open-engine.js';
import { WaveRecorder } from './wave-recorder.js';

const MOST_LATENCY_MS = 500;

export interface EmulatorHooks {
  packets?: PacketPlug;
  openIngress?: OpenIngress;
  notify?(message: string): void;
  onWriteFailure?: OnWriteFailure;
}

export async function openEmulator(
  name: EngineName,
  ports: number,
  options: EmulatorOptions,
  { packets, openIngress, notify, onWriteFailure }: EmulatorHooks = {},
): Promise<Emulator> {
  const { latency = 0, errorRate = 0, vcd, vcdFrom = 0, vcdFor = DEFAULT_VCD_MS } = options;
  const parameters = checkHardware(ports, options);
  checkRange('--latency', latency, 0, MOST_LATENCY_MS);
  checkRange('--error-rate', errorRate, 0, 0.5);
  const from = checkRange('--vcd-from', vcdFrom, 0, 1e6);
  const to = from + checkRange('--vcd-for', vcdFor, 0.001, 1e5);
  const fault = options.fault === undefined ? undefined : parseFault(options.fault, parameters);
  if (fault && name === 'rtl') throw new InputError('--fault is planted in the model, not in the Verilog');
  if (fault && packets) throw new InputError('--fault is for a device without a packet fabric');

  const setup: EngineSetup = {
    parameters,
    hostBaud: parameters.baud,
    probe: vcd === undefined ? 'none' : 'waves',
  };
  const { engine, signals } = packets
    ? await openPacketEngine(name, setup, packets, notify)
    : await openEngine(name, setup, fault, notify);
  try {
    const waves = vcd === undefined ? undefined : new LogFile(vcd, onWriteFailure);
    const recorded = waves
      ? new WaveRecorder(engine, signals, parameters.clockHz, waves, { from, to })
      : engine;
    return new Emulator(recorded, parameters, options, openIngress);
  } catch (error) {
    engine.close();
    throw error;
  }
}
