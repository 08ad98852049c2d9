import type { Emulator } from '../hardware/emulator/emulator.js';
import {
  type Endpoint,
  type EndpointEvents,
  ptyEndpoint,
  serialEndpoint,
  tcpEndpoint,
} from '../hardware/emulator/endpoints.js';
import { type EmulatorHooks, openEmulator } from '../hardware/emulator/open-emulator.js';
import { Pacer } from '../hardware/emulator/pacer.js';
import { checkHardware } from '../hardware/options.js';
import { openUdpBench } from '../hardware/packets/udp-bench.js';
import { RunError } from '../support/errors.js';
import { OutputFiles } from '../support/output-file.js';
import { DEFAULT_PORTS } from '../switch/ports.js';
import type { DeviceHooks } from './hooks.js';
import { openTraffic } from './offered-traffic.js';
import { checkOptions } from './options/check.js';
import type { OptionsOf } from './options/lookup.js';
import { type EmulatedTarget, resolveTarget, resolveTraffic } from './options/resolve.js';

type EmulateOptions = OptionsOf<'emulate'>;

/** What is plugged into an emulated device, besides its host. */
interface Plugs extends EmulatorHooks {
  ports: number;
  close?(): void;
}

export interface Emulation {
  engine: string;
  ports: number;
  baud: number;
  /** What a host gives as `--device`; null with `--serial`, whose far end only the user knows. */
  device: string | null;
  /** The first UDP port of `--udp`. */
  udp: number | null;
}

/** Is a device, for one run after another, until the signal says stop. */
export async function emulate(
  given: object,
  hooks: DeviceHooks & { ready(emulation: Emulation): void },
): Promise<void> {
  const { options, target: kind, warnings } = checkOptions('emulate', given);
  for (const warning of warnings) hooks.warn?.(warning);
  const target = resolveTarget('emulate', kind, options) as EmulatedTarget;
  const files = new OutputFiles(hooks.warn);
  const plugs = await openPlugs(options, target, files, hooks);
  try {
    const { engine } = target;
    const { ports } = plugs;
    const emulator = await openEmulator(engine, ports, target.options, {
      ...plugs,
      notify: hooks.notify,
      files,
    });
    const { baud } = emulator.parameters;
    await serve(emulator, options, hooks, (device) => {
      files.begin();
      hooks.ready({ engine, ports, baud, device, udp: options.udp ?? null });
    });
  } finally {
    plugs.close?.();
  }
  if (files.failure !== undefined) throw new RunError(files.failure);
}

async function openPlugs(
  options: EmulateOptions,
  target: EmulatedTarget,
  files: OutputFiles,
  hooks: DeviceHooks,
): Promise<Plugs> {
  const { udp: base, capture } = options;
  const { fabric } = target;
  if (base !== undefined && fabric) {
    // Before a socket is opened for each port.
    const { ports } = checkHardware(options.ports ?? DEFAULT_PORTS, target.options);
    return { ports, ...(await openUdpBench({ base, ports, fabric, capture, files }, hooks)) };
  }
  const traffic = resolveTraffic(options);
  // Opened once now, so that a bad trace is refused before any host comes.
  const { ports, close } = await openTraffic(traffic, hooks);
  close?.();
  return { ports, openIngress: () => openTraffic({ ...traffic, ports }) };
}

async function serve(
  emulator: Emulator,
  options: EmulateOptions,
  hooks: DeviceHooks,
  ready: (device: string | null) => void,
): Promise<void> {
  const pacer = new Pacer(emulator, hooks.warn);
  const stop = new AbortController();
  if (hooks.signal?.aborted) stop.abort();
  hooks.signal?.addEventListener('abort', () => stop.abort());
  const lost = (cause: string): void =>
    stop.abort(new RunError(`lost ${options.serial ?? options.pty}: ${cause}`));
  let endpoint: Endpoint | undefined;
  try {
    endpoint = await openEndpoint(options, emulator.parameters.baud, { attach: pacer.attach, lost });
    ready(endpoint.device ?? null);
    await pacer.run(stop.signal);
    if (stop.signal.reason instanceof RunError) throw stop.signal.reason;
  } finally {
    await endpoint?.close();
    emulator.close();
  }
}

function openEndpoint(
  { serial, pty, listen = 0 }: EmulateOptions,
  baud: number,
  events: EndpointEvents,
): Promise<Endpoint> {
  if (serial !== undefined) return serialEndpoint(serial, baud, events);
  return pty === undefined ? tcpEndpoint(listen, events) : ptyEndpoint(pty, events);
}
