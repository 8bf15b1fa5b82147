import { colourAt, cssColour, SEQUENTIAL } from '../colours.js';
import { type Markup, markup } from '../markup.js';
import { numeral } from '../numerals.js';
import { type Frame, framed, frameOf, sideLabel, tickWidth } from './frame.js';
import type { Axis, MapPlot, PlotSize } from './plot.js';
import { type Scale, scaleOf } from './scale.js';

const MISSING = '#d9dde2';
const BANDS = 48;

/** Each value's cell reaches halfway to its neighbours. */
function cellsAlong({ log }: Axis, values: readonly number[]): [number, number][] {
  const places = values.map((value) => (log ? Math.log10(value) : value));
  const sorted = [...new Set(places)].filter(Number.isFinite).sort((a, b) => a - b);
  const back = (place: number): number => (log ? 10 ** place : place);
  return places.map((place) => {
    const k = sorted.indexOf(place);
    if (k < 0) return [NaN, NaN];
    const [below, above] = [place - sorted[k - 1], sorted[k + 1] - place];
    return [back(place - (below || above || 1) / 2), back(place + (above || below || 1) / 2)];
  });
}

function colourBar(label: string, scale: Scale, frame: Frame): Markup {
  const { right, top, bottom, width } = frame;
  const height = bottom - top;
  const bands = Array.from({ length: BANDS }, (_, k) => {
    const paint = cssColour(colourAt(SEQUENTIAL, (k + 0.5) / BANDS));
    return markup`<rect x="${right + 10}" y="${top}" width="12" height="${height * (1 - k / BANDS)}" fill="${paint}"/>`;
  });
  const ticks = scale.ticks.map(
    ({ share, text }) => markup`<text x="${right + 27}" y="${bottom - height * share + 4}">${text}</text>`,
  );
  return markup`${bands}<g fill="#52606d" font-size="12">${ticks}</g>${sideLabel(frame, width - 8, label)}`;
}

export function mapSvg(plot: MapPlot, size: PlotSize): string {
  const { values, marks = [] } = plot;
  const [columns, rows] = [cellsAlong(plot.x, plot.columns), cellsAlong(plot.y, plot.rows)];
  const colours = scaleOf(plot.colour, values, 6);
  const x = [...columns, marks.map((mark) => mark.x)];
  const y = [...rows, marks.map((mark) => mark.y ?? NaN)];
  const frame = frameOf(plot, { x, y }, { ...size, margin: 0, beside: 54 + tickWidth(colours) });
  const within = (pixel: number, least: number, most: number): number => Math.min(Math.max(pixel, least), most);
  let isAnyMissing = false;
  const cells = rows.flatMap((row, j) =>
    columns.map((column, i) => {
      const [left, right] = column.map((edge) => within(frame.x(edge), frame.left, frame.right));
      const [bottom, top] = row.map((edge) => within(frame.y(edge), frame.top, frame.bottom));
      if (!(left < right && top < bottom)) return false;
      const share = colours.share(values[j][i]);
      isAnyMissing ||= Number.isNaN(share);
      const paint = Number.isNaN(share) ? MISSING : cssColour(colourAt(SEQUENTIAL, share));
      return markup`<path d="M${left} ${top}H${right}V${bottom}H${left}Z" fill="${paint}"><title>${numeral(values[j][i])}</title></path>`;
    }),
  );
  const missing = { name: 'no value', symbol: markup`<path d="M-6-6H6V6H-6Z" fill="${MISSING}"/>` };
  const content = markup`<g shape-rendering="crispEdges">${cells}</g>${colourBar(plot.colour.label, colours, frame)}`;
  return framed(plot, frame, content, isAnyMissing ? [missing] : []);
}
