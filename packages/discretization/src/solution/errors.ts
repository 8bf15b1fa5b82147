import { InputError, type Coefficient, type MaybeComplex, type Shape } from '@schwarzkit/core';
import { cellCount, gaussLegendre, isGhost, referenceShape, wholeCellCount } from '@schwarzkit/mesh';
import { partsOf } from '../forms/probed-form.js';
import { CellPoint } from '../integration/cell-point.js';
import { tablesAt, type ReferencePoints } from '../integration/table.js';
import { memoize } from '../memoize.js';
import type { FiniteElement } from '../elements/finite-element.js';
import type { Space } from '../space/space.js';
import { combine, type CellField } from './cell-field.js';

/** A grid of n Gauss points along each axis of a cube s, collapsed onto a reference cell ξ. The first axis runs fastest. */
interface CollapsedGrid extends ReferencePoints {
  readonly n: number;
  /** `derivative[n i + j]`: the slope at point i of the polynomial that is one at point j and zero at the others. */
  readonly derivative: Float64Array;
  /** `chain[9 q + 3 b + a]` is ∂sᵦ/∂ξₐ at point q. */
  readonly chain: Float64Array;
}

function differentiationMatrix(x: Float64Array): Float64Array {
  const n = x.length;
  const spread = x.map((xi, i) => x.reduce((product, xj, j) => (i === j ? product : product * (xi - xj)), 1));
  const matrix = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      if (i === j) continue;
      matrix[n * i + j] = spread[i] / spread[j] / (x[i] - x[j]);
      matrix[n * i + i] -= matrix[n * i + j];
    }
  }
  return matrix;
}

/** Within each simplex factor of the shape, ξᵦ = sᵦ (1 − the sum of the ξ before it). */
function collapsedGrid(shape: Shape, n: number): CollapsedGrid {
  const { dimension, factors } = referenceShape(shape);
  const line = gaussLegendre(n);
  const weights = new Float64Array(n ** dimension).fill(1);
  const points = new Float64Array(3 * weights.length);
  const chain = new Float64Array(9 * weights.length);
  for (let q = 0; q < weights.length; q++) {
    for (const axes of factors) {
      let left = 1;
      for (const b of axes) {
        const i = Math.floor(q / n ** b) % n;
        const s = line.points[i];
        points[3 * q + b] = s * left;
        weights[q] *= line.weights[i] * left;
        for (const a of axes) if (a <= b) chain[9 * q + 3 * b + a] = (a === b ? 1 : s) / left;
        left *= 1 - s;
      }
    }
  }
  return { n, points, weights, chain, derivative: differentiationMatrix(line.points) };
}

/**
 * The L2 and full H1 norms of a field's error. In each cell the error is sampled on a grid and differentiated as the
 * polynomial through the samples, whose degree is at least two above the element's. So the exact solution needs no
 * gradient, is evaluated once a point and only inside cells, and may have kinks between them.
 */
export function errorNorms(
  space: Space,
  field: CellField,
  exact: readonly MaybeComplex<Coefficient>[],
  time: number,
): { l2Error: number; h1Error: number } {
  if (exact.length !== field.components) {
    throw new InputError('component-count', {
      key: 'exact',
      message: `There are ${exact.length} exact components for a field of ${field.components}.`,
    });
  }
  const { mesh } = space;
  const count = cellCount(mesh);
  // A coarse mesh resolves the exact solution less well, and can afford more points.
  const extra = wholeCellCount(mesh) < 1000 ? 6 : wholeCellCount(mesh) < 20_000 ? 4 : 3;
  const gridOf = memoize(({ shape, degree }: FiniteElement) => collapsedGrid(shape, degree + extra));
  const samplesOf = memoize((grid: CollapsedGrid) => new Float64Array(grid.weights.length));
  const tables = tablesAt(space, (_, element) => gridOf(element));
  const at = new CellPoint(mesh, { time });
  const slope = new Float64Array(3);
  let values = 0;
  let gradients = 0;

  /** Adds the error of the w-th scalar function, which is absent if w is negative. */
  function addCell(cell: number, w: number, truth: Coefficient | undefined): void {
    const table = tables(cell);
    const grid = gridOf(space.element(cell));
    const { n, derivative, chain } = grid;
    const error = samplesOf(grid);
    const local = field.inCell(cell);
    const { inverse } = at;
    for (let q = 0; q < table.count; q++) {
      at.moveTo(table, q);
      error[q] = (w < 0 ? 0 : combine(table, q, 0, local, w)) - (truth ? truth.value(at) : 0);
    }
    for (let q = 0; q < table.count; q++) {
      if (!at.affine) at.moveTo(table, q);
      slope[0] = slope[1] = slope[2] = 0;
      for (let b = 0, stride = 1; b < mesh.dimension; b++, stride *= n) {
        const i = Math.floor(q / stride) % n;
        let along = 0;
        for (let j = 0; j < n; j++) along += derivative[n * i + j] * error[q + (j - i) * stride];
        for (let a = 0; a <= b; a++) slope[a] += along * chain[9 * q + 3 * b + a];
      }
      const weight = at.scale * table.weights[q];
      values += weight * error[q] ** 2;
      for (let k = 0; k < 3; k++) {
        gradients += weight * (slope[0] * inverse[k] + slope[1] * inverse[3 + k] + slope[2] * inverse[6 + k]) ** 2;
      }
    }
  }

  const truths = exact.map(partsOf);
  for (let cell = 0; cell < count; cell++) {
    if (isGhost(mesh, cell)) continue;
    at.enter(cell);
    for (let c = 0; c < truths.length; c++) {
      for (let part = 0; part < Math.max(field.parts, truths[c].length); part++) {
        addCell(cell, part < field.parts ? field.parts * c + part : -1, truths[c][part]);
      }
    }
  }
  return { l2Error: Math.sqrt(values), h1Error: Math.sqrt(values + gradients) };
}
