import { createHash } from 'node:crypto';
import { ModelEngine } from '../../hdl-model/cosim/model-engine.js';
import { deviceParameters } from '../../hdl-model/parameters.js';
import { drive } from '../../src/commands/device/drive.js';
import { openTraffic } from '../../src/commands/offered-traffic.js';
import { resolve } from '../../src/commands/options/resolve.js';
import { prepareScenario } from '../../src/commands/scenario.js';
import { LinePort } from '../../src/control/controller/line-port.js';
import { Emulator } from '../../src/hardware/emulator/emulator.js';
import { VirtualLink } from '../../src/hardware/emulator/virtual-link.js';

/** Runs a job on the model. `tamper` may change what the host reads, and `hostBaud` be another than the device's. */
export async function runOver(job, { cable = {}, tamper, hostBaud = 3e6 } = {}) {
  const settings = resolve('run', job);
  const { ports, snapshots, deviceFill } = job;
  const parameters = deviceParameters({ ports, snapshots, deviceFill, baud: 3e6 });
  const engine = new ModelEngine({ parameters, hostBaud, probe: 'none' });
  const link = new VirtualLink(
    'the board',
    new Emulator(engine, parameters, cable, () => openTraffic(settings.traffic)),
  );
  if (tamper) {
    const read = link.read.bind(link);
    link.read = async (deadline) => {
      const text = Buffer.from(await read(deadline)).toString('latin1');
      return Buffer.from(tamper(text, link.now(), engine.bench), 'latin1');
    };
  }
  const scenario = await prepareScenario(settings);
  const departures = createHash('sha256');
  const onSlot = (record) => {
    departures.update(`${record.slot}:${record.departures.voqs.subarray(0, record.departures.count)};`);
    scenario.statistics.onSlot(record);
  };
  const result = await drive(
    new LinePort(link),
    async () => ({ ...scenario, statistics: { onSlot, onIdle() {} } }),
    settings,
  );
  return { ...result, departures: departures.digest('hex'), bench: engine.bench, now: link.now() };
}
