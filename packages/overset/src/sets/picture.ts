import type { Mesh, MeshData } from '@schwarzkit/core';
import { createMesh } from '@schwarzkit/mesh';
import type { Overset } from './overset.js';

/** Overset grids as one mesh, for a viewer. */
export interface OversetPicture {
  readonly mesh: Mesh;
  /** The grid of each cell. */
  readonly partOf: Int32Array;
  /** Fields by name, as data on that mesh. */
  data(fields: Readonly<Record<string, Float64Array>>): MeshData[];
}

/** Draws the cells that have a corner at home in their grid, so that the grids cover the surface and barely overlap. */
export function oversetPicture(set: Overset): OversetPicture {
  const numbers = new Map<number, number>();
  const numberOf = (entry: number): number => numbers.get(entry) ?? numbers.set(entry, numbers.size).size - 1;
  const cells: number[][] = [];
  const owners: number[] = [];
  const x = new Float64Array(3);
  set.grids.forEach((grid, g) => {
    const above = grid.strides[1];
    grid.eachNode((i, j, index) => {
      if (i === grid.cells[0] || (set.dimension === 2 && j === grid.cells[1])) return;
      const corners = (set.dimension === 1 ? [0, 1] : [0, 1, above + 1, above]).map((k) => set.offsets[g] + index + k);
      if (!corners.some((entry) => set.home(set.position(entry, x)) === g)) return;
      cells.push(corners.map(numberOf));
      owners.push(g);
    });
  });
  const entries = [...numbers.keys()];
  const nodes = entries.map((entry) => [...set.position(entry, x)]);
  return {
    mesh: createMesh({ nodes, cells, dimension: set.dimension }),
    partOf: Int32Array.from(owners),
    data: (fields) =>
      Object.entries(fields).map(([name, field]): MeshData => {
        const n = set.componentsOf(field);
        const values = new Float64Array(n * entries.length).map(
          (_, k) => field[n * entries[Math.floor(k / n)] + (k % n)],
        );
        return { name, on: 'nodes', components: n, values };
      }),
  };
}
