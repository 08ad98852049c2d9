import type { Emulator } from '../../hardware/emulator/emulator.js';
import { EMULATOR_OPTIONS, type EmulatorOptions } from '../../hardware/emulator/emulator-options.js';
import {
  type Endpoint,
  type EndpointEvents,
  ptyEndpoint,
  serialEndpoint,
  tcpEndpoint,
} from '../../hardware/emulator/endpoints.js';
import { openEmulator } from '../../hardware/emulator/open-emulator.js';
import { ENGINES } from '../../hardware/emulator/open-engine.js';
import { Pacer } from '../../hardware/emulator/pacer.js';
import { openUdpBench, type Plugs, type UdpOptions } from '../../hardware/packets/udp-bench.js';
import { checkChoice } from '../../support/checks.js';
import { InputError, RunError } from '../../support/errors.js';
import { checkOutputs } from '../../support/outputs.js';
import { pick } from '../../support/pick.js';
import { chooseTraffic, openTraffic, type TrafficOptions } from '../offered-traffic.js';
import type { DeviceHooks } from './options.js';
import { warnOfUnusedPacketOptions } from './packet-options.js';

/** The traffic options say what feeds the ingress pins. */
export interface EmulateOptions extends EmulatorOptions, TrafficOptions, UdpOptions {
  engine?: string;
  serial?: string;
  pty?: string;
  listen?: number;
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
  options: EmulateOptions,
  hooks: DeviceHooks & { ready(emulation: Emulation): void },
): Promise<void> {
  const engine = checkChoice('--engine', options.engine ?? 'model', ENGINES);
  if ([options.serial, options.pty, options.listen].filter((place) => place !== undefined).length !== 1) {
    throw new InputError('give one of --serial PATH, --pty LINK and --listen PORT');
  }
  checkOutputs([options.vcd, options.capture], [options.trace, options.hostMap]);
  const plugs =
    options.udp === undefined ? await feedPins(options, hooks) : await openUdpBench(options, hooks);
  try {
    const { ports } = plugs;
    const emulator = await openEmulator(engine, ports, pick(options, EMULATOR_OPTIONS), {
      ...plugs,
      notify: hooks.notify,
    });
    const { baud } = emulator.parameters;
    await serve(emulator, options, hooks, (device) =>
      hooks.ready({ engine, ports, baud, device, udp: options.udp ?? null }),
    );
  } finally {
    plugs.close?.();
  }
}

async function feedPins(options: EmulateOptions, hooks: DeviceHooks): Promise<Plugs> {
  warnOfUnusedPacketOptions(options, '--udp', hooks.warn);
  const traffic = chooseTraffic(options, hooks.warn);
  if (options.trace === '-') throw new InputError('emulate reads the trace again for each run; give a file');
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
