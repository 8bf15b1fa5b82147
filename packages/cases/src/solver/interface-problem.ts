import type { DiscreteProblem, SparseMatrix } from '@schwarzkit/core';
import { add, fromTriplets } from '@schwarzkit/linalg';
import { traitsOf } from '@schwarzkit/schwarz';

/** The entries of a matrix by the first cell that has both their unknowns. Undefined if some entry has no such cell. */
function entriesByCell(
  { cellUnknowns }: DiscreteProblem,
  terms: SparseMatrix,
): Map<number, [row: number, entry: number][]> | undefined {
  const byCell = new Map<number, [number, number][]>();
  const width = terms.complex ? 2 : 1;
  const placed = new Uint8Array(terms.index.length).map(
    (_, k) => +(terms.values[width * k] === 0 && terms.values[width * (k + 1) - 1] === 0),
  );
  for (let cell = 0; cell + 1 < cellUnknowns.start.length; cell++) {
    const [from, to] = [cellUnknowns.start[cell], cellUnknowns.start[cell + 1]];
    for (let place = from; place < to; place++) {
      const row = cellUnknowns.index[place];
      for (let k = terms.start[row]; k < terms.start[row + 1]; k++) {
        if (placed[k] || !cellUnknowns.index.subarray(from, to).includes(terms.index[k])) continue;
        placed[k] = 1;
        byCell.set(cell, [...(byCell.get(cell) ?? []), [row, k]]);
      }
    }
  }
  return placed.includes(0) ? undefined : byCell;
}

/**
 * A model's problem with the terms of its interfaces, as a sum over cells, so that methods which need a mesh can solve
 * it. `whole` is the assembled sum. Undefined where those terms reach from one cell into another.
 */
export function withInterfaceTerms(
  problem: DiscreteProblem,
  terms: SparseMatrix,
  whole: SparseMatrix,
): DiscreteProblem | undefined {
  const byCell = entriesByCell(problem, terms);
  if (!byCell) return undefined;
  const { mesh, size, complex, degree, cellUnknowns, components } = problem;
  const width = complex ? 2 : 1;
  return {
    ...{ mesh, size, complex, degree, cellUnknowns, components },
    traits: traitsOf(whole),
    assemble(cells) {
      if (!cells)
        return { unknowns: new Int32Array(size).map((_, i) => i), matrix: whole, rhs: new Float64Array(width * size) };
      const local = problem.assemble(cells);
      const entries = Array.from(cells.filter((cell) => byCell.has(cell))).flatMap((cell) => byCell.get(cell) ?? []);
      if (entries.length === 0) return local;
      const placeOf = new Map(Array.from(local.unknowns, (unknown, i) => [unknown, i]));
      const row = Int32Array.from(entries, ([i]) => placeOf.get(i) as number);
      const column = Int32Array.from(entries, ([, k]) => placeOf.get(terms.index[k]) as number);
      const values = Float64Array.from(
        entries.flatMap(([, k]) => [...terms.values.subarray(width * k, width * (k + 1))]),
      );
      const { rows, columns } = local.matrix;
      return { ...local, matrix: add(local.matrix, fromTriplets({ rows, columns, complex, row, column, values })) };
    },
    assembleTrace: (...given) => problem.assembleTrace(...given),
    frozenModel: (cell, side) => problem.frozenModel(cell, side),
    positions: () => problem.positions(),
    nearNullSpace: () => problem.nearNullSpace(),
  };
}
