import type { Facets } from '@schwarzkit/core';
import { outerFacets } from '@schwarzkit/mesh';
import { CellPoint } from '../integration/cell-point.js';
import { formTables } from '../integration/table.js';
import { REST } from '../models/boundaries.js';
import { facetKeys, facetsWhere } from '../problem/facets.js';
import type { Layout } from '../problem/layout.js';
import { combine, type CellField } from '../solution/cell-field.js';

/** The volume that enters through each boundary, −∫ u · n. Outer facets that have no name are listed under "*". */
export function volumeFlows({ space, model }: Layout, velocity: CellField): Record<string, number> {
  const at = new CellPoint(space.mesh);
  const tables = formTables(space);
  const outer = outerFacets(space.mesh);
  const uncounted = facetKeys([outer]);
  const flows = new Map(model.boundaries.map(({ name }) => [name, 0]));
  function add(name: string, facets: Facets): void {
    const { cells, sides } = facetsWhere(facets, (key) => uncounted.delete(key));
    cells.forEach((cell, facet) => {
      const table = tables(cell, sides[facet]);
      const local = velocity.inCell(cell);
      let flow = flows.get(name) ?? 0;
      at.enter(cell);
      for (let q = 0; q < table.count; q++) {
        at.moveTo(table, q);
        for (let c = 0; c < velocity.components; c++)
          flow -= at.scale * table.weights[q] * at.normal[c] * combine(table, q, 0, local, c);
      }
      flows.set(name, flow);
    });
  }
  for (const { name, facets } of [...model.boundaries.filter(({ coupled }) => coupled), ...model.boundaries])
    add(name, facets);
  add(REST, outer);
  return Object.fromEntries(flows);
}
