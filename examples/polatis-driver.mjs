// A driver for a Polatis optical switch, which takes SCPI commands on TCP port 5025:
//   xbarctl run --driver examples/polatis-driver.mjs --device tcp://polatis.example --ports 8 \
//     --policy adaptive-maxweight --load 0.5 --reconfig 5 --slot-rate 100 --slots 2000
//
// It was tested against a mock, and has never met a real switch. It REPLACES EVERY CONNECTION, also on ports
// that the run does not use, and leaves none at the end. So do not point it at a switch that others share.
//
// The switch numbers its inputs from 1 and its outputs after them: those of a 24×24 are 25 to 48.
import { on, once } from 'node:events';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';

const SCPI_PORT = 5025;

/** @type {import('xbarctl').DriverFactory} */
export default async function polatisDriver({ device, ports }) {
  if (!device) throw new Error('give the switch as --device tcp://HOST, or tcp://HOST:PORT');
  const { ask, close } = await openScpi(device);
  const size = await ask(':oxc:swit:size?');
  const [inputCount, outputCount] = size.split(',').map(Number);
  if (!(ports <= inputCount && ports <= outputCount)) {
    close();
    throw new Error(`the switch gives its size as "${size}", which does not hold --ports ${ports}`);
  }
  const firstOutput = inputCount + 1;

  return {
    async set(inputs) {
      const from = inputs.flatMap((input) => (input < 0 ? [] : input + 1));
      const to = inputs.flatMap((input, output) => (input < 0 ? [] : firstOutput + output));
      const command = from.length > 0 ? `:oxc:swit:conn:only (@${from}),(@${to})` : ':oxc:swit:disc:all';
      // A command has no answer of its own. This query's comes once the command is done.
      const answer = await ask(`${command};*opc?`);
      if (answer !== '1') throw new Error(`the switch answered "${answer}" to ${command}`);
    },

    async read() {
      const answer = await ask(':oxc:swit:conn:stat?');
      const lists = /^\(@([\d,]*)\),\(@([\d,]*)\)$/.exec(answer.replaceAll(' ', ''));
      if (!lists) throw new Error(`the switch listed its connections as "${answer}"`);
      const [from, to] = lists.slice(1).map((list) => list.match(/\d+/g)?.map(Number) ?? []);
      const inputs = new Array(ports).fill(-1);
      for (const [k, port] of to.entries()) {
        const output = port - firstOutput;
        if (!(output in inputs))
          throw new Error(`the switch joins port ${from[k]} to ${port}, which was never set`);
        inputs[output] = from[k] - 1;
      }
      return inputs;
    },

    close,
  };
}

/** Answers come in the order of the questions, so a late one is never taken for that of the next. */
async function openScpi(address) {
  const { hostname, port } = new URL(address.includes('://') ? address : `tcp://${address}`);
  const socket = connect({
    host: hostname.replace(/^\[|\]$/g, ''),
    port: Number(port || SCPI_PORT),
    noDelay: true,
  });
  await once(socket, 'connect');
  const answers = on(createInterface({ input: socket, crlfDelay: Infinity }), 'line', { close: ['close'] });
  return {
    async ask(query) {
      if (socket.writable) socket.write(`${query}\r\n`);
      const { value } = await answers.next();
      if (!value) throw new Error('the switch closed the connection');
      return value[0].trim();
    },
    close: () => socket.destroy(),
  };
}
