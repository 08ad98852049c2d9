// Run as `node mirror.js [RELEASE]`: the host's work for a run from the onboard generator, with no device.
// It plans, packs and encodes words, checks a status every 512 slots, and keeps the statistics.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const SLOTS_A_STATUS = 512;
/** By then the compiler has done its work. */
const WARM_UP = 1_000_000;
const DEVICE = { ports: 16, voqCapacity: 0xffff };
const JOB = { ports: 16, constants: 'proof', source: 'onboard', slots: 4_000_000 } as const;

interface Host {
  step(): boolean;
  confirm(): void;
  finish(): { served: number; meanDelay: number | null };
}

async function today(): Promise<Host> {
  const { Rehearsal } = await import('../src/control/timing/rehearsal.js');
  const { resolve } = await import('../src/commands/options/resolve.js');
  const { prepareScenario } = await import('../src/commands/scenario.js');
  const scenario = await prepareScenario(resolve('simulate', JOB));
  const rehearsal = new Rehearsal(scenario, DEVICE);
  return { step: rehearsal.step, confirm: () => rehearsal.confirm(), finish: scenario.finish };
}

/** The same steps, from where the release kept them. */
async function released(folder: string): Promise<Host> {
  const modules = ['device/timing/rehearsal', 'options', 'scenario'].map(
    (path) => import(pathToFileURL(join(folder, `dist/src/experiments/${path}.js`)).href),
  );
  const parts = Object.assign({}, ...(await Promise.all(modules)));
  const scenario = await parts.prepareScenario(parts.resolveRun(JOB));
  const rehearsal = new parts.Rehearsal(scenario, DEVICE);
  return { step: rehearsal.step, confirm: () => rehearsal.confirm(), finish: scenario.finish };
}

const host = await (process.argv[2] ? released(process.argv[2]) : today());
let start = process.cpuUsage();
for (let slot = 1; host.step(); slot++) {
  if (slot % SLOTS_A_STATUS === 0) host.confirm();
  if (slot === WARM_UP) start = process.cpuUsage();
}
host.confirm();
const { user, system } = process.cpuUsage(start);
const { served, meanDelay } = host.finish();
console.log(JSON.stringify({ rate: (1e6 * (JOB.slots - WARM_UP)) / (user + system), served, meanDelay }));
