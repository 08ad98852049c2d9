import { BoardFrames } from '../../control/controller/board-frames.js';
import { LinePort } from '../../control/controller/line-port.js';
import { FrameBench, openFrames } from '../../hardware/packets/frame-bench.js';
import { warnOfDroppedFrames } from '../../hardware/packets/frame-figures.js';
import { InputError } from '../../support/errors.js';
import { withWarnings } from '../../support/warnings.js';
import { DEFAULT_PORTS } from '../../switch/ports.js';
import type { Link } from '../../wire/link/link.js';
import { WireLogWriter } from '../../wire/link/wire-log.js';
import type { Identity } from '../../wire/protocol/reports.js';
import { openTraffic } from '../offered-traffic.js';
import { prepareScenario, type Scenario } from '../scenario.js';
import { type DriveHooks, drive } from './drive.js';
import { chooseDriver, type DriverOptions } from './driver-options.js';
import { isEmulated, openLink } from './open-link.js';
import { type DeviceHooks, type DeviceRunOptions, type DeviceSettings, resolveDeviceRun } from './options.js';
import { type PacketOptions, splitPacketRun, warnOfUnusedPacketOptions } from './packet-options.js';
import type { AnyRunResult, RunResult } from './result.js';
import { type DriverRunResult, runDriver } from './run-driver.js';

/**
 * Runs a policy against traffic through the protocol to a device, or through a driver. Bad options throw an InputError.
 * A run that fails does not throw: its result has the confirmed figures so far, and a `failure`.
 */
export function run(options: DeviceRunOptions & DriverOptions, hooks?: DeviceHooks): Promise<DriverRunResult>;
export function run(
  options: DeviceRunOptions & { snapshots: true },
  hooks?: DeviceHooks,
): Promise<AnyRunResult>;
export function run(options?: DeviceRunOptions, hooks?: DeviceHooks): Promise<RunResult>;
export function run(
  options: DeviceRunOptions = {},
  hooks: DeviceHooks = {},
): Promise<AnyRunResult | DriverRunResult> {
  return withWarnings(hooks, async (hooks) => {
    const driver = chooseDriver(options, hooks.warn);
    if (options.source === 'packets') return runPackets(options, hooks);
    warnOfUnusedPacketOptions(options, '--source packets', hooks.warn);
    const settings = resolveDeviceRun(options, hooks);
    return driver ? runDriver(driver, settings, hooks) : runResolved(settings, hooks);
  });
}

async function runPackets(options: DeviceRunOptions, hooks: DeviceHooks): Promise<RunResult> {
  const { run, packets } = splitPacketRun(options);
  const settings = resolveDeviceRun(run, hooks);
  settings.traffic.asFrames = true;
  if (options.device === 'rtl' && !options.snapshots) {
    hooks.notify?.(
      'every slot will wait for the link, so this may take minutes; --snapshots --device-fill is far quicker',
    );
  }
  const result = await runResolved(settings, hooks, packets);
  if (result.frames) warnOfDroppedFrames(result.frames, hooks.warn);
  return { ...result, source: 'packets' };
}

/** With `packets`, the device has a packet fabric on its ingress pins. */
export async function runResolved(
  settings: DeviceSettings,
  hooks: DriveHooks,
  packets?: PacketOptions,
): Promise<RunResult> {
  const { traffic, record } = settings;
  const emulated = isEmulated(settings.link.device);
  const feedsPins = emulated && traffic.source === 'ports';
  if (feedsPins && traffic.trace?.trace === '-')
    throw new InputError(`--source ${packets ? 'packets' : 'ports'} reads the trace twice; give a file`);

  let scenario: Scenario | undefined;
  let bench: FrameBench | undefined;
  let link: Link | undefined;
  let log: WireLogWriter | undefined;
  let writeFailure: string | undefined;
  const onWriteFailure = ({ message }: Error): void => {
    hooks.warn?.(`${message}; that file is incomplete`);
    writeFailure ??= message;
  };
  let result: RunResult;
  try {
    // An emulated device is built to fit the run. Any other device sets the run's size.
    if (emulated) scenario = await prepareScenario(settings, hooks);
    const ports = scenario?.ports ?? DEFAULT_PORTS;
    if (packets && scenario) {
      bench = new FrameBench(
        packets,
        await openFrames({ ...traffic, ports }, packets, hooks.warn),
        onWriteFailure,
      );
      scenario.traffic = bench.traffic;
    }
    const openIngress = feedsPins && !bench ? () => openTraffic({ ...traffic, ports }) : undefined;
    link = await openLink(settings.link, ports, {
      packets: bench,
      openIngress,
      notify: hooks.notify,
      warn: hooks.warn,
      onWriteFailure,
    });
    if (record !== undefined) log = new WireLogWriter(record, onWriteFailure);
    const port = new LinePort(link, log?.add);
    const board = packets && !emulated ? new BoardFrames(port, hooks.warn) : undefined;
    const prepare = async (devicePorts = traffic.ports, identity?: Identity): Promise<Scenario> => {
      if (identity) await board?.begin(identity);
      return scenario ?? prepareScenario({ ...settings, traffic: { ...traffic, ports: devicePorts } }, hooks);
    };
    result = await drive(port, prepare, settings, hooks);
    if (packets) result.frames = bench?.figures() ?? (await board?.figures(result.arrived));
  } finally {
    await link?.close();
    bench?.close();
    log?.close();
    scenario?.close();
  }
  return writeFailure === undefined ? result : { failure: writeFailure, ...result };
}
