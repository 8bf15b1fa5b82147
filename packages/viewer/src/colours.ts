// Colours that readers with any common colour blindness can tell apart.

export type Rgb = readonly [red: number, green: number, blue: number];

/** Evenly spaced colours, from the least value to the greatest. */
export type ColourMap = readonly Rgb[];

const parsed = (list: string): Rgb[] =>
  list.split(' ').map((hex) => {
    const bits = parseInt(hex, 16);
    return [bits >> 16, (bits >> 8) & 255, bits & 255];
  });

/** Viridis, by van der Walt and Smith. Its lightness rises evenly, so it also reads in grey. */
export const SEQUENTIAL: ColourMap = parsed(
  '440154 482475 414487 355f8d 2a788e 21918c 22a884 44bf70 7ad151 bddf26 fde725',
);

/** Blue through light grey to red, for values on both sides of zero. */
export const DIVERGING: ColourMap = parsed('1b4a8c 3d7fbd 94c0de ecebe9 f2ab88 d05a48 8f1228');

/** The palette of Okabe and Ito, the darker colours first. */
export const DISTINCT: readonly Rgb[] = parsed('0072b2 d55e00 009e73 cc79a7 e69f00 56b4e9 555555 f0e442');

/** The colour at a share of the way along a map. */
export function colourAt(map: ColourMap, share: number): Rgb {
  const place = Math.min(Math.max(share, 0), 1) * (map.length - 1);
  const k = Math.min(Math.floor(place), map.length - 2);
  const mixed = (c: number): number => Math.round(map[k][c] + (place - k) * (map[k + 1][c] - map[k][c]));
  return [mixed(0), mixed(1), mixed(2)];
}

export function cssColour(colour: Rgb): string {
  return `#${colour.map((part) => part.toString(16).padStart(2, '0')).join('')}`;
}
