import type { TableLoop } from '../../model/table-loop.js';
import { clog2, type DeviceParameters, uartDivisor } from '../../parameters.js';
import type { ModelBench } from '../model-bench.js';
import { group, type Signal } from './device-signal.js';

export function fromHost(parameters: DeviceParameters): Signal[] {
  const { ports, fifoWords, watchdogClocks } = parameters;
  const codeBits = clog2(ports) + 1;
  return [
    ...group('uart_rx.', {
      sync_q: [2, (b) => b.device.uartRx.sync],
      bits_q: [4, (b) => b.device.uartRx.bits],
      wait_q: [clog2(uartDivisor(parameters)), (b) => b.device.uartRx.wait],
      data_q: [8, (b) => b.device.uartRx.data],
      valid_q: [1, (b) => b.device.uartRx.valid],
    }),
    ...group('line_parser.', {
      state_q: [3, (b) => b.device.parser.state],
      digits_q: [4, (b) => b.device.parser.digits],
      type_q: [8, (b) => b.device.parser.type],
      seq_q: [12, (b) => b.device.parser.seq],
      value_q: [32, (b) => b.device.parser.value],
      crc_q: [32, (b) => b.device.parser.crc],
      rotate_q: [1, (b) => b.device.parser.rotate],
      malformed_q: [1, (b) => b.device.parser.malformed],
      line_q: [1, (b) => b.device.parser.line],
      bad_q: [1, (b) => b.device.parser.bad],
    }),
    ...group('word_builder.', {
      word_q: [codeBits, (b) => b.device.builder.word, ports],
      columns_q: [codeBits, (b) => b.device.builder.columns],
      used_q: [ports, (b) => b.device.builder.used],
      cells_q: [ports, (b) => b.device.builder.cells],
      entry_q: [2, (b) => b.device.builder.entry],
      marked_q: [1, (b) => b.device.builder.marked],
      refused_q: [1, (b) => b.device.builder.refused],
      room_q: [1, (b) => b.device.builder.room],
      write_q: [1, (b) => b.device.builder.write],
    }),
    ...group('session.', {
      nonce_q: [32, (b) => b.device.session.nonce],
      step_q: [32, (b) => b.device.session.step],
      threshold_q: [24, (b) => b.device.session.threshold],
      guard_q: [16, (b) => b.device.session.guard],
      next_seq_q: [12, (b) => b.device.session.nextSeq],
      echo_q: [12, (b) => b.device.session.echo],
      source_q: [2, (b) => b.device.session.source],
      features_q: [4, (b) => b.device.session.features],
      legal_q: [1, (b) => b.device.session.legal],
      same_nonce_q: [1, (b) => b.device.session.sameNonce],
      expected_q: [1, (b) => b.device.session.expected],
      greeted_q: [1, (b) => b.device.session.greeted],
      clear_q: [1, (b) => b.device.session.clear],
      running_q: [1, (b) => b.device.session.running],
      ending_q: [1, (b) => b.device.session.ending],
      gap_q: [1, (b) => b.device.session.gap],
      refused_q: [1, (b) => b.device.session.refused],
      tripped_q: [1, (b) => b.device.session.tripped],
    }),
    ...group('watchdog.', {
      left_q: [clog2(watchdogClocks + 1), (b) => b.device.watchdog.left],
      silent_q: [1, (b) => b.device.watchdog.silent],
    }),
    ...group('schedule_fifo.', {
      write_q: [clog2(fifoWords) + 1, (b) => b.device.fifo.write],
      read_q: [clog2(fifoWords) + 1, (b) => b.device.fifo.read],
      'words.data_q': [codeBits, (b) => b.device.fifo.word, ports],
      'counts.data_q': [countBits(parameters), (b) => b.device.fifo.count],
    }),
    ...(parameters.tables ? tables(parameters) : []),
  ];
}

function countBits({ tables, fifoWords }: DeviceParameters): number {
  return tables ? 21 + clog2(fifoWords) : 18;
}

function tables({ fifoWords }: DeviceParameters): Signal[] {
  const pageBits = clog2(fifoWords);
  const loop = ({ device }: ModelBench): TableLoop => device.fifo.loop as TableLoop;
  return [
    ...group('schedule_fifo.with_tables.', { shown_q: [1, (b) => b.device.fifo.shown] }),
    ...group('schedule_fifo.with_tables.table_loop.', {
      first_q: [pageBits + 1, (b) => loop(b).first],
      end_q: [pageBits + 1, (b) => loop(b).end],
      tail_q: [pageBits + 1, (b) => loop(b).tail],
      plays_q: [pageBits + 1, (b) => loop(b).plays],
      place_q: [pageBits, (b) => loop(b).place],
      loading_q: [1, (b) => loop(b).loading],
      playable_q: [1, (b) => loop(b).playable],
    }),
  ];
}

export function fifoMemories(parameters: DeviceParameters): Signal[] {
  const { ports, fifoWords } = parameters;
  const portBits = clog2(ports);
  return group('', {
    'schedule_fifo.words.memory_q': [portBits + 1, (b) => b.device.fifo.words, fifoWords * ports],
    'schedule_fifo.counts.memory_q': [countBits(parameters), (b) => b.device.fifo.counts, fifoWords],
    'cell_source.pages.memory_q': [ports, (b) => b.device.cells.pages, fifoWords << portBits],
  });
}
