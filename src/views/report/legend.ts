import * as Plot from '@observablehq/plot';

// Plot's own legends are HTML, which a saved SVG would lose, so these are drawn in a margin.

export interface LegendEntry {
  label: string;
  color: string;
  shape: 'line' | 'box' | 'marker';
  dashes?: string;
  symbol?: Plot.SymbolName;
  opacity?: number;
}

interface Legend {
  marks: Plot.Markish;
  width: number;
  height: number;
}

interface Place {
  frameAnchor: Plot.FrameAnchor;
  dx: number;
  dy: number;
}

const ROW_HEIGHT = 20;
const SWATCH_WIDTH = 30;
const TEXT_START = SWATCH_WIDTH + 6;
const LETTER_WIDTH = 7.5;
const MOST_LETTERS = 32;
const GAP = 12;

const SWATCH: Plot.VectorShapeImplementation = {
  draw(path): void {
    path.moveTo(0, 0);
    path.lineTo(SWATCH_WIDTH, 0);
  },
};

export function legendBeside(entries: LegendEntry[]): Legend {
  return {
    marks: entries.map((entry, row) =>
      entryMarks(entry, { frameAnchor: 'top-right', dx: GAP, dy: 8 + row * ROW_HEIGHT }),
    ),
    width: entries.length > 0 ? GAP + entryWidth(entries) : 0,
    height: entries.length * ROW_HEIGHT,
  };
}

/** In as many columns as fit, under a plot with these margins. */
export function legendBelow(
  entries: LegendEntry[],
  { width, left, bottom }: { width: number; left: number; bottom: number },
): Legend {
  const columns = Math.max(1, Math.floor(width / entryWidth(entries)));
  const place = (index: number): Place => ({
    frameAnchor: 'bottom-left',
    dx: (index % columns) * (width / columns) - left,
    dy: bottom + GAP + Math.floor(index / columns) * ROW_HEIGHT,
  });
  return {
    marks: entries.map((entry, index) => entryMarks(entry, place(index))),
    width,
    height: Math.ceil(entries.length / columns) * ROW_HEIGHT,
  };
}

function entryWidth(entries: LegendEntry[]): number {
  const letters = Math.min(MOST_LETTERS, Math.max(0, ...entries.map(({ label }) => label.length)));
  return TEXT_START + letters * LETTER_WIDTH + 4;
}

function entryMarks(
  { label, color, shape, dashes, symbol, opacity }: LegendEntry,
  place: Place,
): Plot.Markish {
  // The end of a long path says more than its start.
  const text = label.length > MOST_LETTERS ? `…${label.slice(1 - MOST_LETTERS)}` : label;
  const stroke = { stroke: color, strokeOpacity: opacity };
  const swatch = { ...place, ...stroke, shape: SWATCH, anchor: 'start', strokeLinecap: 'butt' } as const;
  return [
    shape === 'marker'
      ? null
      : Plot.vector([label], { ...swatch, strokeWidth: shape === 'box' ? 14 : 2, strokeDasharray: dashes }),
    symbol && Plot.dot([label], { ...place, ...stroke, dx: place.dx + SWATCH_WIDTH / 2, symbol, r: 4 }),
    Plot.text([text], { ...place, dx: place.dx + TEXT_START, textAnchor: 'start', lineAnchor: 'middle' }),
  ];
}
