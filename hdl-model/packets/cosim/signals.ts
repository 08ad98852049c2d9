import { type Entries, group, type Signal } from '../../cosim/signal.js';
import { listSignals } from '../../cosim/signals.js';
import { clog2 } from '../../parameters.js';
import { COUNT_NAMES } from '../counts.js';
import { BeatLayout, readBits } from '../model/beat.js';
import type { CellRam } from '../model/cell-ram.js';
import type { PacketFabric } from '../model/packet-fabric.js';
import type { PacketInput } from '../model/packet-input.js';
import type { PacketOutput } from '../model/packet-output.js';
import { cellBeats, type FabricParameters, ringCells, strobeSpacing, switchDevice } from '../parameters.js';
import type { PacketSetup } from './engine.js';
import type { PacketBench } from './model-bench.js';

/** The handshake pins and every register. Of the device's, waves have only those that run a slot. */
export function listPacketSignals(setup: PacketSetup): Signal<PacketBench>[] {
  const { parameters, fabric, probe } = setup;
  if (probe === 'none') return [];
  const { ports } = parameters;
  const shown = probe === 'all' ? /_q$/ : /^(sequencer|switch_control)\./;
  const registers = listSignals(switchDevice(parameters, fabric), probe).filter(({ name }) =>
    shown.test(name),
  );
  const eachPort = Array.from({ length: ports }, (_, port) => [
    ...within(
      `fabric.inputs[${port}].packet_input.`,
      input(setup),
      (b: PacketBench) => b.switch.fabric.inputs[port],
    ),
    ...within(
      `fabric.outputs[${port}].packet_output.`,
      output(setup),
      (b: PacketBench) => b.switch.fabric.outputs[port],
    ),
  ]);
  return [
    ...group('', pins(ports)),
    ...within('device.', registers, (b: PacketBench) => b.host),
    ...eachPort.flat(),
    ...group<PacketBench>('fabric.cell_timer.', {
      steps_q: [4, (b) => b.switch.fabric.timer.steps],
      wait_q: [clog2(strobeSpacing(fabric)), (b) => b.switch.fabric.timer.wait],
      places_q: [clog2(cellBeats(fabric)), (b) => b.switch.fabric.timer.places, 4],
    }),
    ...group<PacketBench>('fabric.frame_counters.', {
      events_q: [ports, (b) => b.switch.fabric.counters.events, COUNT_NAMES.length],
      counts_q: [32, (b) => b.switch.fabric.counters.counts, COUNT_NAMES.length],
    }),
  ];
}

function within<Whole, Part>(
  prefix: string,
  signals: Signal<Part>[],
  find: (whole: Whole) => Part,
): Signal<Whole>[] {
  return signals.map(({ name, width, count, read }) => {
    return { name: prefix + name, width, count, read: (whole) => read(find(whole)) };
  });
}

function pins(ports: number): Entries<PacketBench> {
  const bits = (
    read: (fabric: PacketFabric, port: number, bench: PacketBench) => boolean,
  ): Entries<PacketBench>[string] => [
    ports,
    (bench) => {
      let set = 0;
      for (let port = 0; port < ports; port++) set |= +read(bench.switch.fabric, port, bench) << port;
      return set;
    },
  ];
  return {
    rst: [1, (b) => b.host.reset],
    uart_rx_i: [1, (b) => b.host.transmitter.level],
    uart_tx_o: [1, (b) => b.host.device.uartTx.tx],
    running_o: [1, (b) => b.host.device.session.running],
    strobe_o: [1, (b) => b.host.device.sequencer.strobe],
    restart_o: [1, (b) => b.host.device.session.clear],
    s_tvalid_i: bits(({ inputs }, port, { moved }) => inputs[port].valid || ((moved >> port) & 1) === 1),
    s_tready_o: bits(({ inputs }, port, { host }) => inputs[port].ready && !host.reset),
    m_tvalid_o: bits(({ outputs }, port) => outputs[port].sender.valid),
    m_tready_i: bits(({ outputs }, port) => outputs[port].ready),
    m_tlast_o: bits(({ outputs, layout }, port) => layout.isLast(outputs[port].rings.shown)),
  };
}

