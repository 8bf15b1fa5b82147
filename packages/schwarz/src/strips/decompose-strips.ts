import type { DiscreteProblem, SparseMatrix } from '@schwarzkit/core';
import { graphOf, partMembers } from '@schwarzkit/graph';
import { decompose, type Source } from '../decomposition/decompose.js';
import type { DecomposedSystem } from '../decomposition/decomposition.js';
import type { RowBlock } from '../decomposition/row-block.js';
import type { ContextOptions } from '../distributed/context.js';
import { concatenate } from '../distributed/indices.js';
import { stripChain, type Chain, type ChainOptions } from './chain.js';

/** A system cut into a chain of strips. Subdomain k is strips k and k + 1, with the interface between them. */
export interface Strips extends DecomposedSystem {
  /** How many strips there are. */
  readonly strips: number;
  /** For every unknown of the distributed system: 2k inside strip k, and 2k + 1 on the interface after it. */
  readonly stationOf: Int32Array;
  /** For every unknown, its component of the field; undefined for a scalar field or a bare matrix. */
  readonly componentOf?: Int32Array;
}

function stationsOnMesh({ size, cellUnknowns: { start, index } }: DiscreteProblem, chain: Chain): Int32Array {
  const first = new Int32Array(size).fill(chain.count - 1);
  const last = new Int32Array(size);
  chain.stripOf.forEach((strip, cell) => {
    for (let k = start[cell]; k < start[cell + 1]; k++) {
      first[index[k]] = Math.min(first[index[k]], strip);
      last[index[k]] = Math.max(last[index[k]], strip);
    }
  });
  return first.map((strip, unknown) => strip + last[unknown]);
}

/** An interface is the rows of a strip that are coupled to the next. */
function stationsOfRows(matrix: SparseMatrix, { stripOf }: Chain): Int32Array {
  const { start, index } = graphOf(matrix);
  return stripOf.map((strip, row) => {
    for (let k = start[row]; k < start[row + 1]; k++) if (stripOf[index[k]] > strip) return 2 * strip + 1;
    return 2 * strip;
  });
}

/**
 * Collective. Cuts a problem or a matrix into strips, and joins each two neighbours into a subdomain, so that every
 * interface runs down the middle of one. The odd subdomains do not touch each other, nor do the even ones
 * (Axelsson and Gustafsson, Numer. Linear Algebra Appl., 2019, e2236).
 */
export function decomposeStrips(
  source: Exclude<Source, RowBlock>,
  options: ChainOptions & ContextOptions = {},
): Strips {
  const { communicator, workspace } = options;
  const shape = 'mesh' in source ? source.mesh : 'matrix' in source ? source.matrix : source;
  const chain = stripChain(shape, options);
  const problem = 'mesh' in source ? source : undefined;
  const stations = problem ? stationsOnMesh(problem, chain) : stationsOfRows(shape as SparseMatrix, chain);

  const count = Math.max(1, chain.count - 1);
  const { start, index } = partMembers(chain.stripOf, count + 1);
  const extents = Array.from({ length: count }, (_, k) => {
    const pair = index.subarray(start[k], start[k + 2]);
    // A mesh's subdomain holds its rim at zero. Rows have no rim, so the next interface is left out here.
    return problem ? pair : pair.filter((row) => stations[row] !== 2 * k + 3);
  });
  const partition = chain.stripOf.map((strip) => Math.min(strip, count - 1));
  const parts = decompose(source, { partition, extents, communicator, workspace });

  const { context } = parts.matrix;
  function renumbered(labels: ArrayLike<number>): Int32Array {
    const wide = new Float64Array(context.width * labels.length).map((_, k) => labels[Math.floor(k / context.width)]);
    const share = parts.share(wide).filter((_, k) => k % context.width === 0);
    return concatenate(Int32Array, context.communicator.allGather(share));
  }
  const components = problem?.components;
  return {
    ...parts,
    strips: chain.count,
    stationOf: renumbered(stations),
    componentOf: components && renumbered(components),
  };
}
