import { drive } from '../../src/commands/device/drive.js';
import { openLink } from '../../src/commands/device/open-link.js';
import { resolve } from '../../src/commands/options/resolve.js';
import { prepareScenario } from '../../src/commands/scenario.js';
import { LinePort } from '../../src/control/controller/line-port.js';
import { withWarnings } from '../../src/support/warnings.js';

/** Runs a job on the model as if that were an outside device. `change(link)` gives the link's methods to replace. */
export function runThrough(change, options, hooks = {}) {
  return withWarnings(hooks, async (hooks) => {
    const settings = resolve('run', options);
    const scenario = await prepareScenario(settings);
    const model = await openLink(settings.target, scenario.ports);
    const link = {
      name: 'the mock',
      now: () => model.now(),
      write: (text) => model.write(text),
      read: (deadline) => model.read(deadline),
      ...change(model),
    };
    const outside = { ...settings, target: { kind: 'board', device: link.name, baud: 1e6 } };
    return drive(new LinePort(link), async () => scenario, outside, hooks);
  });
}

/** All that comes by `time`. */
export async function readUntil(link, time) {
  const chunks = [];
  while (link.now() < time) chunks.push(await link.read(time));
  return Buffer.concat(chunks);
}
