import type { DerivedField } from '@schwarzkit/core';
import { cellCount, quadrature } from '@schwarzkit/mesh';
import { Jet, type Argument } from '../forms/jet.js';
import { projector } from '../integration/projector.js';
import { tablesAt } from '../integration/table.js';
import { once } from '../memoize.js';
import type { Formulation } from '../problem/formulation.js';
import type { Space } from '../space/space.js';
import { evaluateJet, largestElement, type CellField } from './cell-field.js';

/** At each node, the mean of the values that the cells around it give. */
function recover(space: Space, field: CellField): Float64Array {
  const { start, index } = space.cellFunctions;
  const width = field.components * field.parts;
  const values = new Float64Array(width * space.size);
  const { floor = -Infinity } = field;
  const cellsAround = new Int32Array(space.size);
  for (let cell = 0, count = cellCount(space.mesh); cell < count; cell++) {
    const local = field.inCell(cell);
    const { size, nodes } = space.element(cell);
    for (let i = 0; 3 * i < nodes.length; i++) {
      const f = index[start[cell] + i];
      cellsAround[f]++;
      for (let w = 0; w < width; w++)
        values[width * f + w] += (Math.max(local[w * size + i], floor) - values[width * f + w]) / cellsAround[f];
    }
  }
  return values;
}

/**
 * A derived quantity, projected in each cell onto that cell's basis. It is sampled only inside cells, so a coefficient
 * that jumps between them, or is singular on the boundary, does no harm.
 */
export function derivedField(formulation: Formulation, solved: CellField, quantity: DerivedField<Argument>): CellField {
  const { space, model, kind, terms } = formulation;
  const { name, components } = quantity;
  const { parts } = kind;
  const at = formulation.point();
  const tables = tablesAt(space, (_, { shape, degree }) => quadrature(shape, 2 * degree));
  const jet = new Jet(kind);
  const sample = new Float64Array(components);
  const local = new Float64Array(components * parts * largestElement(space));
  const field: CellField = {
    name,
    components,
    parts,
    floor: quantity.nonnegative ? 0 : undefined,
    inCell(cell) {
      const table = tables(cell);
      const n = table.size;
      const shares = projector(table);
      const u = solved.inCell(cell);
      for (let k = components * parts * n - 1; k >= 0; k--) local[k] = 0;
      at.enter(cell);
      for (let q = 0; q < table.count; q++) {
        at.moveTo(table, q);
        if (q === 0 || terms.bilinear.varies === 'by-point') model.prepare?.(at, 'bilinear');
        for (let part = 0; part < parts; part++) {
          evaluateJet(jet, at, table, q, u, parts, part);
          quantity.evaluate(jet.present(at.normal), at, sample);
          for (let c = 0; c < components; c++) {
            for (let i = 0, to = (parts * c + part) * n; i < n; i++) local[to + i] += shares[q * n + i] * sample[c];
          }
        }
      }
      return local;
    },
    atNodes: once(() => recover(space, field)),
  };
  return field;
}
