import type { ArrivalBank } from '../../model/arrival-bank.js';
import { statusFields } from '../../model/reporter.js';
import { clog2, type DeviceParameters, isPipelined, SNAPSHOT_PAGES, uartDivisor } from '../../parameters.js';
import type { ModelBench } from '../model-bench.js';
import { group, type Signal } from './device-signal.js';

export function toHost(parameters: DeviceParameters): Signal[] {
  const divisor = uartDivisor(parameters);
  return [
    ...group('counters.', {
      slot_q: [32, (b) => b.device.counters.slot],
      cycle_q: [32, (b) => b.device.counters.cycle],
      arrived_q: [32, (b) => b.device.counters.arrived],
      served_q: [32, (b) => b.device.counters.served],
      dropped_q: [32, (b) => b.device.counters.dropped],
      coasted_q: [32, (b) => b.device.counters.coasted],
      waits_q: [32, (b) => b.device.counters.waits],
      late_slot_q: [32, (b) => b.device.counters.lateSlot],
      digest_q: [32, (b) => b.device.counters.digest],
      late_q: [1, (b) => b.device.counters.late],
    }),
    ...(parameters.snapshots ? snapshots(parameters) : []),
    ...(parameters.tables ? arrivals(parameters) : []),
    ...group('reporter.', {
      kind_q: [3, (b) => b.device.reporter.kind],
      index_q: [7, (b) => b.device.reporter.index],
      fields_q: [7, (b) => b.device.reporter.fields],
      row_q: [16, (b) => b.device.reporter.row],
      status_q: [32, (b) => b.device.reporter.status, statusFields(parameters.snapshots, parameters.tables)],
      gap_q: [clog2(2560 * divisor + 1), (b) => b.device.reporter.gap],
      rested_q: [1, (b) => b.device.reporter.gap === 0],
      dump_q: [6, (b) => b.device.reporter.dump],
      unsent_q: [16, (b) => b.device.reporter.unsent],
      more_q: [1, (b) => b.device.reporter.more],
      joined_q: [1, (b) => !b.device.reporter.spaced],
      identify_q: [1, (b) => b.device.reporter.identify],
      packets_q: [1, (b) => b.device.reporter.packets],
      news_q: [1, (b) => b.device.reporter.news],
    }),
    ...group('line_writer.', {
      state_q: [3, (b) => b.device.writer.state],
      digits_q: [4, (b) => b.device.writer.digits],
      field_q: [32, (b) => b.device.writer.field],
      crc_q: [32, (b) => b.device.writer.crc],
    }),
    ...group('uart_tx.', {
      inverted_q: [9, (b) => b.device.uartTx.inverted],
      bits_q: [4, (b) => b.device.uartTx.bits],
      wait_q: [clog2(divisor), (b) => b.device.uartTx.wait],
    }),
  ];
}

function arrivals(parameters: DeviceParameters): Signal[] {
  const { ports, arrivalBits } = parameters;
  const bank = ({ device }: ModelBench): ArrivalBank => device.arrivals as ArrivalBank;
  return group('with_snapshots.with_tables.arrival_bank.', {
    fresh_q: [1, (b) => bank(b).fresh],
    'rows.memory_q': [arrivalBits, (b) => bank(b).memory, (SNAPSHOT_PAGES << clog2(ports)) * ports],
    'rows.data_q': [arrivalBits, (b) => bank(b).counts, ports],
    ...(isPipelined(parameters) && {
      'rows.registered.output_q': [arrivalBits, (b) => bank(b).shown.values, ports],
    }),
  });
}

function snapshots({ ports, voqBits }: DeviceParameters): Signal[] {
  return [
    ...group('with_snapshots.snapshot_store.', {
      taken_q: [16, (b) => b.device.store.taken],
      live_page_q: [clog2(SNAPSHOT_PAGES), (b) => b.device.store.livePage],
      queued_q: [2 * clog2(ports) + voqBits, (b) => b.device.store.queued],
      sum_q: [32, (b) => b.device.store.sum, 2],
      copied_q: [3, (b) => b.device.store.copied],
      'pages.memory_q': [32, (b) => b.device.store.pages, 8 * SNAPSHOT_PAGES],
      'pages.data_q': [32, (b) => b.device.store.count],
    }),
    ...group('with_snapshots.snapshot_sender.', {
      unsent_q: [16, (b) => b.device.sender.unsent],
      number_q: [16, (b) => b.device.sender.number],
      unsent_line_q: [6, (b) => b.device.sender.unsentLine],
      line_q: [6, (b) => b.device.sender.line],
      value_q: [24, (b) => b.device.sender.value],
      pending_q: [1, (b) => b.device.sender.pending],
      reading_q: [1, (b) => b.device.sender.reading],
      wanted_q: [1, (b) => b.device.sender.wanted],
      landing_q: [1, (b) => b.device.sender.landing],
    }),
  ];
}