function input({ parameters: { ports }, fabric, probe }: PacketSetup): Signal<PacketInput>[] {
  const { bufferCells } = fabric;
  const [portBits, cellBits, beatBits] = [ports, bufferCells, cellBeats(fabric)].map(clog2);
  const entryBits = 1 + portBits + cellBits;
  const { lanes, laneBits } = new BeatLayout(fabric);
  const memories: Entries<PacketInput> = {
    'free_cells.numbers.memory_q': [cellBits, (p) => p.free.numbers, bufferCells],
    'free_cells.sends.memory_q': [portBits, (p) => p.free.sends, bufferCells],
    'cell_queues.rings.memory_q': [entryBits, (p) => p.queues.rings, bufferCells << portBits],
  };
  const registers = group<PacketInput>('', {
    came_q: [laneBits, (p) => p.came, lanes],
    written_q: [laneBits, (p) => p.written, lanes],
    place_q: [beatBits, (p) => p.place],
    write_q: [1, (p) => p.write],
    sending_q: [1, (p) => p.sending],
    reading_q: [1, (p) => p.reading],
    'frame_cutter.index_q': [cellBits + beatBits, (p) => p.cutter.index],
    'frame_cutter.destinations_q': [ports, (p) => p.cutter.destinations],
    'frame_cutter.admitted_q': [ports, (p) => p.cutter.admitted],
    'frame_cutter.fate_q': [2, (p) => p.cutter.fate],
    'frame_cutter.last_q': [1, (p) => p.cutter.last],
    'frame_cutter.taken_q': [1, (p) => p.cutter.taken],
    'free_cells.put_q': [cellBits + 1, (p) => p.free.put],
    'free_cells.take_q': [cellBits + 1, (p) => p.free.take],
    'free_cells.kept_q': [cellBits + 1, (p) => p.free.kept],
    'free_cells.limit_q': [cellBits + 1, (p) => p.free.limit],
    'free_cells.filling_q': [1, (p) => p.free.filling],
    'free_cells.numbers.data_q': [cellBits, (p) => p.free.numberRead],
    'free_cells.cell_q': [cellBits, (p) => p.free.cell],
    'free_cells.sends.data_q': [portBits, (p) => p.free.sendsRead],
    'free_cells.earlier_sends_q': [portBits, (p) => p.free.earlierSends],
    'cell_queues.head_q': [cellBits + 1, (p) => p.queues.head, ports],
    'cell_queues.tail_q': [cellBits + 1, (p) => p.queues.tail, ports],
    'cell_queues.todo_q': [ports, (p) => p.queues.todo],
    'cell_queues.crowded_q': [ports, (p) => p.queues.crowded],
    'cell_queues.write_q': [1, (p) => p.queues.write],
    'cell_queues.address_q': [portBits + cellBits, (p) => p.queues.address],
    'cell_queues.copies_q': [portBits, (p) => p.queues.copies],
    'cell_queues.last_q': [1, (p) => p.queues.last],
    'cell_queues.rings.data_q': [entryBits, (p) => p.queues.entryRead],
    'cell_queues.entry_q': [entryBits, (p) => p.queues.entry],
    'cell_announcer.told_q': [cellBits + 1, (p) => p.announcer.told, ports],
    'cell_announcer.announce_q': [ports, (p) => p.announcer.announce],
    'cell_announcer.served_q': [ports, (p) => p.announcer.served],
    'cell_announcer.send_q': [ports, (p) => p.announcer.send],
    ...(probe === 'all' && memories),
  });
  return [
    ...registers,
    ...within('buffer.', cellRam(bufferCells, fabric, probe), (p: PacketInput) => p.buffer),
  ];
}

function output({ parameters: { ports }, fabric, probe }: PacketSetup): Signal<PacketOutput>[] {
  const cells = ports * ringCells(fabric);
  const [cellBits, pointerBits, beatBits] = [cells, ringCells(fabric), cellBeats(fabric)].map(clog2);
  const { lanes, laneBits } = new BeatLayout(fabric);
  const registers = group<PacketOutput>('', {
    crossing_q: [ports, (p) => p.crossing],
    beat_q: [laneBits, (p) => p.beat, lanes],
    cell_q: [cellBits, (p) => p.cell],
    write_q: [1, (p) => p.write],
    'frame_joiner.read_q': [pointerBits, (p) => p.joiner.read, ports],
    'frame_joiner.whole_q': [pointerBits, (p) => p.joiner.whole, ports],
    'frame_joiner.write_q': [pointerBits, (p) => p.joiner.write, ports],
    'frame_joiner.from_q': [ports, (p) => p.joiner.from],
    'frame_joiner.dropping_q': [ports, (p) => p.joiner.dropping],
    'frame_joiner.cell_q': [cellBits, (p) => p.joiner.cell],
    'frame_sender.ring_q': [ports, (p) => 1 << p.sender.source],
    'frame_sender.cell_q': [cellBits, (p) => p.sender.cell],
    'frame_sender.place_q': [beatBits, (p) => p.sender.place],
    'frame_sender.waited_q': [clog2(fabric.stallClocks + 1), (p) => p.sender.waited],
    'frame_sender.reading_q': [1, (p) => p.sender.reading],
    'frame_sender.read_q': [1, (p) => p.sender.read],
    'frame_sender.valid_q': [1, (p) => p.sender.valid],
    'frame_sender.slow_q': [1, (p) => p.sender.slow],
  });
  return [...registers, ...within('rings.', cellRam(cells, fabric, probe), (p: PacketOutput) => p.rings)];
}

function cellRam(cells: number, fabric: FabricParameters, probe: PacketSetup['probe']): Signal<CellRam>[] {
  const { lanes, laneBits, userAt, userBits } = new BeatLayout(fabric);
  const beats = cells * cellBeats(fabric);

  /** Some bits of every `stride`th beat, as a memory of their own. */
  const memory = (from: number, bits: number, stride: number): Entries<CellRam>[string] => {
    const slices = Math.ceil(bits / 32);
    const count = (slices * beats) / stride;
    const read = (ram: CellRam): Int32Array => {
      const values = new Int32Array(count);
      for (let k = 0; k < count; k++) {
        const [row, low] = [stride * Math.floor(k / slices), 32 * (k % slices)];
        values[k] = readBits(ram.memory, 32 * lanes * row + from + low, Math.min(bits - low, 32));
      }
      return values;
    };
    return [Math.min(bits, 32), read, count];
  };

  return group<CellRam>('', {
    read_q: [laneBits, (ram) => ram.lastRead, lanes],
    shown_q: [laneBits, (ram) => ram.shown, lanes],
    ...(probe === 'all' && {
      bodies_q: memory(0, userAt, 1),
      users_q: memory(userAt, userBits, fabric.userPerCell ? cellBeats(fabric) : 1),
    }),
  });
}
