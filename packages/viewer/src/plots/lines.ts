import { cssColour, DISTINCT } from '../colours.js';
import { type Markup, markup } from '../markup.js';
import { type Frame, framed, frameOf, gridLines, type Key } from './frame.js';
import type { Curve, LinePlot, PlotSize } from './plot.js';

/** Yellow, the palette's last, is too faint for a line. */
const COLOURS = DISTINCT.slice(0, -1).map(cssColour);
/** After so many curves the colours return, with dashes. */
export const SOLID_LINES = COLOURS.length;
const DASHES = ['none', '9 3', '2 3', '9 3 2 3'];
const DOTS = [
  'm-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0',
  'm-2.7-2.7h5.4v5.4h-5.4z',
  'm0-3.8l3.5 6.3h-7z',
  'm0-3.8l3.8 3.8l-3.8 3.8l-3.8-3.8z',
];

type Pixel = readonly [x: number, y: number];

/** The unbroken stretches of a curve. Of the points in a row that share a pixel's column, the ends and extremes do. */
function stretchesOf({ x, y }: Curve, frame: Frame): Pixel[][] {
  const stretches: Pixel[][] = [[]];
  let column: Pixel[] = [];
  function close(): void {
    const least = column.reduce((a, b) => (b[1] < a[1] ? b : a), column[0]);
    const most = column.reduce((a, b) => (b[1] > a[1] ? b : a), column[0]);
    const isKept = (point: Pixel, k: number): boolean =>
      k === 0 || k === column.length - 1 || point === least || point === most;
    stretches[stretches.length - 1].push(...column.filter(isKept));
    column = [];
  }
  // Far outside the frame, a browser's single precision would bend the line.
  const near = (pixel: number): number => Math.min(Math.max(pixel, -1e5), 1e5);
  for (let k = 0; k < x.length; k++) {
    const point: Pixel = [near(frame.x(x[k])), near(frame.y(y[k]))];
    const isGap = Number.isNaN(point[0] + point[1]);
    if (isGap || Math.floor(point[0]) !== Math.floor(column[0]?.[0])) close();
    if (isGap) stretches.push([]);
    else column.push(point);
  }
  close();
  return stretches.filter((stretch) => stretch.length > 0);
}

function drawn(curve: Curve, place: number, frame: Frame): Key & { path: Markup } {
  const { name, colour = place, style = curve.x.length <= 40 ? 'line-points' : 'line' } = curve;
  const paint = COLOURS[colour % COLOURS.length];
  const dashes = style === 'dashed' ? '6 4' : DASHES[Math.floor(colour / COLOURS.length) % DASHES.length];
  const line = (path: Markup): Markup | false =>
    style !== 'points' &&
    markup`<path d="${path}" fill="none" stroke="${paint}" stroke-width="1.8" stroke-linejoin="round" stroke-dasharray="${dashes}"/>`;
  const dots = (points: readonly Pixel[]): Markup | false =>
    points.length > 0 &&
    markup`<path d="${points.map(([x, y]) => markup`M${x} ${y}${DOTS[colour % DOTS.length]}`)}" fill="${paint}"/>`;

  const stretches = stretchesOf(curve, frame);
  const isDotted = style.endsWith('points');
  const route = stretches.map((stretch) => stretch.map(([x, y], k) => markup`${k === 0 ? 'M' : 'L'}${x} ${y}`));
  return {
    name,
    symbol: markup`${line(markup`M-11 0H11`)}${isDotted && dots([[0, 0]])}`,
    path: markup`${line(markup`${route}`)}${dots(stretches.filter(({ length }) => isDotted || length === 1).flat())}`,
  };
}

export function lineSvg(plot: LinePlot, size: PlotSize): string {
  const { curves, marks = [] } = plot;
  const x = [...curves.map((curve) => curve.x), marks.map((mark) => mark.x)];
  const y = [...curves.map((curve) => curve.y), marks.map((mark) => mark.y ?? NaN)];
  const frame = frameOf(plot, { x, y }, { ...size, margin: 0.04 });
  const all = curves.map((curve, place) => drawn(curve, place, frame));
  // An inner document clips its contents, and needs no id to do so.
  const [left, top, width, height] = [
    frame.left,
    frame.top - 4,
    frame.right - frame.left + 4,
    frame.bottom - frame.top + 8,
  ];
  const content = markup`${gridLines(frame)}
<svg x="${left}" y="${top}" width="${width}" height="${height}" viewBox="${left} ${top} ${width} ${height}">${all.map(({ path }) => path)}</svg>`;
  const keys = all.filter(({ name }, k) => all.findIndex((other) => other.name === name) === k);
  return framed(plot, frame, content, keys);
}
