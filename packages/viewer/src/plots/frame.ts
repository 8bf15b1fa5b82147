// What all plots share: the title, the axes, the marks and the legend.
import { type Content, type Markup, markup } from '../markup.js';
import type { Mark, Plot, PlotSize } from './plot.js';
import { type Scale, scaleOf } from './scale.js';

const INK = '#1f2933';
/** A generous mean width of a letter, since text cannot be measured without a browser. */
const LETTER = 7;
const LINE = 19;

/** The rectangle that holds the data, and the way from values to pixels. */
export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  readonly scales: { readonly x: Scale; readonly y: Scale };
  x(value: number): number;
  y(value: number): number;
}

/** An entry in a legend. Its symbol is drawn about the origin. */
export interface Key {
  readonly name: string;
  readonly symbol: Markup;
}

function shortened(text: string, room: number): string {
  const [letters, most] = [[...text], Math.floor(room / LETTER)];
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : text;
}

export function tickWidth({ ticks }: Scale): number {
  return LETTER * Math.min(Math.max(1, ...ticks.map(({ text }) => text.length)), 17);
}

/** Lays out axes around `data`, leaving `beside` pixels on their right. */
export function frameOf(
  plot: Plot,
  data: Record<'x' | 'y', ArrayLike<number>[]>,
  { width = 480, height = 320, margin, beside = 18 }: PlotSize & { margin: number; beside?: number },
): Frame {
  const [top, bottom, right] = [34, height - 44, width - beside];
  const y = scaleOf(plot.y, data.y, Math.max(3, Math.round((bottom - top) / 34)), margin);
  const left = 38 + tickWidth(y);
  const across = (room: number): Scale =>
    scaleOf(plot.x, data.x, Math.max(2, Math.floor((right - left) / room)), margin);
  const x = across(Math.max(48, tickWidth(across(48)) + 14));
  return {
    ...{ width, height, left, right, top, bottom, scales: { x, y } },
    x: (value) => left + (right - left) * x.share(value),
    y: (value) => bottom - (bottom - top) * y.share(value),
  };
}

export function gridLines({ left, right, top, bottom, scales }: Frame): Markup {
  const upright = scales.x.ticks.map(({ share }) => markup`M${left + (right - left) * share} ${top}V${bottom}`);
  const level = scales.y.ticks.map(({ share }) => markup`M${left} ${bottom - (bottom - top) * share}H${right}`);
  return markup`<path d="${upright}${level}" stroke="#e6e9ed"/>`;
}

/** A label that reads upward, along the frame's side. */
export function sideLabel({ top, bottom }: Frame, x: number, text: string): Markup {
  const place = markup`translate(${x} ${(top + bottom) / 2}) rotate(-90)`;
  return markup`<text transform="${place}" text-anchor="middle">${shortened(text, bottom - top + 50)}</text>`;
}

function axes(plot: Plot, frame: Frame): Markup {
  const { left, right, top, bottom, scales } = frame;
  const room = plot.x.categories ? (right - left) / scales.x.ticks.length : Infinity;
  const below = scales.x.ticks.map(
    ({ share, text }) =>
      markup`<text x="${left + (right - left) * share}" y="${bottom + 17}">${shortened(text, room)}</text>`,
  );
  const beside = scales.y.ticks.map(
    ({ share, text }) =>
      markup`<text x="${left - 7}" y="${bottom - (bottom - top) * share + 4}">${shortened(text, left - 38)}</text>`,
  );
  return markup`<path d="M${left} ${top}V${bottom}H${right}" fill="none" stroke="#7b8794"/>
<g fill="#52606d" font-size="12"><g text-anchor="middle">${below}</g><g text-anchor="end">${beside}</g></g>
<text x="${(left + right) / 2}" y="${bottom + 36}" text-anchor="middle">${shortened(plot.x.label, right - left)}</text>
${sideLabel(frame, 16, plot.y.label)}`;
}

/** Outlines that tell marks apart. */
const OUTLINES = ['M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0', 'M0-8L8 0L0 8L-8 0Z', 'M-6-6H6V6H-6Z', 'M0-8L7 6H-7Z'];

function marked({ name, x, y }: Mark, k: number, frame: Frame): Key & { drawn: Content } {
  const [across, up] = [frame.x(x), y === undefined ? frame.top : frame.y(y)];
  const isShown = frame.left <= across && across <= frame.right && frame.top <= up && up <= frame.bottom;
  const rule = (path: Markup): Markup => markup`<path d="${path}" stroke="${INK}" stroke-dasharray="${2 + 3 * k} 3"/>`;
  if (y === undefined)
    return { name, symbol: rule(markup`M0-7V7`), drawn: isShown && rule(markup`M${across} ${up}V${frame.bottom}`) };
  const outline = OUTLINES[k % OUTLINES.length];
  const symbol = markup`<g fill="none"><path d="${outline}" stroke="#fff" stroke-width="4"/><path d="${outline}" stroke="${INK}" stroke-width="1.6"/></g>`;
  return { name, symbol, drawn: isShown && markup`<g transform="translate(${across} ${up})">${symbol}</g>` };
}

function legend(keys: readonly Key[], { width, height }: Frame): { entries: Markup[]; end: number } {
  let [x, y] = [12, height + 9];
  const entries = keys.map(({ name, symbol }) => {
    const text = shortened(name, width - 46);
    const room = 42 + LETTER * text.length;
    if (x > 12 && x + room > width) [x, y] = [12, y + LINE];
    const entry = markup`<g transform="translate(${x + 11} ${y})">${symbol}<text x="17" y="4">${text}</text></g>`;
    x += room;
    return entry;
  });
  return { entries, end: keys.length > 0 ? y + 14 : height };
}

/** The whole document. It has no ids, styles or scripts, so any number can stand in one page. */
export function framed(plot: Plot, frame: Frame, content: Content, keys: readonly Key[]): string {
  const marks = (plot.marks ?? []).map((mark, k) => marked(mark, k, frame));
  const { entries, end } = legend([...keys, ...marks], frame);
  const { width } = frame;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${end}" viewBox="0 0 ${width} ${end}" role="img" font-family="system-ui, Helvetica, Arial, sans-serif" font-size="13" fill="${INK}">
<title>${plot.title}</title><rect width="${width}" height="${end}" fill="#fff"/>
<text x="6" y="19" font-size="14" font-weight="600">${shortened(plot.title, 0.92 * width)}</text>
${content}
${axes(plot, frame)}${marks.map(({ drawn }) => drawn)}
${entries}</svg>
`.markup;
}
