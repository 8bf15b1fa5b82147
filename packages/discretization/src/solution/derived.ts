import type { DerivedField } from '@schwarzkit/core';
import { cellCount, quadrature } from '@schwarzkit/mesh';
import { Jet, type Argument } from '../forms/jet.js';
import { projector } from '../integration/projector.js';
import { tablesAt } from '../integration/table.js';
import type { Formulation } from '../problem/formulation.js';
import type { Space } from '../space/space.js';
import { linearImage } from './linear-image.js';
import { evaluateJet, largestElement, type CellField } from './cell-field.js';

/** At each node, the mean of the values that the cells around it give. */
function recover(space: Space, field: CellField, visit?: (cell: number, local: Float64Array) => void): Float64Array {
  const { start, index } = space.cellFunctions;
  const width = field.components * field.parts;
  const values = new Float64Array(width * space.size);
  const { floor = -Infinity } = field;
  const cellsAround = new Int32Array(space.size);
  for (let cell = 0, count = cellCount(space.mesh); cell < count; cell++) {
    const local = field.inCell(cell);
    visit?.(cell, local);
    const { size, nodes } = space.element(cell);
    for (let i = 0, k = start[cell]; 3 * i < nodes.length; i++, k++) {
      const to = width * index[k];
      const share = 1 / ++cellsAround[index[k]];
      for (let w = 0; w < width; w++) {
        const value = local[w * size + i];
        values[to + w] += share * ((value < floor ? floor : value) - values[to + w]);
      }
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
  const image = quantity.linear ? linearImage(quantity, kind, at, local) : undefined;
  let nodal: Float64Array | undefined;
  const field: CellField = {
    name,
    components,
    parts,
    floor: quantity.nonnegative ? 0 : undefined,
    inCell(cell) {
      const table = tables(cell);
      const n = table.size;
      const u = solved.inCell(cell);
      at.enter(cell);
      if (image && at.affine && terms.bilinear.varies !== 'by-point') {
        at.moveTo(table, 0);
        model.prepare?.(at, 'bilinear');
        return image(table, u);
      }
      const shares = projector(table);
      for (let k = components * parts * n - 1; k >= 0; k--) local[k] = 0;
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
    atNodes: () => (nodal ??= recover(space, field)),
    sweep: (visit) => void (nodal = recover(space, field, visit)),
  };
  return field;
}
