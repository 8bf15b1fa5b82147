import type { DerivedField } from '@schwarzkit/core';
import { Jet, type Argument, type FieldKind } from '../forms/jet.js';
import type { CellPoint } from '../integration/cell-point.js';
import { projector } from '../integration/projector.js';
import type { Table } from '../integration/table.js';
import { memoize } from '../memoize.js';

/** An entry of a derivative matrix below this is a zero that the projection has blurred. */
const BLURRED_ZERO = 1e-11;

/** Row a n + i takes the n coefficients of u to the i-th one of the projection of its reference derivative a. */
const derivativesOf = memoize((table: Table) => {
  const { size: n, count, jets, dimension } = table;
  const shares = projector(table);
  const start = new Int32Array(dimension * n + 1);
  const index: number[] = [];
  const values: number[] = [];
  const row = new Float64Array(n);
  for (let a = 0; a < dimension; a++) {
    for (let i = 0; i < n; start[a * n + ++i] = index.length) {
      row.fill(0);
      for (let q = 0; q < count; q++) {
        for (let j = 0; j < n; j++) row[j] += shares[q * n + i] * jets[(4 * q + a + 1) * n + j];
      }
      row.forEach((value, j) => {
        if (Math.abs(value) < BLURRED_ZERO) return;
        index.push(j);
        values.push(value);
      });
    }
  }
  return { start, index: Int32Array.from(index), values: Float64Array.from(values) };
});

/**
 * Projects a quantity that is linear in u, on an affine cell in which its coefficients are constant. It then commutes
 * with the projection, so it is evaluated once for each basis function, on the coefficients of u's value and gradient.
 */
export function linearImage(
  quantity: DerivedField<Argument>,
  kind: FieldKind,
  at: CellPoint,
  out: Float64Array,
): (table: Table, u: Float64Array) => Float64Array {
  const { components, parts } = kind;
  const jet = new Jet(kind);
  const { numbers } = jet;
  const { inverse } = at;
  const sample = new Float64Array(quantity.components);
  return (table, u) => {
    const { size: n, dimension } = table;
    const { start, index, values } = derivativesOf(table);
    for (let part = 0; part < parts; part++) {
      for (let i = 0; i < n; i++) {
        for (let c = 0; c < components; c++) {
          const first = (parts * c + part) * n;
          let x = 0;
          let y = 0;
          let z = 0;
          for (let a = 0; a < dimension; a++) {
            let slope = 0;
            for (let k = start[a * n + i], end = start[a * n + i + 1]; k < end; k++)
              slope += values[k] * u[first + index[k]];
            x += slope * inverse[3 * a];
            y += slope * inverse[3 * a + 1];
            z += slope * inverse[3 * a + 2];
          }
          numbers[4 * c] = u[first + i];
          numbers[4 * c + 1] = x;
          numbers[4 * c + 2] = y;
          numbers[4 * c + 3] = z;
        }
        quantity.evaluate(jet.present(at.normal), at, sample);
        for (let c = 0; c < sample.length; c++) out[(parts * c + part) * n + i] = sample[c];
      }
    }
    return out;
  };
}
