import { InputError, type DiscreteProblem, type SparseMatrix } from '@schwarzkit/core';
import { partMembers } from '@schwarzkit/graph';
import { cellCount } from '@schwarzkit/mesh';
import { createContext, type Context, type ContextOptions } from '../distributed/context.js';
import type { DecomposedSystem, DistributedSystem } from './decomposition.js';
import { decomposeRows } from './row-subdomains.js';
import { splitRowsAmongRanks } from './row-bands.js';
import type { RowBlock } from './row-block.js';
import { decomposeBlock, distributeBlock } from './row-block-system.js';
import { distributeRows, matrixSystem, type MatrixSystem } from './row-system.js';
import { distributeBands } from './cell-bands.js';
import { decomposeCells } from './cell-subdomains.js';
import { distributeCells } from './cell-system.js';
import { partitionCells, partitionRows, type Growth, type PartitionOptions, type Parts } from './partitions.js';

/** What can be cut up. Every rank passes the same one, except that a `RowBlock` is its own. */
export type Source = DiscreteProblem | MatrixSystem | SparseMatrix | RowBlock;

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
    if (extents && source.mesh.piece) {
      const message = 'A piece of a mesh takes no extents.';
      throw new InputError('invalid-option', { key: 'extents', message, hint: 'Use overlap.' });
    }
    return inContext(source.complex, options, (context) => {
      const parts = partitionCells(source.mesh, options, context.communicator);
      return decomposeCells(context, source, parts, growth(parts));
    });
  }
  if ('block' in source) {
    if (extents) {
      const message = 'Blocks of rows take no extents.';
      throw new InputError('invalid-option', { key: 'extents', message, hint: 'Use overlap.' });
    }
    return inContext(source.block.complex, options, (context) => decomposeBlock(context, source, options, overlap));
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
      const { piece } = source.mesh;
      if (piece)
        return distributeCells(context, source, {
          count: context.communicator.size,
          partOf: piece.owners,
          choices: [],
        });
      const banded = distributeBands(context, source);
      if (banded) return banded;
      const subdomains = Math.min(context.communicator.size, cellCount(source.mesh));
      const parts = partitionCells(source.mesh, { subdomains }, context.communicator);
      return distributeCells(context, source, { ...parts, choices: [] });
    });
  }
  if ('block' in source) return inContext(source.block.complex, options, (context) => distributeBlock(context, source));
  const system = matrixSystem(source);
  return inContext(system.matrix.complex, options, (context) =>
    distributeRows(context, system, splitRowsAmongRanks(system.matrix, context.communicator)),
  );
}
