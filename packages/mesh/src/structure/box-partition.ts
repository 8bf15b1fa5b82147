import type { Mesh } from '@schwarzkit/core';
import { requireCount, requireVector } from '../arguments.js';
import { cellCount } from './elements.js';

/** How much more surface than cubes the parts may have. On a square this allows 3 × 1 and 7 × 2, but not 5 × 1. */
const MOST_EXCESS = 1.25;

/** The ways to write `parts` as a product with one factor for each axis, none above that axis's divisions. */
function factorizations(parts: number, [first, ...rest]: readonly number[]): number[][] {
  if (rest.length === 0) return parts <= first ? [[parts]] : [];
  const found: number[][] = [];
  for (let factor = Math.min(parts, first); factor >= 1; factor--) {
    if (parts % factor === 0) found.push(...factorizations(parts / factor, rest).map((others) => [factor, ...others]));
  }
  return found;
}

/** The least Σ pᵢ / nᵢ over real pᵢ ≥ 1 with this product: cubes, except along axes too short to cut. */
function idealSurface(parts: number, divisions: readonly number[]): number {
  const [shortest, ...rest] = divisions.toSorted((a, b) => a - b);
  const side = (divisions.reduce((a, b) => a * b) / parts) ** (1 / divisions.length);
  return side <= shortest || rest.length === 0 ? divisions.length / side : 1 / shortest + idealSurface(parts, rest);
}

/** The parts along each axis that have the least surface, unless that is over `excess` times that of cubes. */
export function chooseFactors(parts: number, divisions: readonly number[], excess = MOST_EXCESS): number[] | undefined {
  const surface = (factors: number[]): number => factors.reduce((sum, p, axis) => sum + p / divisions[axis], 0);
  const best = factorizations(parts, divisions).reduce<number[] | undefined>(
    (a, b) => (a && surface(a) <= surface(b) * (1 + 1e-12) ? a : b),
    undefined,
  );
  return best && surface(best) <= excess * idealSurface(parts, divisions) ? best : undefined;
}

/** The division at which the k-th of `count` parts of an axis begins. */
export function firstDivision(k: number, count: number, divisions: number): number {
  return Math.round((k * divisions) / count);
}

/** The last of the ascending `cuts` that is not above x. */
export function intervalOf(cuts: Float64Array, x: number): number {
  let low = 0;
  for (let high = cuts.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (cuts[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * The part of each cell when the grid is cut into near-equal boxes, numbered with x running fastest. `parts` is their
 * number, or their number along each axis. Undefined if the mesh has no grid, if an axis has too few divisions, or if
 * the number factors only into thin slabs.
 */
export function boxPartition(mesh: Mesh, parts: number | readonly number[]): Int32Array | undefined {
  const { grid, coordinates, dimension } = mesh;
  if (typeof parts !== 'number') requireVector('parts', parts, dimension);
  for (const count of [parts].flat()) requireCount('parts', count, 1);
  if (grid === undefined) return undefined;
  const divisions = grid.map((planes) => planes.length - 1);
  const factors = typeof parts === 'number' ? chooseFactors(parts, divisions) : parts;
  if (factors === undefined || factors.some((count, axis) => count > divisions[axis])) return undefined;

  const { start, index } = mesh.elements[dimension].nodes;
  const partOf = new Int32Array(cellCount(mesh));
  for (let axis = dimension - 1; axis >= 0; axis--) {
    const count = factors[axis];
    const cuts = Float64Array.from({ length: count }, (_, k) => grid[axis][firstDivision(k, count, divisions[axis])]);
    for (let cell = 0; cell < partOf.length; cell++) {
      let sum = 0;
      for (let at = start[cell]; at < start[cell + 1]; at++) sum += coordinates[3 * index[at] + axis];
      partOf[cell] = count * partOf[cell] + intervalOf(cuts, sum / (start[cell + 1] - start[cell]));
    }
  }
  return partOf;
}
