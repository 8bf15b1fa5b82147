import { dot, InputError, suggest, type CellPoints, type DiscreteModel, type SparseMatrix } from '@schwarzkit/core';
import { fromTriplets } from '@schwarzkit/linalg';
import { cellCount } from '@schwarzkit/mesh';
import { partsOf } from '../forms/probed-form.js';
import { CellPoint } from '../integration/cell-point.js';
import { nodeTables, pointTables } from '../integration/table.js';
import type { Layout } from '../problem/layout.js';

/** An entry this small beside its row's largest is rounding. */
const ROUNDING = 1e-13;

/** The matrix that takes a state to the field, or to its derivative along `directions`, at some points. */
export function samplingMatrix(layout: Layout, points: CellPoints, directions?: Float64Array): SparseMatrix {
  const { space, kind, frames } = layout;
  const { components } = kind;
  const { cells, reference } = points;
  const count = cellCount(space.mesh);
  const sound = cells.every((cell) => cell >= 0 && cell < count);
  if (!sound || [reference, directions].some((list) => list && list.length !== 3 * cells.length)) {
    const message = `Each point needs one of the mesh's ${count} cells, three coordinates, and three for a direction.`;
    throw new InputError('point-invalid', { key: 'points', message });
  }
  const { start, index } = space.cellFunctions;
  const at = new CellPoint(space.mesh);
  const tables = pointTables(space);
  const [row, column, values]: number[][] = [[], [], []];

  cells.forEach((cell, p) => {
    const table = tables(cell, reference.subarray(3 * p, 3 * p + 3));
    const { size: n, jets } = table;
    let weights = jets.subarray(0, n);
    if (directions) {
      at.enter(cell);
      at.moveTo(table, 0);
      const along = [0, 1, 2].map((a) => dot(at.inverse.subarray(3 * a, 3 * a + 3), directions.subarray(3 * p)));
      weights = weights.map((_, i) => along[0] * jets[n + i] + along[1] * jets[2 * n + i] + along[2] * jets[3 * n + i]);
    }
    const floor = ROUNDING * Math.max(...weights.map(Math.abs));
    const kept = [...weights.keys()].filter((i) => Math.abs(weights[i]) > floor);
    for (const i of kept) {
      const weight = !directions && kept.length === 1 ? 1 : weights[i];
      const f = index[start[cell] + i];
      const frame = frames?.of.get(f);
      for (let c = 0; c < components; c++) {
        for (let k = 0; k < components; k++) {
          const share = frame ? frame[3 * k + c] : Number(k === c);
          if (Math.abs(share) <= ROUNDING) continue;
          row.push(components * p + c);
          column.push(components * f + k);
          values.push(weight * share);
        }
      }
    }
  });
  return fromTriplets({ rows: components * cells.length, columns: layout.size, row, column, values });
}

/** The state that has the given values at the nodes. Modes are zero. */
export function interpolated(
  layout: Layout,
  ...[fields, time]: Parameters<DiscreteModel['interpolate']>
): Float64Array {
  const { model, kind, pressure, frames } = layout;
  const { parts } = kind;
  const state = new Float64Array(parts * layout.size);
  const known = new Map([[model.field, { space: layout.space, offset: 0, components: kind.components }]]);
  if (pressure) known.set(pressure.name, { space: pressure.space, offset: pressure.offset, components: 1 });

  for (const [key, given] of Object.entries(fields)) {
    const refuse = (code: string, message: string, hint?: string): never => {
      throw new InputError(code, { key, message, hint });
    };
    const { space, offset, components } =
      known.get(key) ?? refuse('field-unknown', `Unknown field "${key}".`, suggest(key, [...known.keys()]));
    if (given.length !== components)
      refuse('component-count', `There are ${given.length} values for a field of ${components} components.`);
    const values = given.map(partsOf);
    const { start, index } = space.cellFunctions;
    const at = new CellPoint(space.mesh, { time });
    const tables = nodeTables(space);
    const done = new Uint8Array(space.size);
    for (let cell = 0; cell + 1 < start.length; cell++) {
      at.enter(cell);
      for (let node = 0; 3 * node < space.element(cell).nodes.length; node++) {
        const f = index[start[cell] + node];
        if (done[f]) continue;
        done[f] = 1;
        at.moveTo(tables(cell), node);
        for (let c = 0; c < components; c++) {
          for (let part = 0; part < values[c].length; part++) {
            const value = values[c][part].value(at);
            if (part < parts) state[parts * (offset + components * f + c) + part] = value;
            else if (value !== 0) refuse('coefficient-invalid', 'The field is real, but this has an imaginary part.');
          }
        }
      }
    }
  }
  frames?.turnAll(state, parts);
  return state;
}
