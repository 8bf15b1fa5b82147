// A fluid whose normal velocity is held all round: its pressure has no level, and what enters it must leave.
import { InputError, type Facets } from '@schwarzkit/core';
import { outerFacets } from '@schwarzkit/mesh';
import { partsOf } from '../forms/probed-form.js';
import { CellPoint } from '../integration/cell-point.js';
import { centreTables, formTables } from '../integration/table.js';
import { facetKeys, facetsWhere } from '../problem/facets.js';
import type { AnyModel, Layout } from '../problem/layout.js';
import { cellsByPiece, describePiece, isBalanced, Level, piecesOf, type Balance } from '../problem/level.js';
import type { Space } from '../space/space.js';
import type { Pressure } from './pressure.js';

/** A component of a unit normal that rounding explains. */
const ROUNDING = 1e-10;

/** The level of the pressure on each piece of the mesh that is closed; with `butCoupled`, closed but for its neighbours. */
export function enclosedLevels(
  space: Space,
  { boundaries }: AnyModel,
  pressure: Pressure,
  butCoupled = false,
): Level[] {
  const at = new CellPoint(space.mesh);
  const tables = centreTables(space);
  const closed = facetKeys(
    boundaries.map(({ facets, dirichlet, slip, coupled }) =>
      facetsWhere(facets, (key) => {
        if (coupled && butCoupled) return true;
        if (slip || !dirichlet) return Boolean(slip);
        at.enter(key >> 3);
        at.moveTo(tables(at.cell, key & 7), 0);
        return dirichlet.every((value, c) => value !== undefined || Math.abs(at.normal[c]) < ROUNDING);
      }),
    ),
  );
  const { ofCell } = piecesOf(pressure.space);
  const open = new Set(facetsWhere(outerFacets(space.mesh), (key) => !closed.has(key)).cells.map(ofCell));
  const pieces = cellsByPiece(space.mesh, (cell) => (open.has(ofCell(cell)) ? undefined : ofCell(cell)));
  return pieces.map((cells) => new Level(pressure.space, pressure.offset, cells));
}

/** Returns what the velocities held at a time bring into the piece of each level. */
export function inflows(
  { space, model }: Layout,
  pressure: Pressure,
  levels: readonly Level[],
): (time: number) => Balance[] {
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
    return inlets.map((lists) => {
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
      return { net, gross };
    });
  };
}

/** Returns a check that the velocities held at a time bring nothing into a closed piece. */
export function inflowCheck(layout: Layout): (time: number) => void {
  const { space, model, pressure, levels } = layout;
  if (!pressure || levels.length === 0) return () => undefined;
  const inflowsAt = inflows(layout, pressure, levels);
  return (time) =>
    inflowsAt(time).forEach((inflow, k) => {
      if (isBalanced(inflow, space.mesh)) return;
      throw new InputError('flow-not-balanced', {
        key: 'boundaries',
        message: `The ${model.field} is held all round${describePiece(space.mesh, levels[k].cells)}, but brings in a net volume of ${Number(inflow.net.toPrecision(4))}${time === 0 ? '' : ` at t = ${time}`}, which an incompressible fluid cannot take up.`,
        hint: 'Give an outlet a traction instead, or balance the inflow and the outflow.',
      });
    });
}
