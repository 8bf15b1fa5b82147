import { InputError, type DiscreteProblem, type SparseMatrix } from '@schwarzkit/core';
import { partMembers } from '@schwarzkit/graph';
import { cellCount } from '@schwarzkit/mesh';
import { createContext, type Context, type ContextOptions } from '../distributed/context.js';
import type { DecomposedSystem, DistributedSystem } from './decomposition.js';
import { decomposeRows } from './row-subdomains.js';
import { splitRowsAmongRanks } from './row-bands.js';
import { distributeRows, type MatrixSystem } from './row-system.js';
import { decomposeCells } from './cell-subdomains.js';
import { distributeCells } from './cell-system.js';
import { partitionCells, partitionRows, type Growth, type PartitionOptions, type Parts } from './partitions.js';

/** What can be cut up. Every rank passes the same one. */
export type Source = DiscreteProblem | MatrixSystem | SparseMatrix;

export interface DecomposeOptions extends PartitionOptions, ContextOptions {
  /** The layers of cells, or of graph neighbours, that each part grows by. Default: 1. */
  readonly overlap?: number;
  /** In place of `overlap`: for each part, all the cells (or rows) of its subdomain. Its own are added if missing. */
  readonly extents?: readonly ArrayLike<number>[];
}

/** Each part joined with its extent, ascending. */
function completeExtents(extents: readonly ArrayLike<number>[], { count, partOf }: Parts): Int32Array[] {
  const refuse = (message: string): never => {
    const hint = `List numbers below ${partOf.length} for each of the ${count} parts.`;
    throw new InputError('invalid-partition', { key: 'extents', message, hint });
  };
  if (extents.length !== count) refuse(`There are ${extents.length}.`);
  const { start, index } = partMembers(partOf, count);
  return extents.map((extent, part) => {
    const members = new Set([...index.subarray(start[part], start[part + 1]), ...Array.from(extent)]);
    for (const member of members) if (partOf[member] === undefined) refuse(`Extent ${part} lists ${member}.`);
    return Int32Array.from(members).sort();
  });
}

function matrixSystem(source: MatrixSystem | SparseMatrix): MatrixSystem {
  const system = 'matrix' in source ? source : { matrix: source };
  const { rows, columns, complex } = system.matrix;
  if (rows !== columns) {
    throw new InputError('not-square', { message: `The matrix is ${rows} × ${columns}; it must be square.` });
  }
  const length = complex ? 2 * rows : rows;
  if (system.rhs && system.rhs.length !== length) {
    throw new InputError('size-mismatch', {
      key: 'rhs',
      message: `It has ${system.rhs.length} numbers, but this ${complex ? 'complex ' : ''}matrix needs ${length}.`,
    });
  }
  return system;
}

/** Frees the new context if the system that was to own it cannot be built. */
function inContext<T>(complex: boolean, options: ContextOptions, build: (context: Context) => T): T {
  const context = createContext(complex, options);
  try {
    return build(context);
  } catch (error) {
    context.dispose();
    throw error;
  }
}

/** Collective. Cuts a problem or a matrix into overlapping subdomains; each rank assembles those that it owns. */
export function decompose(source: Source, options: DecomposeOptions): DecomposedSystem {
  const { overlap = 1, extents } = options;
  if (!Number.isInteger(overlap) || overlap < 0) {
    const hint = 'Give a whole number of layers, 0 or more.';
    throw new InputError('invalid-option', { key: 'overlap', message: `It is ${overlap}.`, hint });
  }
  const growth = (parts: Parts): Growth => (extents ? completeExtents(extents, parts) : overlap);
  if ('mesh' in source) {
    return inContext(source.complex, options, (context) => {
      const parts = partitionCells(source.mesh, options, context.communicator);
      return decomposeCells(context, source, parts, growth(parts));
    });
  }
  const system = matrixSystem(source);
  return inContext(system.matrix.complex, options, (context) => {
    const parts = partitionRows(system.matrix, options, context.communicator);
    return decomposeRows(context, system, parts, growth(parts));
  });
}

/** Collective. Spreads a problem or a matrix over the ranks, for methods that need no subdomains. */
export function distribute(source: Source, options: ContextOptions = {}): DistributedSystem {
  if ('mesh' in source) {
    return inContext(source.complex, options, (context) => {
      const subdomains = Math.min(context.communicator.size, cellCount(source.mesh));
      const parts = partitionCells(source.mesh, { subdomains }, context.communicator);
      return distributeCells(context, source, { ...parts, choices: [] });
    });
  }
  const system = matrixSystem(source);
  return inContext(system.matrix.complex, options, (context) =>
    distributeRows(context, system, splitRowsAmongRanks(system.matrix, context.communicator)),
  );
}
