// The part of docs/protocol.md that is required, and no more: a lockstep device that takes its cells from the host.
//   node examples/minimal-device.mjs 7000
//   xbarctl probe --device tcp://127.0.0.1:7000
//
// It listens on the loopback interface. Without a port number it takes a free one. It prints its address.
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';

const PORTS = 4;
const FIFO_WORDS = 64;
const VOQ_CAPACITY = 1000;
const CLOCK_HZ = 16_000_000;
const SLOT_CLOCKS = 400;
const BAUD = 1_000_000;

const SELECTS = '0123456789ABCDEFGHIJKLMNOPQRSTUV'.slice(0, PORTS);
const CELLS = 'abcdefghijklmnopqrstuvwxyz:;<=>?'.slice(0, PORTS);
const WORD = new RegExp(`^((?:[-${SELECTS}][${CELLS}]*){${PORTS}})(?:([+/])([0-9A-F]{1,4}))?$`);

const hex = (value, digits = 8) => (value >>> 0).toString(16).toUpperCase().padStart(digits, '0');
const number = (digits) => Number.parseInt(digits || '0', 16);
const seal = (text) => `${text}*${hex(crc32(Buffer.from(text, 'latin1')))}`;
const parity = (value) => (value === 0 ? 0 : (value & 1) ^ parity(value >> 1));

/** Goes on from `crc`, which is that of the bytes before. */
function crc32(bytes, crc = 0) {
  let state = ~crc;
  for (const byte of bytes) {
    state ^= byte;
    for (let bit = 0; bit < 8; bit++) state = (state >>> 1) ^ (state & 1 ? 0xedb88320 : 0);
  }
  return ~state;
}

/** Undefined if the word makes no sense. */
function parseWord(body) {
  const [, text, kind, more] = WORD.exec(body) ?? [];
  if (!text) return undefined;
  const columns = text.match(new RegExp(`.[${CELLS}]*`, 'g'));
  const inputs = columns.map((column) => SELECTS.indexOf(column[0]));
  if (inputs.some((input, output) => input >= 0 && inputs.indexOf(input) < output)) return undefined;
  const cells = columns.map((column) => [...column.slice(1)].map((cell) => CELLS.indexOf(cell)));
  return { inputs, cells, slots: 1 + number(more), rotates: kind === '/' };
}

/** All that a hello with a new nonce starts afresh. */
class Session {
  next = 0;
  tag = 0;
  running = false;
  ending = false;
  refused = false;
  fifo = [];
  /** By output, then input. */
  voqs = Array.from({ length: PORTS }, () => new Array(PORTS).fill(0));
  slots = 0;
  arrived = 0;
  served = 0;
  dropped = 0;
  waits = 0;
  digest = 0;
  startedAt = 0;

  constructor(nonce) {
    this.nonce = nonce;
  }

  command(type, seq, body) {
    if (seq !== this.next || (type === 'W' && this.fifo.length === FIFO_WORDS)) return;
    const word = type === 'W' && parseWord(body);
    if (word) this.fifo.push(word);
    else if (type === 'R') [this.running, this.startedAt] = [true, performance.now()];
    else if (type === 'E') this.ending = true;
    else if (type === 'X') this.running = false;
    else if (type !== 'M' || number(body) !== 0) {
      this.refused = true;
      return;
    }
    this.next = (this.next + 1) % 0x1000;
  }

  /** In lockstep a word runs as soon as it is here. */
  run() {
    while (this.running && this.fifo.length > 0) {
      const { inputs, cells, slots, rotates } = this.fifo.shift();
      for (let slot = 0; slot < slots; slot++) {
        this.runSlot(inputs, slot === 0 ? cells : []);
        if (rotates) inputs.unshift(inputs.pop());
      }
    }
    if (this.ending) this.running = false;
  }

  /** Firmware would set its crosspoints to `inputs` here. */
  runSlot(inputs, cells) {
    const departures = inputs.map((input, output) => {
      if (input < 0 || this.voqs[output][input] === 0) return 0;
      this.served++;
      return 0x80 | (parity(this.voqs[output][input]--) << 6) | input;
    });
    this.digest = crc32(departures, this.digest);
    for (const [output, senders] of cells.entries()) {
      for (const input of senders) {
        this.arrived++;
        if (this.voqs[output][input] < VOQ_CAPACITY) this.voqs[output][input]++;
        else this.dropped++;
      }
    }
    this.slots++;
  }

  status() {
    const { next, fifo, tag, running, refused, slots, arrived, served, dropped, digest } = this;
    const state = (refused << 19) | (running << 17) | (1 << 16) | tag;
    const busy = slots * SLOT_CLOCKS;
    // The rest of its time since `R` went on waiting for words.
    const elapsed = Math.floor(((performance.now() - this.startedAt) * CLOCK_HZ) / 1000);
    if (running) this.waits = Math.max(this.waits, elapsed - busy);
    const counts = [slots, busy + this.waits, arrived, served, dropped, this.waits, 0, digest];
    return [(next << 16) | fifo.length, state, ...counts];
  }
}

function serve(socket) {
  const send = (type, fields, digits) =>
    socket.write(`${seal([type, ...fields.map((field) => hex(field, digits))].join(' '))}\n`);
  let session;
  const lines = createInterface({ input: socket.setEncoding('latin1') });
  lines.on('error', () => socket.destroy());
  lines.on('line', (line) => {
    const text = line.slice(0, -9);
    if (line !== seal(text)) return;
    const [type, seq, body] = [text[0], number(text.slice(1, 4)), text.slice(4)];
    if (type === 'H') {
      if (session?.nonce !== number(body)) session = new Session(number(body));
      send('I', [1, session.nonce, PORTS, CLOCK_HZ, BAUD, FIFO_WORDS, VOQ_CAPACITY, SLOT_CLOCKS]);
    } else if (!session) return;
    else if (type === 'P') session.tag = seq;
    else if (type === 'Q') for (const [output, row] of session.voqs.entries()) send('Q', [output, ...row], 4);
    else session.command(type, seq, body);
    session.run();
    send('S', session.status());
  });
}

const server = createServer({ noDelay: true }, serve);
server.listen(Number(process.argv[2] ?? 0), '127.0.0.1', () =>
  console.log(`tcp://127.0.0.1:${server.address().port}`),
);
