import { within } from '@schwarzkit/core';
import { demand, demandNonNegative, demandPositive } from '../arguments.js';
import { planeChart, sphereChart } from '../grids/chart.js';
import { StructuredGrid } from '../grids/structured-grid.js';
import { planeGeometry, sphereGeometry } from './geometry.js';
import { Overset } from './overset.js';

/** The size and the resolution of a Yin-Yang grid. */
export interface YinYangOptions {
  /** Default: 1. */
  readonly radius?: number;
  /** Across a panel's 90° of latitude, with three times as many along it; or the two counts, along and across. */
  readonly cells: number | readonly [number, number];
  /** Lines of cells that are added on each side of a panel. Default: 2. */
  readonly overlap?: number;
  /** An angle by which each side is moved out before the panel is cut into cells. Default: 0. */
  readonly margin?: number;
}

/**
 * The sphere as two equal panels with no pole (Kageyama and Sato, 2004). Yin is |longitude| ≤ 135°, |latitude| ≤ 45°,
 * and Yang is its image under (x, y, z) → (−x, z, y).
 */
export function yinYang({ radius = 1, cells, overlap = 2, margin = 0 }: YinYangOptions): Overset {
  const counts = typeof cells === 'number' ? [3 * cells, cells] : cells;
  demandPositive(radius, 'radius');
  const whole = counts.length === 2 && counts.every((n) => Number.isInteger(n) && n >= 3);
  demand(whole, 'cells', 'one or two whole numbers from 3 up', cells);
  demand(Number.isInteger(overlap) && overlap >= 0, 'overlap', 'a whole number from zero up', overlap);
  demandNonNegative(margin, 'margin');
  const reach = (lines: number): number[] =>
    counts.map((n, axis) => (((axis === 0 ? 3 : 1) * Math.PI) / 4 + margin) * (1 + (2 * lines) / n));
  const [longitude, latitude] = reach(overlap + 1).map((angle) => angle + 1e-9);
  const hint = 'Use more cells, or less overlap.';
  demand(longitude < Math.PI && latitude < Math.PI / 2, 'cells', 'enough to keep a panel off its poles', cells, hint);
  const max = reach(overlap);
  const box = { min: max.map((angle) => -angle), max, cells: counts.map((n) => n + 2 * overlap) };
  return new Overset(sphereGeometry(radius), [
    new StructuredGrid({ name: 'yin', chart: sphereChart(radius), ...box }),
    new StructuredGrid({ name: 'yang', chart: sphereChart(radius, [-1, 0, 0], [0, 1, 0]), ...box }),
  ]);
}

/** How a circle is cut into arcs. */
export interface CircleArcsOptions {
  /** Default: 1. */
  readonly radius?: number;
  /** The cells of each arc, of which there are two or more. */
  readonly cells: readonly number[];
  /** The angle by which each arc reaches into the next. Default: 0. */
  readonly overlap?: number;
}

/** A circle about the origin of the plane z = 0, as equal arcs. The first starts on the x axis. */
export function circleArcs({ radius = 1, cells, overlap = 0 }: CircleArcsOptions): Overset {
  demandPositive(radius, 'radius');
  demand(cells.length >= 2, 'cells', 'a count for each of two or more arcs', cells);
  demandNonNegative(overlap, 'overlap');
  const share = (2 * Math.PI) / cells.length;
  const half = (share + overlap) / 2;
  const open = cells.every((n) => !(half * (1 + 2 / n) >= Math.PI));
  demand(open, 'overlap', 'an angle that leaves each arc open', overlap);
  const arcs = cells.map((n, k) => {
    const chart = sphereChart(radius, [Math.cos(k * share + half), Math.sin(k * share + half), 0]);
    return new StructuredGrid({ name: `arc ${k + 1}`, chart, min: [-half], max: [half], cells: [n] });
  });
  return new Overset(sphereGeometry(radius, 1), arcs);
}

/** A rectangle of the plane z = 0. */
export interface PlanePatch {
  readonly centre: readonly [number, number];
  readonly size: readonly [number, number];
  readonly cells: readonly [number, number];
  /** About its centre, anticlockwise and in radians. Default: 0. */
  readonly angle?: number;
}

/** The union of rectangles, each with a grid of its own. A rim that no other patch covers is the boundary. */
export function planePatches(patches: readonly PlanePatch[]): Overset {
  const grids = patches.map(({ centre, size, cells, angle = 0 }, k) =>
    within({ key: `patches.${k}` }, () => {
      demand(centre.length === 2 && centre.every(Number.isFinite), 'centre', 'two numbers', centre);
      demand(Number.isFinite(angle), 'angle', 'a number', angle);
      for (const length of size) demandPositive(length, 'size');
      const [min, max] = [-0.5, 0.5].map((half) => size.map((length) => half * length));
      return new StructuredGrid({ name: `patch ${k + 1}`, chart: planeChart(centre, angle), min, max, cells });
    }),
  );
  return new Overset(planeGeometry(), grids);
}
