import { cellCount } from '@schwarzkit/mesh';
import { CellPoint } from '../integration/cell-point.js';
import { nodeTables } from '../integration/table.js';
import type { Space } from './space.js';

/** x, y and z of each basis function: its node, or the centre of its cell if it is a mode. */
export function functionPositions(space: Space): Float64Array {
  const { start, index } = space.cellFunctions;
  const positions = new Float64Array(3 * space.size).fill(NaN);
  const at = new CellPoint(space.mesh);
  const tables = nodeTables(space);
  for (let cell = 0, count = cellCount(space.mesh); cell < count; cell++) {
    for (let k = start[cell]; k < start[cell + 1]; k++) {
      const to = 3 * index[k];
      if (!Number.isNaN(positions[to])) continue;
      if (at.cell !== cell) at.enter(cell);
      at.moveTo(tables(cell), k - start[cell]);
      for (let axis = 0; axis < 3; axis++) positions[to + axis] = at.x[axis];
    }
  }
  return positions;
}
