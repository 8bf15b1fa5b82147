import { colourAt, type ColourMap, DISTINCT, type Rgb } from '../colours.js';
import type { Raster } from './raster.js';

const NO_VALUE: Rgb = [208, 213, 219];
const STEPS = 512;

/** The palette, and then paler rounds of it. */
export function regionColour(region: number): Rgb {
  const round = Math.floor((region - 1) / DISTINCT.length) % 3;
  return colourAt([DISTINCT[(region - 1) % DISTINCT.length], [255, 255, 255]], [0.2, 0.6, 0.4][round]);
}

/** RGBA bytes: values through `map`, or regions if there is none. `outline` is the width of the lines between regions. */
export function paint(
  { width, values, regions, lights }: Raster,
  map: ColourMap | undefined,
  outline: number,
): Uint8ClampedArray {
  const table = map
    ? Array.from({ length: STEPS + 1 }, (_, k) => colourAt(map, k / STEPS))
    : Array.from({ length: 3 * DISTINCT.length }, (_, k) => regionColour(k + 1));
  const bytes = new Uint8ClampedArray(4 * values.length);
  for (let pixel = 0; pixel < values.length; pixel++) {
    const region = regions[pixel];
    if (region === 0) continue;
    const entry = map ? Math.round(STEPS * Math.min(Math.max(values[pixel], 0), 1)) : (region - 1) % table.length;
    const colour = Number.isNaN(entry) ? NO_VALUE : table[entry];
    const left = pixel % width >= outline ? regions[pixel - outline] : 0;
    const above = pixel >= outline * width ? regions[pixel - outline * width] : 0;
    const isBorder = (left !== 0 && left !== region) || (above !== 0 && above !== region);
    // A border is white on dark colours, and dark on light ones.
    const ink = isBorder && colour[1] < 150 ? 140 : 0;
    const light = (lights[pixel] / 255) * (isBorder ? 0.45 : 1);
    for (let c = 0; c < 3; c++) bytes[4 * pixel + c] = ink + light * colour[c];
    bytes[4 * pixel + 3] = 255;
  }
  return bytes;
}
