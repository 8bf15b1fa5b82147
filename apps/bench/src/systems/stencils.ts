// Difference schemes on the Nᵈ interior nodes of the unit square or cube,
// with h = 1 / (N + 1) and u = 0 on the boundary, multiplied through by h². The x index runs fastest.
import type { SparseMatrix } from '@schwarzkit/core';

/** How strongly the node at x is tied to its neighbour one step down (−1) or up (+1) an axis. */
type Link = (x: readonly number[], axis: number, step: number, h: number) => number;

/** `shift` is added to the diagonal. */
export function stencil(dimension: number, n: number, link: Link, shift = 0): SparseMatrix {
  const rows = n ** dimension;
  const h = 1 / (n + 1);
  const start = new Int32Array(rows + 1);
  const index = new Int32Array((2 * dimension + 1) * rows);
  const values = new Float64Array(index.length);
  const axes = Array.from({ length: dimension }, (_, axis) => axis);
  const arms = [...axes.map((axis) => [axis, -1]).reverse(), ...axes.map((axis) => [axis, 1])];
  let end = 0;
  for (let row = 0; row < rows; row++) {
    const node = axes.map((axis) => Math.floor(row / n ** axis) % n);
    const x = node.map((i) => (i + 1) * h);
    let centre = 0;
    let sum = 0;
    arms.forEach(([axis, step], arm) => {
      if (arm === dimension) index[(centre = end++)] = row;
      const strength = link(x, axis, step, h);
      sum += strength;
      if (node[axis] + step < 0 || node[axis] + step >= n) return;
      index[end] = row + step * n ** axis;
      values[end++] = -strength;
    });
    values[centre] = sum + shift;
    start[row + 1] = end;
  }
  return { rows, columns: rows, start, index: index.slice(0, end), values: values.slice(0, end), complex: false };
}

const fraction = (value: number): number => value - Math.floor(value);

/** Contrast 1e5: ten wavy channels that cross every likely cut, and a lattice of inclusions. */
export const channels: Link = (node, axis, step, h) => {
  const [x, y] = node.with(axis, node[axis] + (step * h) / 2);
  const channel = fraction(10 * y + 0.3 * Math.sin(14 * x)) < 0.08 && Math.min(x, y) < 0.95 && x > 0.05;
  return channel || (fraction(23 * x) < 0.2 && fraction(23 * y) < 0.2) ? 1e5 : 1;
};

/** One vortex, first-order upwind, with viscosity 1e-4. */
export const vortex: Link = (node, axis, step, h) => {
  const [x, y] = node.map((coordinate) => 2 * coordinate - 1);
  const wind = axis === 0 ? 2 * y * (1 - x * x) : -2 * x * (1 - y * y);
  return 1e-4 + h * Math.max(-step * wind, 0);
};
