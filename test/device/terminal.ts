import { randomInt } from 'node:crypto';
import { onTestFinished } from 'vitest';
import { openLink } from '../../src/commands/device/open-link.js';
import { resolve } from '../../src/commands/options/resolve.js';
import { handshake } from '../../src/control/controller/handshake.js';
import { LinePort } from '../../src/control/controller/line-port.js';
import { encodeCommand } from '../../src/wire/protocol/commands.js';

/** Talks to a device line by line, with none of the controller's care. `parameters` are those that no option sets. */
export async function openTerminal({ parameters, ...options }) {
  const { target } = resolve('run', options);
  const link = await openLink({ ...target, options: { ...target.options, ...parameters } }, 8);
  onTestFinished(() => link.close());
  const port = new LinePort(link);
  const identity = await handshake(port, randomInt(2 ** 32));
  let seq = 0;
  let tag = 0;

  /** Every report up to the status that shows all lines so far to have arrived. */
  const reports = async () => {
    const seen = [];
    port.send([encodeCommand({ type: 'P', seq: ++tag, body: '' })]);
    const deadline = link.now() + 60_000;
    while (!seen.some(({ echo }) => echo === tag)) {
      if (link.now() > deadline) throw new Error('the device does not answer a poll');
      seen.push(...(await port.receive(deadline)));
    }
    return seen;
  };
  const status = async () => (await reports()).findLast(({ kind }) => kind === 'status');

  return {
    identity,
    port,
    reports,
    status,
    /** Sends lines such as `W01-`, numbered in order. */
    send: (...lines) =>
      port.send(lines.map((line) => encodeCommand({ type: line[0], seq: seq++, body: line.slice(1) }))),
    sendAs: (number, line) => port.send([encodeCommand({ type: line[0], seq: number, body: line.slice(1) })]),
    /** A word's columns, filled up with open outputs. */
    columns: (...given) => given.join('') + '-'.repeat(identity.ports - given.length),
    async until(holds) {
      for (let tries = 0; tries < 5000; tries++) {
        const latest = await status();
        if (holds(latest)) return latest;
      }
      throw new Error(`the device never came to ${holds}`);
    },
  };
}
