import type { SparseMatrix } from '@schwarzkit/core';
import { partMembers } from '@schwarzkit/graph';
import { factorize, submatrix, toComplex } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import { inPlace } from '../corrections/block-diagonal.js';
import type { Decomposition } from '../decomposition/decomposition.js';
import type { Context } from '../distributed/context.js';
import { positionsWhere } from '../distributed/indices.js';
import { neighbourhood } from '../distributed/neighbourhood.js';
import { addToRows, blank, pickRows, stackRows } from '../distributed/rows.js';
import type { Aggregates } from './aggregation/aggregate.js';
import { tentativeBasis } from './aggregation/tentative.js';
import type { CoarseSpace } from './coarse-space.js';

/** The subdomain that owns each of this rank's unknowns. */
function owners({ matrix, subdomains }: Decomposition): Float64Array {
  const ownerOf = new Float64Array(matrix.size);
  for (const { id, unknowns, owned } of subdomains) {
    for (const k of owned) ownerOf[unknowns[k] - matrix.rowDistribution.first] = id;
  }
  return ownerOf;
}

/**
 * The interface is the unknowns that have a neighbour in a later subdomain; it separates the interiors. Those between
 * the same subdomains form a class: a face, an edge or a vertex. Interior unknowns get −1.
 */
function interfaceClasses({ matrix }: Decomposition, ownerOf: Float64Array): Aggregates {
  const { halo, block } = neighbourhood(matrix, [], 1);
  const around = halo.extend(ownerOf);
  const classes = new Map<string, number>();
  const aggregateOf = new Int32Array(matrix.size).fill(-1);
  const later = new Set<number>();
  for (let i = 0; i < matrix.size; i++) {
    for (let k = block.start[halo.below + i]; k < block.start[halo.below + i + 1]; k++) {
      if (around[block.index[k]] > ownerOf[i]) later.add(around[block.index[k]]);
    }
    if (later.size === 0) continue;
    const key = `${ownerOf[i]}:${Float64Array.from(later).sort().join()}`;
    aggregateOf[i] = classes.get(key) ?? classes.size;
    classes.set(key, aggregateOf[i]);
    later.clear();
  }
  return { count: classes.size, aggregateOf };
}

/** −A⁻¹ B as dense rows on the columns that B uses. */
function extension({ heap, width }: Context, A: SparseMatrix, B: SparseMatrix): SparseMatrix {
  const { rows } = B;
  const columns = Int32Array.from(new Set(B.index)).sort();
  const place = new Map(Array.from(columns, (column, j) => [column, j]));
  const loads = new Float64Array(width * rows * columns.length);
  for (let i = 0; i < rows; i++) {
    for (let k = B.start[i]; k < B.start[i + 1]; k++) {
      const at = (place.get(B.index[k]) ?? 0) * rows + i;
      for (let c = 0; c < width; c++) loads[width * at + c] = -B.values[width * k + c];
    }
  }
  const result = blank(rows, rows * columns.length, B);
  if (loads.length === 0) return result;
  const factors = factorize(A, { workspace: heap });
  const solved = factors.solveMany(loads);
  factors.dispose();
  for (let i = 0; i < rows; i++) {
    result.start[i + 1] = (i + 1) * columns.length;
    for (let j = 0; j < columns.length; j++) {
      const k = result.start[i] + j;
      result.index[k] = columns[j];
      for (let c = 0; c < width; c++) result.values[width * k + c] = solved[width * (j * rows + i) + c];
    }
  }
  return result;
}

/**
 * GDSW (Dohrmann, Klawonn and Widlund, SIAM J. Numer. Anal. 46, 2008), from the matrix alone. Each vector is a
 * near-null vector on one class of the interface Γ, zero on the others, and of least energy inside the subdomains:
 * Φ_I = −A_II⁻¹ A_IΓ Φ_Γ. The extension follows the coefficients, so jumps inside a subdomain do no harm.
 */
export function gdsw(): CoarseSpace {
  return {
    basis(parts) {
      const { matrix, subdomains } = parts;
      const { context } = matrix;
      const ownerOf = owners(parts);
      const classes = interfaceClasses(parts, ownerOf);
      const basis = tentativeBasis(parts, classes);
      const onInterface = context.complex ? toComplex(basis.rows.rows()) : basis.rows.rows();
      const loads = matrix.times(onInterface);

      const count = subdomains.length;
      const interiorOf = classes.aggregateOf.map((own, i) => (own < 0 ? ownerOf[i] - subdomains[0].id : count));
      const { start, index } = partMembers(interiorOf, count + 1);
      const extensions = collectively(context.communicator, () =>
        subdomains.map(({ id }, s) => {
          const interior = index.subarray(start[s], start[s + 1]);
          const block = submatrix(matrix.inner, interior);
          return inPlace(`The interior of subdomain ${id}`, () => extension(context, block, pickRows(loads, interior)));
        }),
      );

      const stackedAt = new Int32Array(matrix.size);
      for (let k = 0; k < start[count]; k++) stackedAt[index[k]] = k;
      const inside = positionsWhere(matrix.size, (i) => interiorOf[i] < count);
      const extended = pickRows(
        stackRows(extensions, onInterface),
        inside.map((i) => stackedAt[i]),
      );
      return { ...basis, rows: addToRows(onInterface, inside, extended) };
    },
  };
}
