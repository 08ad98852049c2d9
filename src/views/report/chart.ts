import * as Plot from '@observablehq/plot';
import { DOMParser } from 'linkedom';
import { type LegendEntry, legendBelow, legendBeside } from './legend.js';

/** A finished chart. Its title and legend are part of the SVG, so a saved copy stands alone. */
export interface Chart {
  /** The file name of a saved copy, without its extension. */
  name: string;
  caption: string;
  svg: string;
  /** The same for a phone. Shrinking the wide one would make its text too small to read. */
  narrowSvg: string;
  /** Two such charts share a row. */
  half?: boolean;
}

interface ChartSetup extends Omit<Chart, 'svg' | 'narrowSvg'> {
  title: string;
  legend?: LegendEntry[];
  plot: Plot.PlotOptions;
}

/** The page's text colour, which is light in dark mode. */
export const INK = 'currentColor';
export const DASHES = '5 4';
export const ALARM_COLOR = '#d9482f';

// Okabe and Ito's colours, which colour-blind readers can tell apart. Their yellow is too faint for a line.
const COLORS = ['#1a85c7', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', INK, '#8a8f99'];

const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 5 });

export function colorOf(index: number): string {
  return COLORS[index % COLORS.length];
}

/** An amount of any size in a few letters: 0.004, 500, 20k, 1.5M. */
export function formatCompact(value: number): string {
  return COMPACT.format(value).replace('K', 'k');
}

export function countAxis(label: string): Plot.ScaleOptions {
  return { label, ticks: 6, tickFormat: formatCompact };
}

export const SLOT_AXIS: Plot.ScaleOptions = { ...countAxis('slot'), ticks: 10 };

export const AXIS_LABEL = { labelAnchor: 'center', labelArrow: 'none' } as const;
const MARGIN = { top: 44, bottom: 42, left: 62, right: 24 };
const WIDTH = { full: 926, half: 438, narrow: 340 };
const NARROW = { mostHeight: 320, ticks: 3, titleLetters: 38, titleLine: 16 };

export function drawChart({ title, legend = [], plot, ...chart }: ChartSetup): Chart {
  const { height = 380 } = plot;
  const beside = legendBeside(legend);
  const wide = {
    ...plot,
    width: chart.half ? WIDTH.half : WIDTH.full,
    height: Math.max(height, MARGIN.top + beside.height),
    marginRight: Math.max(beside.width, MARGIN.right),
  };

  const below = legendBelow(legend, { width: WIDTH.narrow, ...MARGIN });
  const secondLine = title.length > NARROW.titleLetters ? NARROW.titleLine : 0;
  const { ticks = NARROW.ticks } = plot.x ?? {};
  const narrow = {
    ...plot,
    width: WIDTH.narrow,
    height:
      (plot.y?.axis === null ? height : Math.min(height, NARROW.mostHeight)) + below.height + secondLine,
    marginTop: MARGIN.top + secondLine,
    marginBottom: MARGIN.bottom + below.height,
    x: { ...plot.x, ticks: typeof ticks === 'number' ? NARROW.ticks : ticks },
  };
  return {
    ...chart,
    svg: render(title, 16, wide, beside.marks),
    narrowSvg: render(title, 14, narrow, below.marks),
  };
}

function render(title: string, fontSize: number, plot: Plot.PlotOptions, legend: Plot.Markish): string {
  const { width = 0, marginTop = MARGIN.top, marginBottom = MARGIN.bottom, marginLeft = MARGIN.left } = plot;
  const corner = { frameAnchor: 'top-left', dx: -marginLeft, dy: 6 - marginTop } as const;
  const heading = Plot.text([title], {
    ...corner,
    fontSize,
    fontWeight: 600,
    lineWidth: width / fontSize / 1.25,
  });
  const svg = Plot.plot({
    // An XML document, so that the markup is escaped well enough to be a file of its own.
    document: new DOMParser().parseFromString('<svg/>', 'image/svg+xml'),
    marginRight: MARGIN.right,
    style: { background: 'white', color: '#1c2330', fontSize: '12px' },
    ariaLabel: title,
    ...plot,
    marginTop,
    marginBottom,
    marginLeft,
    x: { ...AXIS_LABEL, labelOffset: MARGIN.bottom - 3, ...plot.x },
    y: { ...AXIS_LABEL, ...plot.y },
    marks: [...(plot.marks ?? []), heading, legend],
  });
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return svg.outerHTML.replace(/<[^>]*>/g, shortenNumbers);
}

/** Places past a hundredth of a pixel would make up a third of the page. */
function shortenNumbers(tag: string): string {
  return tag.startsWith('<svg') ? tag : tag.replace(/(\.\d\d)\d+/g, '$1');
}
