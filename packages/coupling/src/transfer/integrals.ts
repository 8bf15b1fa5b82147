import type { BilinearForm, CellPoints, MaybeComplex, SparseMatrix } from '@schwarzkit/core';
import type { TraceSpace } from '@schwarzkit/discretization';
import { fromTriplets } from '@schwarzkit/linalg';
import { cellMap } from '@schwarzkit/mesh';

/** A trace space with the points of a quadrature rule, as its own surface sees them. */
export interface SampledSpace {
  readonly space: TraceSpace;
  readonly points: CellPoints;
}

function mostFunctions({ cellFunctions: { start } }: TraceSpace): number {
  return start.reduce((most, end, cell) => Math.max(most, cell > 0 ? end - start[cell - 1] : 0), 0);
}

/** Calls `visit` with each point, each function that reaches it, and that function's value there. */
export function forEachFunction(
  space: TraceSpace,
  { cells, reference }: CellPoints,
  visit: (point: number, basisFunction: number, value: number) => void,
): void {
  const { start, index } = space.cellFunctions;
  const values = new Float64Array(mostFunctions(space));
  const gradients = new Float64Array(3 * values.length);
  cells.forEach((cell, q) => {
    space.basis(cell, reference.subarray(3 * q, 3 * q + 3), values, gradients);
    for (let k = start[cell]; k < start[cell + 1]; k++) visit(q, index[k], values[k - start[cell]]);
  });
}

/** The matrix that takes coefficients to values at the points. */
export function valuesAt({ space, points }: SampledSpace): SparseMatrix {
  const [row, column, values]: number[][] = [[], [], []];
  forEachFunction(space, points, (q, f, value) => {
    if (Math.abs(value) < 1e-13) return;
    row.push(q);
    column.push(f);
    values.push(value);
  });
  return fromTriplets({ rows: points.cells.length, columns: space.size, row, column, values });
}

/** The matrix of a form over the part of a surface that a rule covers. Its arguments have only tangential gradients. */
export function formMatrix(
  { space, points }: SampledSpace,
  weights: Float64Array,
  form: MaybeComplex<BilinearForm>,
): SparseMatrix {
  const { mesh, normals } = space.surface;
  const { start, index } = space.cellFunctions;
  const parts = typeof form === 'function' ? [form] : [form.re, form.im];
  const map = cellMap(mesh);
  const basis = new Float64Array(mostFunctions(space));
  const gradients = new Float64Array(3 * basis.length);
  const functions = Array.from(basis, () => {
    const grad = new Float64Array(3);
    return { value: NaN, grad, tangentialGrad: grad };
  });
  const at = {
    x: map.x,
    t: 0,
    cell: 0,
    reference: new Float64Array(3),
    h: 0,
    normal: new Float64Array(3),
    state: new Float64Array(0),
  };
  const blocks = new Map<number, Float64Array>();

  points.cells.forEach((cell, q) => {
    const n = start[cell + 1] - start[cell];
    at.reference.set(points.reference.subarray(3 * q, 3 * q + 3));
    const { inverse, density } = map.setCell(cell).at(at.reference);
    Object.assign(at, { cell, h: mesh.dimension > 0 ? density ** (1 / mesh.dimension) : 0 });
    if (normals) at.normal.set(normals.subarray(3 * cell, 3 * cell + 3));
    space.basis(cell, at.reference, basis, gradients);
    for (let i = 0; i < n; i++) {
      functions[i].value = basis[i];
      const grad = functions[i].grad.fill(0);
      for (let a = 0; a < mesh.dimension; a++) {
        for (let k = 0; k < 3; k++) grad[k] += gradients[3 * i + a] * inverse[3 * a + k];
      }
    }
    const block = blocks.get(cell) ?? new Float64Array(parts.length * n * n);
    blocks.set(cell, block);
    for (let i = 0, to = 0; i < n; i++) {
      for (let j = 0; j < n; j++)
        for (const part of parts) block[to++] += weights[q] * part(functions[j], functions[i], at);
    }
  });

  const [row, column, values]: number[][] = [[], [], []];
  for (const [cell, block] of blocks) {
    const own = index.subarray(start[cell], start[cell + 1]);
    for (const i of own) {
      for (const j of own) {
        row.push(i);
        column.push(j);
      }
    }
    for (const value of block) values.push(value);
  }
  return fromTriplets({ rows: space.size, columns: space.size, row, column, values, complex: parts.length > 1 });
}
