import type { ScanPipeline } from '../../model/scan-pipeline.js';
import { clog2, type DeviceParameters, isPipelined, SNAPSHOT_PAGES } from '../../parameters.js';
import type { ModelBench } from '../model-bench.js';
import { group, type Signal } from './device-signal.js';

export function fabric(parameters: DeviceParameters): Signal[] {
  const { ports } = parameters;
  const portBits = clog2(ports);
  return [
    ...group('slot_timer.', {
      phase_q: [32, (b) => b.device.timer.phase],
      tick_q: [1, (b) => b.device.timer.due],
    }),
    ...group('sequencer.', {
      state_q: [4, (b) => b.device.sequencer.state],
      column_q: [portBits, (b) => b.device.sequencer.column],
      fetch_column_q: [portBits, (b) => b.device.sequencer.fetchColumn],
      pause_q: [5, (b) => b.device.sequencer.pause],
      guard_q: [17, (b) => b.device.sequencer.guard],
      repeat_q: [16, (b) => b.device.sequencer.repeat],
      changes_q: [1, (b) => b.device.sequencer.changes],
      filling_q: [1, (b) => b.device.sequencer.filling],
      coasting_q: [1, (b) => b.device.sequencer.coasting],
      last_q: [1, (b) => b.device.sequencer.last],
      strobe_q: [1, (b) => b.device.sequencer.strobe],
    }),
    ...(isPipelined(parameters) ? scanPipeline(ports) : []),
    ...group('switch_control.', {
      word_q: [portBits + 1, (b) => b.device.control.word, ports],
      unfilled_q: [portBits + 1, (b) => b.device.control.unfilled, ports],
      made_q: [1, (b) => b.device.control.made],
    }),
    ...(parameters.deviceFill ? filler(ports) : []),
    ...group('shift_out.', {
      left_q: [clog2(ports * (portBits + 1) + 1) + 1, (b) => b.device.shiftOut.left],
      pause_q: [5, (b) => b.device.shiftOut.pause],
      data_q: [1, (b) => b.device.shiftOut.data],
      clock_q: [1, (b) => b.device.shiftOut.clock],
      latch_q: [1, (b) => b.device.shiftOut.latch],
      enable_q: [1, (b) => b.device.shiftOut.enable],
    }),
    ...group('crossbar.', { received_q: [portBits + 2, (b) => b.device.crossbar.received, ports] }),
    ...Array.from({ length: ports }, (_, input) => bank(parameters, input)).flat(),
    ...group('generator.', {
      x_q: [32, (b) => b.device.generator.x, ports],
      y_q: [32, (b) => b.device.generator.y, ports],
    }),
    ...group('cell_source.', {
      sampled_q: [ports, (b) => b.device.cells.sampled],
      'pages.data_q': [ports, (b) => b.device.cells.stored],
    }),
  ];
}

function scanPipeline(ports: number): Signal[] {
  const portBits = clog2(ports);
  const pipeline = ({ device }: ModelBench): ScanPipeline => device.pipeline as ScanPipeline;
  return group('pipelined.scan_pipeline.', {
    collected_q: [ports, (b) => pipeline(b).collected, ports],
    offered_q: [ports, (b) => pipeline(b).offered],
    take_q: [1, (b) => pipeline(b).take],
    take_column_q: [portBits, (b) => pipeline(b).takeColumn],
    cross_q: [1, (b) => pipeline(b).cross],
    fetch_column_q: [portBits, (b) => pipeline(b).fetchColumn],
    read_q: [1, (b) => pipeline(b).read],
    read_column_q: [portBits, (b) => pipeline(b).readColumn],
    scan_q: [1, (b) => pipeline(b).scan],
    column_q: [portBits, (b) => pipeline(b).column],
    events_q: [9, (b) => pipeline(b).events, ports + 2],
  });
}

function bank(parameters: DeviceParameters, input: number): Signal[] {
  const { ports, voqBits, snapshots } = parameters;
  const depth = (snapshots ? SNAPSHOT_PAGES : 1) << clog2(ports);
  const readOccupied: Signal['read'] = ({ device }) => {
    let outputs = 0;
    for (let output = 0; output < ports; output++)
      outputs |= ((device.banks.occupied[output] >> input) & 1) << output;
    return outputs;
  };
  return group(`inputs[${input}].voq_bank.`, {
    'lengths.memory_q': [
      voqBits,
      (b) => b.device.banks.memory.subarray(input * depth, (input + 1) * depth),
      depth,
    ],
    'lengths.data_q': [voqBits, (b) => b.device.banks.lengths[input]],
    ...(isPipelined(parameters) && {
      'lengths.registered.output_q': [voqBits, (b) => b.device.banks.shown.values[input]],
    }),
    occupied_q: [ports, readOccupied],
    arrived_q: [1, (b) => (b.device.banks.arrived >> input) & 1],
    dropped_q: [1, (b) => (b.device.banks.dropped >> input) & 1],
  });
}

function filler(ports: number): Signal[] {
  const portBits = clog2(ports);
  return group('with_fill.filler.', {
    start_q: [portBits, (b) => b.device.filler.start],
    pointers_q: [portBits, (b) => b.device.filler.pointers, ports],
    idle_q: [ports, (b) => b.device.filler.idle],
    filled_q: [1, (b) => b.device.filler.filled],
    next_q: [portBits, (b) => b.device.filler.next],
    visited_q: [ports, (b) => b.device.filler.visited],
    waiting_q: [ports, (b) => b.device.filler.waiting],
    ahead_q: [ports, (b) => b.device.filler.ahead],
  });
}
