import type { SparseMatrix } from '@schwarzkit/core';
import { multiply } from '@schwarzkit/linalg';
import { matrixOf } from '../entries.js';
import type { PointRule } from './geometry.js';
import { refuseGap, type Overset } from './overset.js';

/** How often a cell is halved where the edge of an earlier grid cuts it. */
const HALVINGS = 5;
const GAUSS = [0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)];

/** Gauss points in the cells of each grid, less those that an earlier grid holds. */
function cutCellRule({ grids, dimension }: Overset): PointRule {
  const [points, weights]: number[][] = [[], []];
  const [x, indices] = [new Float64Array(3), new Float64Array(2)];
  const lattice = (ticks: number[]): number[][] =>
    ticks.flatMap((a) => (dimension === 1 ? [0] : ticks).map((b) => [a, b]));
  const [gauss, probes, children] = [GAUSS, [1e-6, 0.5, 1 - 1e-6], [0, 0.5]].map(lattice);
  grids.forEach((grid, g) => {
    const earlier = grids.slice(0, g);
    const taken = (i: number, j: number): boolean =>
      earlier.some((other) => other.locate(grid.place(i, j, x), indices) > 0);
    function cover(i: number, j: number, side: number): void {
      const count = probes.filter(([a, b]) => taken(i + a * side, j + b * side)).length;
      if (count > 0 && count < probes.length && side > 2 ** -HALVINGS) {
        return children.forEach(([a, b]) => cover(i + a * side, j + b * side, side / 2));
      }
      for (const [s, t] of gauss.map(([a, b]) => [i + a * side, j + b * side])) {
        if (taken(s, t)) continue;
        points.push(...grid.place(s, t, x));
        weights.push(grid.area(s, t) * (side / 2) ** dimension);
      }
    }
    grid.eachNode((i, j) => i < grid.cells[0] && (dimension === 1 || j < grid.cells[1]) && cover(i, j, 1));
  });
  return { points: Float64Array.from(points), weights: Float64Array.from(weights) };
}

/** Integrals over the union of overset grids, which count the overlap once. Fields are interpolated at home. */
export class OversetQuadrature implements PointRule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
  private readonly interpolation: SparseMatrix;

  constructor(private readonly set: Overset) {
    const { points, weights } = set.geometry.rule?.(2 * set.nodes.length) ?? cutCellRule(set);
    this.points = points;
    this.weights = weights;
    this.interpolation = matrixOf(weights.length, set.size, (put) =>
      weights.forEach((_, q) => {
        const x = points.subarray(3 * q, 3 * q + 3);
        (set.stencilAt(x) ?? refuseGap(x)).each((entry, weight) => put(q, entry, weight));
      }),
    );
  }

  /** The integral of each component of a field. */
  integral(field: Float64Array): number[] {
    return this.atPoints(field).map((values) => this.sum(values, (value) => value));
  }

  /** ∫ |u|, √∫ |u|² and the largest |u| on the nodes, for a scalar or a vector field. */
  norms(field: Float64Array): { l1: number; l2: number; max: number } {
    const components = this.atPoints(field);
    const squares = this.weights.map((_, q) => components.reduce((sum, values) => sum + values[q] ** 2, 0));
    const n = components.length;
    return {
      l1: this.sum(squares, Math.sqrt),
      l2: Math.sqrt(this.sum(squares, (square) => square)),
      max: this.set.nodes.reduce((most, k) => Math.max(most, Math.hypot(...field.subarray(n * k, n * k + n))), 0),
    };
  }

  private atPoints(field: Float64Array): Float64Array[] {
    const n = this.set.componentsOf(field);
    const component = (c: number): Float64Array => new Float64Array(this.set.size).map((_, k) => field[n * k + c]);
    return Array.from({ length: n }, (_, c) => multiply(this.interpolation, component(c)));
  }

  private sum(values: Float64Array, of: (value: number) => number): number {
    return values.reduce((sum, value, q) => sum + this.weights[q] * of(value), 0);
  }
}
