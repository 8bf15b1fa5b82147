import { InputError, type Field, type Mesh } from '@schwarzkit/core';
import { cellCount, isGhost, locator, quadrature } from '@schwarzkit/mesh';
import { Jet } from '../forms/jet.js';
import { CellPoint } from '../integration/cell-point.js';
import { tableAtPoint, tablesAt, type Table } from '../integration/table.js';
import { memoize } from '../memoize.js';
import type { Space } from '../space/space.js';
import { combine, evaluateJet, fieldValue, type CellField } from './cell-field.js';

/** A field that also gives its gradient. */
export interface FiniteElementField extends Field {
  /** The derivatives along each axis of each number that `at` gives, in turn; undefined outside the mesh. */
  gradientAt(x: ArrayLike<number>): number[] | undefined;
}

const locatorOf = memoize((mesh: Mesh) => locator(mesh));

/** The value and the three derivatives of each of a field's numbers, at a position. */
function jetAt(space: Space, field: CellField, x: ArrayLike<number>): Float64Array | undefined {
  const { mesh } = space;
  if (x.length < mesh.spaceDimension || x.length > 3 || !Array.from(x).every(Number.isFinite)) {
    throw new InputError('point-invalid', {
      message: `A point of this mesh has ${mesh.spaceDimension} finite coordinates, not (${Array.from(x).join(', ')}).`,
    });
  }
  const found = locatorOf(mesh)(x);
  if (!found) return undefined;
  const { cell, reference } = found;
  const table = tableAtPoint(space, cell, reference);
  const at = new CellPoint(mesh);
  at.enter(cell);
  at.moveTo(table, 0);
  const jet = new Jet({ rank: 'vector', components: field.components * field.parts });
  evaluateJet(jet, at, table, 0, field.inCell(cell), 1, 0);
  return jet.numbers;
}

/** One for each function that has a node, and is no mode; on a piece, a node in one of its own cells. */
const nodalFunctions = memoize((space: Space) => {
  const { start, index } = space.cellFunctions;
  const nodal = new Uint8Array(space.size);
  for (let cell = 0; cell + 1 < start.length; cell++) {
    if (isGhost(space.mesh, cell)) continue;
    for (let k = start[cell], end = k + space.element(cell).nodes.length / 3; k < end; k++) nodal[index[k]] = 1;
  }
  return nodal;
});

function nodalRange(space: Space, field: CellField): { min: number; max: number } {
  const nodal = nodalFunctions(space);
  const width = field.components * field.parts;
  const values = field.atNodes();
  let min = Infinity;
  let max = -Infinity;
  for (let f = 0; f < nodal.length; f++) {
    if (!nodal[f]) continue;
    let squared = 0;
    for (let k = width * f; k < width * (f + 1); k++) squared += values[k] * values[k];
    const value = width === 1 ? values[f] : Math.sqrt(squared);
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  return { min, max };
}

/** Adds ∫ u to `sums[w]` and ∫ u² to the last of them, for each scalar function on an affine cell, by the mass matrix. */
function addAffine(table: Table, local: Float64Array, at: CellPoint, sums: Float64Array): void {
  const n = table.size;
  const [means, mass] = [table.integral(0), table.product(0, 0)];
  const width = sums.length - 1;
  for (let w = 0, first = 0; w < width; w++, first += n) {
    let integral = 0;
    let squared = 0;
    for (let i = 0; i < n; i++) {
      const own = local[first + i];
      let others = 0;
      for (let j = 0; j < i; j++) others += mass[i * n + j] * local[first + j];
      integral += means[i] * own;
      squared += own * (mass[i * n + i] * own + 2 * others);
    }
    sums[w] += at.scale * integral;
    sums[width] += at.scale * squared;
  }
}

function integrals(space: Space, field: CellField): { integral: Float64Array; l2Norm: number } {
  const at = new CellPoint(space.mesh);
  // The extra degrees are those of det J.
  const tables = tablesAt(space, ({ order, nodeCount, dimension }, { shape, degree }) =>
    quadrature(shape, 2 * degree + (nodeCount === dimension + 1 ? 0 : dimension * order - 1)),
  );
  const width = field.components * field.parts;
  const sums = new Float64Array(width + 1);
  function visit(cell: number, local: Float64Array): void {
    if (isGhost(space.mesh, cell)) return;
    const table = tables(cell);
    at.enter(cell);
    for (let q = 0; q < table.count; q++) {
      at.moveTo(table, q);
      if (at.affine) return addAffine(table, local, at, sums);
      const weight = at.scale * table.weights[q];
      for (let w = 0; w < width; w++) {
        const value = combine(table, q, 0, local, w);
        sums[w] += weight * value;
        sums[width] += weight * value * value;
      }
    }
  }
  if (field.sweep) field.sweep(visit);
  else for (let cell = 0, count = cellCount(space.mesh); cell < count; cell++) visit(cell, field.inCell(cell));
  return { integral: sums.subarray(0, width), l2Norm: Math.sqrt(sums[width]) };
}

/** What users ask of a field. */
export function queryable(space: Space, field: CellField): FiniteElementField {
  const { floor = -Infinity } = field;
  return {
    name: field.name,
    at(x) {
      const jet = jetAt(space, field, x);
      return jet && fieldValue(jet.filter((_, k) => k % 4 === 0).map((value) => Math.max(value, floor)));
    },
    gradientAt(x) {
      const jet = jetAt(space, field, x);
      return jet && Array.from(jet.filter((_, k) => k % 4 > 0 && k % 4 <= space.mesh.spaceDimension));
    },
    range: () => nodalRange(space, field),
    statistics() {
      const { integral, l2Norm } = integrals(space, field);
      return { ...nodalRange(space, field), integral: fieldValue(integral), l2Norm };
    },
  };
}
