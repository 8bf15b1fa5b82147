import type { Choice, Condition, DiscreteProblem, InterfaceSide, LocalSystem, SparseMatrix } from '@schwarzkit/core';
import type { DistributedMatrix } from '../distributed/matrix.js';
import type { Neighbourhood } from '../distributed/neighbourhood.js';

/** A matrix, with what is known of its unknowns. Arrays are this rank's share. The finest level and coarse ones alike. */
export interface Level {
  readonly matrix: DistributedMatrix;
  /** Real vectors that the matrix nearly annihilates, and that a coarse space must therefore hold. */
  readonly nearNullSpace: readonly Float64Array[];
  /** Where several unknowns share a node: node i has those from `nodeStart[i]` up to `nodeStart[i + 1]`. */
  readonly nodeStart?: Int32Array;
  /** Where the level is a problem's own space: that problem, and its number for each unknown. */
  readonly discretized?: { readonly problem: DiscreteProblem; readonly unknowns: Int32Array };
}

/**
 * A linear system spread over the ranks. Unknowns are renumbered rank by rank, keeping their order within a rank,
 * so on one rank the numbering is the caller's. Only a large matrix without locality is reordered.
 */
export interface DistributedSystem extends Level {
  readonly rhs: Float64Array;
  /** The problem that it was assembled from; undefined for a bare matrix. */
  readonly problem?: DiscreteProblem;
  /** The part that each cell of that problem went to. */
  readonly partOf?: Int32Array;
  /** The time that this rank spent on assembly. */
  readonly assemblySeconds: number;
  readonly choices: readonly Choice[];
  /** For a `RowBlock`, the rows that this rank was given. The caller's vectors then have these alone, and `share` is collective. */
  readonly callerRows?: { readonly first: number; readonly size: number };
  /** This rank's share of a whole vector in the caller's numbering. */
  share(whole: Float64Array): Float64Array;
  /** Collective: the whole vector in the caller's numbering, on every rank. */
  gather(share: Float64Array): Float64Array;
  /** Frees the memory of the system and of everything built on it. */
  dispose(): void;
}

/** A subdomain's operator, on some of its unknowns. */
export interface LocalOperator {
  /** Positions in the subdomain's `unknowns`. */
  readonly kept: Int32Array;
  readonly matrix: SparseMatrix;
}

/** A part grown by the overlap. Lists other than `unknowns` hold positions in it, ascending. */
export interface Subdomain {
  /** Its number among all ranks' subdomains. */
  readonly id: number;
  /** Every unknown of the grown part, rim included, by its number in the distributed system. */
  readonly unknowns: Int32Array;
  /** Those that a classical method solves for: all but the rim. */
  readonly interior: Int32Array;
  /** Those that it answers for. Each unknown has one owner. */
  readonly owned: Int32Array;
  /** For each unknown, a weight that falls across the overlap, to zero on the rim. Not yet a partition of unity. */
  readonly depth: Float64Array;
  /** Its cells and their own system, with the natural condition on the rim. Undefined for a bare matrix. */
  readonly assembled?: LocalSystem & { readonly cells: Int32Array };
  /** Its operator under the condition that `conditionOn` gives for each piece of the rim. */
  operatorWith(conditionOn: (side: InterfaceSide) => Condition): LocalOperator;
}

/** A level cut into subdomains. */
export interface Decomposition extends Level {
  /** Those of this rank. */
  readonly subdomains: readonly Subdomain[];
  /** The number on all ranks. */
  readonly count: number;
  /** The layers that each part grew by; their mean, where the subdomains were given outright. */
  readonly overlap: number;
  /** Where they grew in the matrix's graph: the block of it that holds all of this rank's. */
  readonly neighbourhood?: Neighbourhood;
  readonly problem?: DiscreteProblem;
}

export interface DecomposedSystem extends DistributedSystem, Decomposition {}
