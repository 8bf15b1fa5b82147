import { InputError, type CellPoints, type Coefficient, type Instant, type SparseMatrix } from '@schwarzkit/core';
import { fromTriplets } from '@schwarzkit/linalg';
import { STAND_IN } from '../coefficients/source.js';
import { ONE, type Equation } from './equation.js';
import type { Stencil } from './stencil.js';
import { JUST_INSIDE, sideAt, VolumePoint } from './volume-point.js';

/**
 * The weight of u_σ − u_K in a component of the gradient in K. The sum Σ |σ| (u_σ − u_K) (x_σ − x_K) / (d |K|) over the
 * sides is exact for a linear field on an admissible mesh (Droniou and Eymard, Numer. Math. 105, 2006).
 */
function gradientWeight(
  { geometry, volumeOf, points, measures, distances }: Stencil,
  side: number,
  axis: number,
): number {
  const cell = geometry.cellOf[side];
  const arm = geometry.centres[3 * side + axis] - points[3 * cell + axis];
  return (geometry.areas[geometry.faceOf[side]] * arm) / (distances[side] * measures[volumeOf[cell]]);
}

/** Overwrites `out` with the gradient in a cell. */
export function gradientIn(stencil: Stencil, u: Float64Array, cell: number, out: Float64Array): Float64Array {
  const { start, index } = stencil.volumeSides;
  const K = stencil.volumeOf[cell];
  out.fill(0);
  for (let k = start[K]; k < start[K + 1]; k++) {
    const rise = u[stencil.unknownOf[index[k]]] - u[K];
    for (let axis = 0; axis < 3; axis++) out[axis] += gradientWeight(stencil, index[k], axis) * rise;
  }
  return out;
}

/** The matrix that takes a state to the field at some points: a face's own value, or else the cell's linear function. */
export function volumeSampling(
  stencil: Stencil,
  { cells, reference }: CellPoints,
  directions?: Float64Array,
): SparseMatrix {
  const { geometry, volumeOf, unknownOf, volumeSides, points } = stencil;
  const sound = cells.every((cell) => cell >= 0 && cell < volumeOf.length);
  if (!sound || [reference, directions].some((list) => list && list.length !== 3 * cells.length)) {
    const message = `Each point needs one of the mesh's ${volumeOf.length} cells, three coordinates, and three for a direction.`;
    throw new InputError('point-invalid', { key: 'points', message });
  }
  const at = new VolumePoint(geometry, '');
  const entries = Array.from(cells).flatMap((cell, p): [number, number, number][] => {
    const K = volumeOf[cell];
    const { x } = at.inCell(cell, reference, 3 * p);
    const on = directions ? -1 : sideAt(geometry, cell, at.reference);
    if (on >= 0 && unknownOf[on] !== K) return [[p, unknownOf[on], 1]];
    const along = directions?.subarray(3 * p, 3 * p + 3) ?? x.map((value, axis) => value - points[3 * cell + axis]);
    const row: [number, number, number][] = [[p, K, directions ? 0 : 1]];
    for (const side of volumeSides.index.subarray(volumeSides.start[K], volumeSides.start[K + 1])) {
      const weight = along.reduce((sum, length, axis) => sum + length * gradientWeight(stencil, side, axis), 0);
      row.push([p, unknownOf[side], weight], [p, K, -weight]);
    }
    return row;
  });
  return fromTriplets(entries, { rows: cells.length, columns: stencil.size });
}

type Derived = NonNullable<Equation['derived']>[number];

/**
 * Returns what evaluates a derived field in a cell, or on one of its sides. There the normal derivative is the flux's
 * own, so a velocity that carries another field on this mesh is conservative.
 */
export function derivedValues(
  stencil: Stencil,
  equation: Equation,
  quantity: Derived,
): (instant: Instant, cell: number, side?: number) => Float64Array {
  const { geometry, volumeOf, unknownOf, distances } = stencil;
  const at = new VolumePoint(geometry, equation.field);
  const u = { ...ONE, grad: new Float64Array(3) };
  const out = new Float64Array(quantity.components);
  return ({ time, state }, cell, side = -1) => {
    const { grad } = u;
    at.time = time;
    u.value = state[volumeOf[cell]];
    gradientIn(stencil, state, cell, grad);
    if (side >= 0 && distances[side] > 0) {
      const { normal: n } = at.onSide(side, JUST_INSIDE);
      const rise = state[unknownOf[side]] - u.value;
      const missing = rise / distances[side] - (grad[0] * n[0] + grad[1] * n[1] + grad[2] * n[2]);
      for (let axis = 0; axis < 3; axis++) grad[axis] += missing * n[axis];
      u.value += rise / 2;
    } else at.inCell(cell);
    at.value = u.value;
    equation.prepare?.(at, 'bilinear');
    quantity.evaluate(u, at, out);
    return out;
  };
}

/** The cell values, or a derived field, as coefficients that read the state that `current` gives. */
export function volumeCoefficients(
  stencil: Stencil,
  equation: Equation,
  name: string,
  current: () => Instant,
): Coefficient[] | undefined {
  const quantity = equation.derived?.find((one) => one.name === name);
  if (!quantity && name !== equation.field) return undefined;
  const derived = quantity && derivedValues(stencil, equation, quantity);
  const dependencies = [`.${name}`];
  return Array.from({ length: quantity?.components ?? 1 }, (_, c) => ({
    varies: 'by-point',
    dependencies,
    value({ survey, cell, reference }) {
      if (survey?.add(dependencies[0])) return STAND_IN;
      if (!derived) return current().state[stencil.volumeOf[cell]];
      return derived(current(), cell, sideAt(stencil.geometry, cell, reference))[c];
    },
  }));
}
