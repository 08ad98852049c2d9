/** The parameters of rtl/xbar_device.v. */
export interface DeviceParameters {
  ports: number;
  clockHz: number;
  baud: number;
  fifoWords: number;
  voqBits: number;
  watchdogClocks: number;
  /** The device can freeze its VOQ lengths after a marked word, and send them while it runs. */
  snapshots: boolean;
  /** The device can play tables of words, and its snapshots count each VOQ's arrivals. It implies `snapshots`. */
  tables: boolean;
  /** With tables, the width of those counts: 2 to 24. */
  arrivalBits: number;
  /** The device can give the ports that a word leaves idle to waiting cells. */
  deviceFill: boolean;
  /** Clocks that the ingress pins have to answer for each output, 1 to 32. */
  ingressClocks: number;
  /** Clocks that the shift clock spends high, and then low, 1 to 32. */
  shiftClocks: number;
  /** The clocks that a packet fabric needs between strobes, up to 256; 0 for no fabric. */
  cellClocks: number;
}

/** Each bank has this many pages of VOQ lengths in a build with snapshots. One is live and the rest are frozen. */
export const SNAPSHOT_PAGES = 16;

/** Enough for the watchdog's second of coasting at 16 million slots a second. */
const ARRIVAL_BITS = 24;

/** Fills in the defaults, which are those of the iCE40 boards. */
export function deviceParameters(given: Partial<DeviceParameters> & { ports: number }): DeviceParameters {
  const { ports, clockHz = 12_000_000, baud = 1_000_000, voqBits = 16, watchdogClocks = clockHz } = given;
  const { tables = false, arrivalBits = ARRIVAL_BITS, fifoWords = defaultFifoWords(ports, tables) } = given;
  const snapshots = tables || (given.snapshots ?? false);
  const { deviceFill = false, ingressClocks = 1, shiftClocks = 1, cellClocks = 0 } = given;
  const options = { snapshots, tables, arrivalBits, deviceFill, ingressClocks, shiftClocks, cellClocks };
  return { ports, clockHz, baud, fifoWords, voqBits, watchdogClocks, ...options };
}

/** What the HX8K has block RAM for. Tables on more than 8 ports need a larger FPGA anyway, and longer tables. */
function defaultFifoWords(ports: number, tables: boolean): number {
  if (ports <= 8) return 256;
  if (tables) return 1024;
  return ports <= 16 ? 128 : 256;
}

/** The parameters under their names in the Verilog. */
export function verilogParameters(parameters: DeviceParameters): Record<string, number> {
  return {
    PORTS: parameters.ports,
    CLOCK_HZ: parameters.clockHz,
    BAUD: parameters.baud,
    FIFO_WORDS: parameters.fifoWords,
    VOQ_BITS: parameters.voqBits,
    WATCHDOG_CLOCKS: parameters.watchdogClocks,
    ...(parameters.snapshots && { SNAPSHOTS: 1 }),
    ...(parameters.tables && { TABLES: 1 }),
    ...(parameters.arrivalBits !== ARRIVAL_BITS && { ARRIVAL_BITS: parameters.arrivalBits }),
    ...(parameters.deviceFill && { DEVICE_FILL: 1 }),
    ...(parameters.ingressClocks !== 1 && { INGRESS_CLOCKS: parameters.ingressClocks }),
    ...(parameters.shiftClocks !== 1 && { SHIFT_CLOCKS: parameters.shiftClocks }),
    ...(parameters.cellClocks !== 0 && { CELL_CLOCKS: parameters.cellClocks }),
  };
}

/** Clocks a bit. */
export function uartDivisor({ clockHz, baud }: Pick<DeviceParameters, 'clockHz' | 'baud'>): number {
  return Math.floor((clockHz + Math.floor(baud / 2)) / baud);
}

/** Whether a slot's scan overlaps the next slot's fill. Frames at 10 Gbit/s need that, and slower FPGAs lack the room. */
export function isPipelined({ cellClocks, deviceFill, ingressClocks, clockHz }: DeviceParameters): boolean {
  return cellClocks !== 0 && deviceFill && ingressClocks === 1 && clockHz > 100_000_000;
}

/** The clocks of a slot that the device announces: without guard time or slow ingress pins. */
export function busyClocks(parameters: DeviceParameters, filling: boolean): number {
  return slotClocks(parameters.ports, filling && !isPipelined(parameters)) + paddingClocks(parameters);
}

/** The clocks of one slot, without guard time, padding or pipelining. `ingressClocks` counts only if cells come from the pins. */
export function slotClocks(ports: number, filling = false, ingressClocks = 1): number {
  return ports * ingressClocks + 6 + (filling ? ports + 1 : 0);
}

/** The clocks added to every slot so that a packet fabric keeps up. */
export function paddingClocks({ ports, cellClocks }: Pick<DeviceParameters, 'ports' | 'cellClocks'>): number {
  return Math.max(cellClocks - slotClocks(ports), 0);
}

/** The guard clocks that loading the shift registers takes up. Their outputs settle in the rest. */
export function shiftLoadClocks({
  ports,
  shiftClocks,
}: Pick<DeviceParameters, 'ports' | 'shiftClocks'>): number {
  return (2 * ports * (clog2(ports) + 1) + 1) * shiftClocks - 1;
}

/** Verilog's `$clog2`. */
export function clog2(value: number): number {
  return 32 - Math.clz32(value - 1);
}
