import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/support/package.js';
import { missing } from '../support/tools.js';

const RTL = packagePath('hdl-model/rtl');

const REFUSED = {
  xbar_device: {
    PORTS: [1, 33],
    PORT_BITS: [4],
    BAUD: [0, 14, 3_000_001],
    FIFO_WORDS: [1, 100, 2048],
    VOQ_BITS: [1, 17],
    WATCHDOG_CLOCKS: [0],
    SNAPSHOTS: [2],
    DEVICE_FILL: [2],
    TABLES: [2],
    ARRIVAL_BITS: [1, 25],
    INGRESS_CLOCKS: [0, 33],
    SHIFT_CLOCKS: [0, 33],
    CELL_CLOCKS: [257],
  },
  arrival_bank: { ARRIVAL_BITS: [1] },
  block_ram: { ADDRESS_BITS: [0] },
  cell_source: { PAGE_BITS: [0] },
  counters: { PORTS: [33] },
  crossbar: { PORTS: [1] },
  filler: { PORTS: [1] },
  generator: { PORTS: [1] },
  identity: { VOQ_BITS: [32] },
  reporter: { PORTS: [33], STATUS_BITS: [256] },
  scan_pipeline: { EVENTS: [0] },
  schedule_fifo: { PAGE_BITS: [0] },
  sequencer: { INGRESS_CLOCKS: [33], PADDING: [65_536] },
  shift_out: { STEP_CLOCKS: [33] },
  snapshot_sender: { PORTS: [33], ARRIVAL_BITS: [25] },
  snapshot_store: { QUEUE_BITS: [33] },
  switch_control: { PORTS: [1] },
  table_loop: { PAGE_BITS: [0] },
  uart_rx: { DIVISOR: [3] },
  uart_tx: { DIVISOR: [1] },
  voq_bank: { INPUT: [8], VOQ_BITS: [1] },
  watchdog: { CLOCKS: [0] },
  word_builder: { PORTS: [33] },
};

function elaborate(module, values) {
  const settings = Object.entries(values).map(([name, value]) => `-P${module}.${name}=${value}`);
  return spawnSync('iverilog', ['-g2005', '-tnull', '-y', RTL, ...settings, `${RTL}/${module}.v`], {
    encoding: 'utf8',
  });
}

test('every module with a size has a value to refuse', () => {
  const sized = readdirSync(RTL).filter((file) =>
    readFileSync(`${RTL}/${file}`, 'utf8').includes('parameter integer'),
  );
  expect(sized.map((file) => file.replace('.v', '')).sort()).toEqual(Object.keys(REFUSED).sort());
});

describe.skipIf(missing('iverilog'))('the Verilog', () => {
  test.for([
    { PORTS: 2, BAUD: 3_000_000, FIFO_WORDS: 2, VOQ_BITS: 2, WATCHDOG_CLOCKS: 1, TABLES: 1, ARRIVAL_BITS: 2 },
    { PORTS: 32, BAUD: 15, FIFO_WORDS: 1024, INGRESS_CLOCKS: 32, SHIFT_CLOCKS: 32, CELL_CLOCKS: 256 },
    { PORTS: 5, CLOCK_HZ: 200_000_000, TABLES: 1, DEVICE_FILL: 1, CELL_CLOCKS: 8 },
  ])('takes the limits themselves, as Verilog-2005, with $PORTS ports', (values) => {
    expect(elaborate('xbar_device', values)).toMatchObject({ status: 0, stderr: '' });
  });

  test.for(Object.entries(REFUSED))('%s refuses by name what it cannot honour', ([module, refused]) => {
    for (const [name, values] of Object.entries(refused)) {
      for (const value of values) {
        expect(elaborate(module, { [name]: value }).stderr, `${name}=${value}`).toContain(`${name}_must`);
      }
    }
  });
});
