// What a view shows of a scene. Nothing here needs a page.
import { type ColourMap, DIVERGING, SEQUENTIAL } from '../colours.js';
import { numeral } from '../numerals.js';
import { SOLID_LINES } from '../plots/lines.js';
import type { Curve, LinePlot } from '../plots/plot.js';
import { type Scene, valueOf } from '../scene/scene.js';
import type { Layer } from './draw.js';

export interface Selection {
  /** Undefined for the subdomains. */
  readonly quantity?: string;
  /** Undefined for all. */
  readonly domain?: string;
  readonly frame: number;
  /** Whether the colours span this time's values, and not those of all times. */
  readonly rescaled: boolean;
}

export interface Legend {
  readonly min: number;
  readonly max: number;
  /** The colours of evenly spaced values from `min` to `max`. */
  readonly map: ColourMap;
}

/** By name, each domain's first region and its number of subdomains. */
export type Regions = ReadonlyMap<string, { readonly first: number; readonly count: number }>;

export function regionsOf({ patches }: Scene): Regions {
  const counts = new Map<string, number>();
  for (const { name, subdomains = [] } of patches) {
    let count = counts.get(name) ?? 1;
    for (const part of subdomains) count = Math.max(count, part + 1);
    counts.set(name, count);
  }
  let next = 1;
  return new Map([...counts].map(([name, count]) => [name, { first: (next += count) - count, count }]));
}

export function quantityNames({ frames }: Scene): string[] {
  return [...new Set(frames.flatMap(({ quantities }) => quantities.flat().map(({ name }) => name)))];
}

export function layersOf(
  { patches, frames }: Scene,
  regions: Regions,
  { quantity, domain, frame }: Selection,
): Layer[] {
  return patches
    .map((patch, p) => ({
      patch,
      quantity: frames[frame].quantities[p].find(({ name }) => name === quantity),
      firstRegion: regions.get(patch.name)?.first ?? 1,
    }))
    .filter(({ patch }) => domain === undefined || patch.name === domain);
}

/** Values that reach well to both sides of zero get a scale with zero in its middle. Undefined if none is finite. */
export function legendOf(scene: Scene, regions: Regions, selection: Selection): Legend | undefined {
  let [min, max] = [Infinity, -Infinity];
  for (const frame of selection.rescaled ? [selection.frame] : scene.frames.keys()) {
    for (const { quantity } of layersOf(scene, regions, { ...selection, frame })) {
      if (quantity) [min, max] = [Math.min(min, quantity.min), Math.max(max, quantity.max)];
    }
  }
  if (min > max) return undefined;
  const reach = Math.max(-min, max);
  if (Math.min(-min, max) > reach / 4) return { min: -reach, max: reach, map: DIVERGING };
  return { min, max: max - min > 1e-13 * reach ? max : min, map: SEQUENTIAL };
}

/** A patch on the x axis, as a curve for each subdomain. Values by cell make steps. */
function curvesOf({ patch, quantity, firstRegion }: Layer, bySubdomain: boolean): Curve[] {
  const { name, cells, points, origin, size, subdomains } = patch;
  if (!quantity) return [];
  const order = Array.from({ length: cells.length / 2 }, (_, cell) => cell);
  const endsOf = (cell: number): number[] =>
    [cells[2 * cell], cells[2 * cell + 1]].sort((a, b) => points[3 * a] - points[3 * b]);
  const starts = order.map((cell) => points[3 * endsOf(cell)[0]]);
  const curves = new Map<number, { x: number[]; y: number[]; last?: number }>();
  for (const cell of order.sort((a, b) => starts[a] - starts[b])) {
    const part = bySubdomain ? (subdomains?.[cell] ?? 0) : 0;
    const curve = curves.get(part) ?? { x: [], y: [] };
    curves.set(part, curve);
    const ends = endsOf(cell);
    const isJoined = curve.last === ends[0];
    if (!isJoined && curve.last !== undefined) for (const values of [curve.x, curve.y]) values.push(NaN);
    for (const node of ends.slice(isJoined && quantity.on === 'nodes' ? 1 : 0)) {
      curve.x.push(origin[0] + size * points[3 * node]);
      curve.y.push(valueOf(quantity, quantity.on === 'nodes' ? node : cell));
    }
    curve.last = ends[1];
  }
  // Curves of one name share their entry in the legend.
  return [...curves].map(([part, { x, y }]) => ({
    name,
    x,
    y,
    style: 'line',
    colour: (firstRegion - 1 + part) % SOLID_LINES,
  }));
}

/** The plot of a scene that lies on the x axis. */
export function profileOf(scene: Scene, regions: Regions, selection: Selection, bySubdomain: boolean): LinePlot {
  const { quantity = '', frame } = selection;
  const curves = layersOf(scene, regions, selection).flatMap((layer) => curvesOf(layer, bySubdomain));
  const legend = scene.frames.length > 1 && !selection.rescaled ? legendOf(scene, regions, selection) : undefined;
  const spare = legend ? (legend.max - legend.min) / 25 : 0;
  return {
    title: scene.frames.length > 1 ? `${quantity} at t = ${numeral(scene.frames[frame].time, 6)}` : quantity,
    x: { label: 'x' },
    y: { label: quantity, range: legend && [legend.min - spare, legend.max + spare] },
    curves,
  };
}
