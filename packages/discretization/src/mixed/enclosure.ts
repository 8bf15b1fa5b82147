// A fluid whose normal velocity is held all round: its pressure has no level, and what enters it must leave.
import { InputError, type Facets } from '@schwarzkit/core';
import { outerFacets } from '@schwarzkit/mesh';
import { partsOf } from '../forms/probed-form.js';
import { CellPoint } from '../integration/cell-point.js';
import { centreTables, formTables } from '../integration/table.js';
import { facetKeys, facetsWhere } from '../problem/facets.js';
import type { AnyModel, Layout } from '../problem/layout.js';
import { isBalanced, Level, piecesOf } from '../problem/level.js';
import type { Space } from '../space/space.js';
import type { Pressure } from './pressure.js';

/** A component of a unit normal that rounding explains. */
const ROUNDING = 1e-10;

/** The level of the pressure on each piece of the mesh that is closed. */
export function enclosedLevels(space: Space, { boundaries }: AnyModel, pressure: Pressure): Level[] {
  const at = new CellPoint(space.mesh);
  const tables = centreTables(space);
  const closed = facetKeys(
    boundaries.map(({ facets, dirichlet, slip }) =>
      facetsWhere(facets, (key) => {
        if (slip || !dirichlet) return Boolean(slip);
        at.enter(key >> 3);
        at.moveTo(tables(at.cell, key & 7), 0);
        return dirichlet.every((value, c) => value !== undefined || Math.abs(at.normal[c]) < ROUNDING);
      }),
    ),
  );
  const { ofCell } = piecesOf(pressure.space);
  const pieces = new Set(Array.from(space.mesh.elements[space.mesh.dimension].types, (_, cell) => ofCell(cell)));
  for (const cell of facetsWhere(outerFacets(space.mesh), (key) => !closed.has(key)).cells) pieces.delete(ofCell(cell));
  return [...pieces].map((piece) => new Level(pressure.space, pressure.offset, (cell) => ofCell(cell) === piece));
}

/** Returns a check that the velocities held at a time bring nothing into a closed piece. */
export function inflowCheck({ space, model, pressure, levels }: Layout): (time: number) => void {
  if (!pressure || levels.length === 0) return () => undefined;
  const { mesh } = space;
  const tables = formTables(space);
  const { ofCell, ofFunction } = piecesOf(pressure.space);
  const unseen = facetKeys([outerFacets(mesh)]);
  const inlets = levels.map((): (Facets & { readonly boundary: number })[] => []);
  model.boundaries.forEach(({ facets, dirichlet }, boundary) => {
    const own = facetsWhere(facets, (key) => dirichlet !== undefined && unseen.delete(key));
    levels.forEach(({ pin }, k) => {
      const piece = ofFunction(pin - pressure.offset);
      inlets[k].push({ ...facetsWhere(own, (key) => ofCell(key >> 3) === piece), boundary });
    });
  });

  return (time) => {
    const at = new CellPoint(mesh, { time });
    for (const lists of inlets) {
      let [net, gross] = [0, 0];
      for (const { cells, sides, boundary } of lists) {
        const held = (model.boundaries[boundary].dirichlet ?? []).map(partsOf);
        cells.forEach((cell, facet) => {
          const table = tables(cell, sides[facet]);
          at.enter(cell);
          for (let q = 0; q < table.count; q++) {
            at.moveTo(table, q);
            for (let c = 0; c < held.length; c++) {
              const value = at.scale * table.weights[q] * (held[c][0]?.value(at) ?? 0);
              net -= value * at.normal[c];
              gross += Math.abs(value) * (Math.abs(at.normal[c]) + 1e-3);
            }
          }
        });
      }
      if (isBalanced(net, gross, mesh)) continue;
      throw new InputError('flow-not-balanced', {
        key: 'boundaries',
        message: `The ${model.field} is held all round, but brings in a net volume of ${Number(net.toPrecision(4))}${time === 0 ? '' : ` at t = ${time}`}, which an incompressible fluid cannot take up.`,
        hint: 'Give an outlet a traction instead, or balance the inflow and the outflow.',
      });
    }
  };
}
