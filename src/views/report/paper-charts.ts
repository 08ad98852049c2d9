import type { Contender, PaperComparison, PaperSize } from '../../commands/sweep/paper.js';
import { type Chart, colorOf, countAxis, INK } from './chart.js';
import { type Line, lineChart, logAxis, portsAxis } from './line-chart.js';

type Curve = (size: PaperSize) => number | null;

const STYLES: Record<Contender, Pick<Line, 'label' | 'color'>> = {
  proof: { label: "stz, proof's constants", color: colorOf(0) },
  batch: { label: 'batch, same b', color: colorOf(1) },
  practical: { label: 'stz, practical', color: colorOf(3) },
  maxweight: { label: 'maxweight', color: colorOf(2) },
  bounded: { label: 'maxweight, bounded', color: colorOf(4) },
};

/** The growth that the paper proves for its policy, and that of standard batching. */
const stzLaw = ({ ports }: PaperSize): number => ports ** 2.5 * Math.log(ports);
const batchLaw = ({ ports }: PaperSize): number => ports ** 3 * Math.log(ports);

export function paperCharts({ sizes }: PaperComparison, contenders: Contender[]): Chart[] {
  const x = portsAxis(sizes.map(({ ports }) => ports));
  const samplesOf = (curve: Curve): Line['samples'] =>
    sizes.map((size) => ({ x: size.ports, y: curve(size) }));
  const measured = (contender: Contender): Line => ({
    ...STYLES[contender],
    samples: samplesOf(({ meanQueue }) => meanQueue[contender]),
  });
  const theory = (label: string, color: string, curve: Curve): Line => ({
    label,
    color,
    theory: true,
    samples: samplesOf(curve),
  });

  const { cb, cd } = sizes[sizes.length - 1];
  const bound = theory('proven bound', INK, ({ queueBound }) => queueBound);
  const queues = [
    bound,
    measured('batch'),
    measured('proof'),
    measured('practical'),
    ...(contenders.includes('bounded') ? [measured('bounded')] : []),
    measured('maxweight'),
    theory('its heavy-traffic limit', STYLES.maxweight.color, ({ maxweightLimit }) => maxweightLimit),
  ];
  const scaled = [
    bound,
    measured('batch'),
    theory(`${cb} n^3 ln n`, STYLES.batch.color, (size) => cb * batchLaw(size)),
    measured('proof'),
    theory(`${cd} n^2.5 ln n`, STYLES.proof.color, (size) => cd * stzLaw(size)),
  ].map((line) => ({
    ...line,
    samples: line.samples.map(({ x, y }, index) => ({ x, y: y && y / stzLaw(sizes[index]) })),
  }));

  return [
    lineChart({
      name: 'paper-queue',
      title: 'Queue against ports, at load 1 - 1/n',
      caption: 'Lines with markers are measured, and the others are formulas. Both axes are logarithmic.',
      lines: queues,
      x,
      y: logAxis('mean total queue, cells', queues),
      height: 460,
    }),
    lineChart({
      name: 'paper-growth',
      title: "The same queues, divided by the paper's n^2.5 ln n",
      caption:
        "A level line grows as the paper says. Below about 20 ports the proof's constants must be larger.",
      lines: scaled,
      x,
      y: { ...countAxis('mean total queue / (n^2.5 ln n)'), zero: true, nice: true },
      height: 380,
    }),
  ];
}
