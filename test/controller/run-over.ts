import { createHash } from 'node:crypto';
import { ModelEngine } from '../../hdl-model/cosim/model-engine.js';
import { deviceParameters } from '../../hdl-model/parameters.js';
import { drive } from '../../src/commands/device/drive.js';
import { fittedTo } from '../../src/commands/device/lag-choice.js';
import { openTraffic } from '../../src/commands/offered-traffic.js';
import { resolve } from '../../src/commands/options/resolve.js';
import { prepareScenario } from '../../src/commands/scenario.js';
import { LinePort } from '../../src/control/controller/line-port.js';
import { Emulator } from '../../src/hardware/emulator/emulator.js';
import { parseFault } from '../../src/hardware/emulator/emulator-options.js';
import { VirtualLink } from '../../src/hardware/emulator/virtual-link.js';
import { withWarnings } from '../../src/support/warnings.js';
import { seal, unseal } from '../../src/wire/protocol/checksum.js';

/**
 * Runs a job on the model. `tamper` may change what the host reads, `hostBaud` be another than the device's, and
 * `built` change the device's parameters. With `pause`, the host stays away for `ms` once the device has reached `slot`.
 */
export async function runOver(job, { cable = {}, tamper, hostBaud = 3e6, built, pause } = {}) {
  const settings = resolve('run', job);
  const { snapshots, tables, deviceFill } = settings.planning;
  const parameters = deviceParameters({
    ports: job.ports,
    snapshots,
    tables,
    deviceFill,
    baud: 3e6,
    ...built,
  });
  const engine = new ModelEngine(
    { parameters, hostBaud, probe: 'none' },
    job.fault && parseFault(job.fault, parameters),
  );
  const link = new VirtualLink(
    'the board',
    new Emulator(engine, parameters, cable, () => openTraffic(settings.traffic)),
  );
  if (pause) link.read = pausing(link, engine.bench.device, pause);
  if (tamper) {
    const read = link.read.bind(link);
    link.read = async (deadline) => {
      const text = Buffer.from(await read(deadline)).toString('latin1');
      return Buffer.from(tamper(text, link.now(), engine.bench), 'latin1');
    };
  }
  const departures = createHash('sha256');
  const prepare = async (device) => {
    const scenario = await prepareScenario(device ? fittedTo(device, settings) : settings);
    const onSlot = (record) => {
      departures.update(`${record.slot}:${record.departures.voqs.subarray(0, record.departures.count)};`);
      scenario.statistics.onSlot(record);
    };
    return { ...scenario, statistics: { onSlot, onIdle() {} } };
  };
  const result = await withWarnings({}, (hooks) => drive(new LinePort(link), prepare, settings, hooks));
  return { ...result, departures: departures.digest('hex'), bench: engine.bench, now: link.now() };
}

/** What the device sends meanwhile is lost, as when a port's buffer overflows. */
function pausing(link, device, { slot, ms }) {
  const read = link.read.bind(link);
  let end = null;
  return async (deadline) => {
    if (device.counters.slot >= slot) end ??= link.now() + ms;
    while (link.now() < end) await read(end);
    return read(deadline);
  };
}

/** A `tamper` that changes whole lines from the device, and seals them again. */
export function forging(change) {
  let rest = '';
  return (text) => {
    const lines = (rest + text).split('\n');
    rest = lines.pop();
    return lines.map((line) => `${seal(change(unseal(line)))}\n`).join('');
  };
}
