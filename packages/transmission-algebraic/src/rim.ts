import { InputError, type Adjacency, type SparseMatrix, type SubdomainBlocks } from '@schwarzkit/core';
import { widthOf } from './responses.js';

/** Whether entry k, which lies in some row, is a real coupling and not a stored zero. */
function couples(matrix: SparseMatrix, k: number): boolean {
  const width = widthOf(matrix);
  return matrix.values[width * k] !== 0 || matrix.values[width * k + width - 1] !== 0;
}

/**
 * The rows of the subdomain that read its exterior: the only ones that a transmission block needs to change.
 * None may be owned, or the overlap would not separate the owned unknowns from the exterior, as (4.3) assumes.
 */
export function rimOf({ matrix, size, inner, lent, borrowed }: SubdomainBlocks): Int32Array {
  const { start, index } = matrix;
  const readsExterior = (i: number): boolean => {
    for (let k = start[i + 1] - 1; k >= start[i] && index[k] >= size; k--) if (couples(matrix, k)) return true;
    return false;
  };
  const exposed = inner.filter(readsExterior).length + lent.filter(readsExterior).length;
  if (exposed === 0) return borrowed.filter(readsExterior);
  throw new InputError('needs-overlap', {
    key: 'overlap',
    message: `The overlap does not separate a subdomain from its exterior: ${exposed} of its own rows reach across.`,
    hint: 'Widen it to at least one layer of graph neighbours, or one bandwidth.',
  });
}

/** The unknowns of the subdomain that its exterior reads. They are the rim, unless the pattern is unsymmetric. */
export function readByExterior({ matrix, size }: SubdomainBlocks): Int32Array {
  const { rows, start, index } = matrix;
  const read = new Set<number>();
  for (let k = start[size]; k < start[rows]; k++) if (index[k] < size && couples(matrix, k)) read.add(index[k]);
  return Int32Array.from(read).sort();
}

/** A matrix with `size` rows and columns that holds `block` in the given ascending rows and columns. */
export function embed(
  block: Adjacency & Pick<SparseMatrix, 'values' | 'complex'>,
  rows: Int32Array,
  columns: Int32Array,
  size: number,
): SparseMatrix {
  const start = new Int32Array(size + 1);
  for (let i = 0, next = 0; i < size; i++) {
    if (rows[next] === i) next++;
    start[i + 1] = block.start[next];
  }
  const { values, complex } = block;
  return { rows: size, columns: size, start, index: block.index.map((j) => columns[j]), values, complex };
}

/** 0, 1, …, count − 1. */
export function consecutive(count: number): Int32Array {
  return new Int32Array(count).map((_, k) => k);
}
