import type { SparseMatrix } from '@schwarzkit/core';
import { factorize, submatrix, transpose } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import { inPlace } from '../corrections/block-diagonal.js';
import type { Context } from '../distributed/context.js';
import { blank, relabelColumns, sliceRows, stackRows } from '../distributed/rows.js';
import { classesAround } from './classes.js';
import type { Substructure, Substructuring } from './substructures.js';

/** Room for a dense block on each class. The classes list each of the `size` rows once, ascending. */
function blockPattern(size: number, classes: readonly Int32Array[]): SparseMatrix {
  const entries = classes.reduce((sum, { length }) => sum + length ** 2, 0);
  const blocks = blank(size, entries, { columns: size, complex: false });
  for (const places of classes) for (const i of places) blocks.start[i + 1] = places.length;
  for (let i = 0; i < size; i++) blocks.start[i + 1] += blocks.start[i];
  for (const places of classes) for (const i of places) blocks.index.set(places, blocks.start[i]);
  return blocks;
}

/** The diagonal blocks of Sᵢ, a row at a time from the harmonic extension of each unit vector. */
function schurBlocks({ heap, communicator }: Context, one: Substructure, classes: readonly Int32Array[]): SparseMatrix {
  const { matrix, interior, shared, dirichlet } = one;
  const coupling = submatrix(matrix, shared, interior);
  const corner = submatrix(matrix, shared);
  const blocks = blockPattern(shared.length, classes);
  const [load, response] = [heap.vector(interior.length), heap.vector(interior.length)];
  for (let i = 0; i < shared.length; i++) {
    communicator.throwIfCancelled();
    load.fill(0);
    for (let k = coupling.start[i]; k < coupling.start[i + 1]; k++) load[coupling.index[k]] = coupling.values[k];
    dirichlet.apply(load, response);
    for (let e = blocks.start[i], c = corner.start[i]; e < blocks.start[i + 1]; e++) {
      const j = blocks.index[e];
      while (c < corner.start[i + 1] && corner.index[c] < j) c++;
      let entry = c < corner.start[i + 1] && corner.index[c] === j ? corner.values[c] : 0;
      for (let k = coupling.start[j]; k < coupling.start[j + 1]; k++) {
        entry -= coupling.values[k] * response[coupling.index[k]];
      }
      blocks.values[e] = entry;
    }
  }
  heap.release(load);
  heap.release(response);
  return blocks;
}

/** T⁻¹ S, class by class, for a symmetric S that has the pattern of `blockPattern`. */
function shareOf({ heap }: Context, S: SparseMatrix, T: SparseMatrix, classes: readonly Int32Array[]): SparseMatrix {
  const values = new Float64Array(S.values.length);
  for (const places of classes) {
    const factors = factorize(submatrix(T, places), { workspace: heap, ordering: 'natural' });
    const columns = factors.solveMany(submatrix(S, places).values);
    factors.dispose();
    const n = places.length;
    places.forEach((row, j) => values.set(columns.subarray(j * n, (j + 1) * n), S.start[row]));
  }
  return transpose({ ...S, values });
}

/** Collective. On each class F of the interface, Dᵢ = (Σⱼ Sⱼ,FF)⁻¹ Sᵢ,FF, summed over the subdomains around F. */
export function deluxeScaling(structure: Substructuring): SparseMatrix[] {
  const { system, substructures, stack } = structure;
  const { context, rowDistribution } = system.matrix;
  const { total } = rowDistribution;
  const classes = classesAround(structure.classes(), substructures).map((own) => own.map(({ places }) => places));
  const blocks = collectively(context.communicator, () =>
    substructures.map((one, s) => schurBlocks(context, one, classes[s])),
  );

  const restriction = stack.restriction();
  const rows = blocks.map((block, s) => relabelColumns(block, total, (place) => stack.sets[s][place]));
  const sums = restriction.times(restriction.adjoint().times(stackRows(rows, { columns: total, complex: false })));
  return collectively(context.communicator, () =>
    substructures.map(({ id }, s) => {
      const placeOf = new Map(Array.from(stack.sets[s], (unknown, place) => [unknown, place]));
      const own = sliceRows(sums, stack.offsets[s], stack.offsets[s + 1]);
      const sum = relabelColumns(own, placeOf.size, (unknown) => placeOf.get(unknown) ?? -1);
      return inPlace(`The scaling of subdomain ${id}`, () => shareOf(context, blocks[s], sum, classes[s]));
    }),
  );
}
