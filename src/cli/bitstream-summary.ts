import { BOARDS, NETFPGA_BOARDS } from '../hardware/gateware/boards.js';
import type { BuildResult, Sources } from '../hardware/gateware/build.js';
import type { Bitstream } from '../hardware/gateware/ice40.js';
import type { Usage } from '../hardware/gateware/ice40-fit.js';
import type { PinTiming } from '../hardware/gateware/pin-timing.js';
import { counted, formatMegahertz, formatNumber, formatPercent } from '../support/format.js';
import { table } from './output.js';

/** A name and its text. One with no text is left out. */
type Row = [string, string | false | null];

export function describeBuild(result: BuildResult): string {
  const { board, ports, clockHz, baud, fifoWords, snapshots, tables, deviceFill, fabric, pins, out, yowasp } =
    result;
  const { title } = BOARDS[board] ?? NETFPGA_BOARDS[board];
  const sizes = [
    formatMegahertz(clockHz, 3),
    `${formatNumber(baud)} baud`,
    `${formatNumber(fifoWords)} FIFO words`,
  ];
  const features = [snapshots && 'snapshots', tables && 'tables', deviceFill && 'device fill'].filter(
    Boolean,
  );
  const rows: Row[] = [
    [
      'packets',
      fabric &&
        `${formatNumber(fabric.width)} bits wide; each input holds ${formatNumber(fabric.bufferCells)} cells of ` +
          `${formatNumber(fabric.cellBytes)} bytes; frames of up to ${formatNumber(fabric.maxFrameBytes)} bytes`,
    ],
    ...(result.fmaxHz === null ? sourceRows(result) : bitstreamRows(result)),
    ...(pins ? pinRows(pins) : []),
    ['tools from npm', yowasp.join(', ')],
    [
      'wrote',
      'module' in result ? `${out}: ${result.sources.length} sources, whose top is ${result.module}` : out,
    ],
    ['build with', 'buildCommand' in result && result.buildCommand],
    ['flash with', 'flashCommand' in result && result.flashCommand],
  ];
  const shown = rows.flatMap(([name, text]) => (text ? [[name, text]] : []));
  return `${ports} ports on the ${title}: ${[...sizes, ...features].join(', ')}\n\n${table(shown, 'left')}`;
}

function bitstreamRows({ area, fmaxHz }: Bitstream): Row[] {
  const share = ({ used, available }: Usage): string =>
    `${formatNumber(used)} of ${formatNumber(available)} (${formatPercent(used / available)})`;
  return [
    ['logic cells', share(area.logicCells)],
    ['block RAMs', share(area.blockRams)],
    ['Fmax', formatMegahertz(fmaxHz, 3)],
  ];
}

function sourceRows({ area }: Sources): Row[] {
  const estimate =
    area &&
    `${formatNumber(area.luts.used)} LUTs, ${formatNumber(area.flipFlops.used)} flip-flops, ` +
      `${area.blockRams.used} block RAMs of 18 Kb, ${formatNumber(area.lutRams.used)} small RAMs`;
  return [
    ['synth_xilinx', estimate],
    ['Fmax', 'unknown: Vivado was not run, so there is no bitstream yet'],
  ];
}

function pinRows({ shiftClockHz, shiftLoadClocks, ingressClocks, ingressAnswerNs }: PinTiming): Row[] {
  const asked = `each output is asked for ${counted(ingressClocks, 'clock')}`;
  return [
    ['shift pins', describeShift(shiftClockHz, shiftLoadClocks)],
    ['ingress pins', ingressAnswerNs !== null && `${asked}; answer within ${ingressAnswerNs} ns`],
  ];
}

export function describeShift(shiftClockHz: number, loadClocks: number): string {
  return `${formatMegahertz(shiftClockHz, 3)}; shift registers need --guard ${loadClocks}, plus the clocks to settle`;
}
