import { cssColour } from '../colours.js';
import { numeral, numerals } from '../numerals.js';
import { roundValues } from '../plots/scale.js';
import type { Layer } from './draw.js';
import { element } from './elements.js';
import { regionColour } from './paint.js';
import type { Legend, Regions } from './selection.js';

/** A bar of colours with its values, under the range of the quantity at this time. */
export function colourLegend(
  name: string,
  legend: Legend | undefined,
  layers: readonly Layer[],
  width: number,
): Node[] {
  const shown = layers.flatMap(({ quantity }) => (quantity && quantity.min <= quantity.max ? [quantity] : []));
  const title = element('b', {}, name);
  if (!legend || shown.length === 0) return [element('div', {}, title, ' has no value here')];
  const { min, max, map } = legend;
  if (min === max) return [element('div', {}, title, ` is ${numeral(min, 6)} throughout`)];

  const ticksFor = (room: number): number[] => roundValues(min, max, Math.max(2, Math.min(width - 48, 512) / room));
  const values = ticksFor(16 + 7 * Math.max(3, ...numerals(ticksFor(48)).map(({ length }) => length)));
  const ticks = numerals(values).map((text, k) => {
    const tick = element('span', {}, text);
    tick.style.left = `${(100 * (values[k] - min)) / (max - min)}%`;
    return tick;
  });
  const bar = element('div', { className: 'bar' });
  bar.style.background = `linear-gradient(to right, ${map.map(cssColour).join()})`;
  const [least, most] = numerals(
    [Math.min(...shown.map((one) => one.min)), Math.max(...shown.map((one) => one.max))],
    4,
  );
  const others = layers.some(({ quantity }) => !quantity) ? '; grey where there is none' : '';
  return [
    element('div', {}, title, ` from ${least} to ${most}${others}`),
    bar,
    element('div', { className: 'ticks' }, ...ticks),
  ];
}

/** Each domain, with the colours of its first subdomains. */
export function regionLegend(regions: Regions): Node[] {
  const entries = [...regions].map(([name, { first, count }]) => {
    const swatches = Array.from({ length: Math.min(count, 16) }, (_, k) => {
      const swatch = element('i', { title: `subdomain ${k}` });
      swatch.style.background = cssColour(regionColour(first + k));
      return swatch;
    });
    return element('span', {}, ...swatches, ` ${name}${count > 1 ? `: ${count} subdomains` : ''}`);
  });
  return [element('div', { className: 'row' }, ...entries)];
}
