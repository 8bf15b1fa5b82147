import type { SparseMatrix, Traits } from '@schwarzkit/core';
import { overlapGrower, partMembers } from '@schwarzkit/graph';
import { asymmetry, diagonal, toComplex } from '@schwarzkit/linalg';
import type { Context } from '../distributed/context.js';
import { Distribution } from '../distributed/distribution.js';
import { pick, positionsWhere, range } from '../distributed/indices.js';
import { DistributedMatrix } from '../distributed/matrix.js';
import { neighbourhood } from '../distributed/neighbourhood.js';
import { pickRows, realPart, relabelColumns } from '../distributed/rows.js';
import type { DecomposedSystem, Decomposition, DistributedSystem, Level, Subdomain } from './decomposition.js';
import { graphRim } from './graph-rim.js';
import { numberByRank, rankOfPart, type Numbering } from './numbering.js';
import type { Parts } from './partitions.js';

/** A bare linear system. */
export interface MatrixSystem {
  readonly matrix: SparseMatrix;
  /** Default: zero. */
  readonly rhs?: Float64Array;
  /** Default: read off the matrix by `traitsOf`. */
  readonly traits?: Partial<Traits>;
  /** Default: the constant vector. */
  readonly nearNullSpace?: readonly Float64Array[];
}

/** Asymmetry that assembling or printing a symmetric matrix can leave. */
const ROUNDING = 1e-13;

/** Whether a matrix is Hermitian, and looks definite: a positive diagonal that no 2 × 2 minor contradicts. */
export function traitsOf(matrix: SparseMatrix): Pick<Traits, 'symmetric' | 'definite'> {
  const symmetric = asymmetry(matrix) <= ROUNDING;
  const { rows, start, index, values } = realPart(matrix);
  const d = diagonal(realPart(matrix));
  let definite = symmetric;
  for (let i = 0; i < rows && definite; i++) {
    definite = d[i] > 0;
    for (let k = start[i]; k < start[i + 1] && index[k] < i; k++) definite &&= values[k] ** 2 < d[i] * d[index[k]];
  }
  return { symmetric, definite };
}

function spread(context: Context, source: MatrixSystem, parts: Parts): [DistributedSystem, Numbering] {
  const numbering = numberByRank(context, parts.partOf, parts.count);
  const { distribution, owned, renumber, share, gather } = numbering;
  const whole = context.complex ? toComplex(source.matrix) : source.matrix;
  const rows =
    owned.length === whole.rows ? whole : relabelColumns(pickRows(whole, owned), whole.columns, (j) => renumber[j]);
  const system = {
    matrix: new DistributedMatrix(context, rows, distribution, distribution, source.traits ?? traitsOf(whole)),
    rhs: source.rhs ? share(source.rhs) : new Float64Array(context.width * owned.length),
    nearNullSpace: source.nearNullSpace?.map((v) => pick(v, owned)) ?? [new Float64Array(owned.length).fill(1)],
    assemblySeconds: 0,
    choices: parts.choices,
    share,
    gather,
    dispose: context.dispose,
  };
  return [system, numbering];
}

export function distributeRows(context: Context, source: MatrixSystem, parts: Parts): DistributedSystem {
  return spread(context, source, parts)[0];
}

export function decomposeRows(context: Context, source: MatrixSystem, parts: Parts, overlap: number): DecomposedSystem {
  const { rank, size } = context.communicator;
  const [system, { owned }] = spread(context, source, parts);
  const mine = range(parts.count).filter((part) => rankOfPart(part, parts.count, size) === rank);
  const partOf = pick(parts.partOf, owned).map((part) => part - mine[0]);
  return { ...system, ...growParts(system, { count: mine.length, partOf }, overlap) };
}

/**
 * Collective. Cuts any level into subdomains, from its matrix alone: each rank has cut its own unknowns into parts,
 * and these grow by `overlap` layers of graph neighbours.
 */
export function growParts(level: Level, parts: Omit<Parts, 'choices'>, overlap: number): Decomposition {
  const { matrix, nearNullSpace, nodeStart } = level;
  const ids = Distribution.of(matrix.context.communicator, parts.count);
  // One layer more holds the couplings that a subdomain's rim cuts.
  const { halo, block } = neighbourhood(matrix, [], overlap + 1);
  const members = partMembers(parts.partOf, parts.count);
  const grow = overlapGrower(block);

  const subdomains = Array.from(range(parts.count), (part): Subdomain => {
    const seeds = members.index.slice(members.start[part], members.start[part + 1]).map((i) => halo.below + i);
    const { vertices, layerOf } = grow(seeds, overlap);
    return {
      id: ids.first + part,
      unknowns: vertices.map((vertex) => halo.entry(vertex)),
      interior: range(vertices.length),
      owned: positionsWhere(vertices.length, (k) => layerOf[k] === 0),
      depth: Float64Array.from(layerOf, (layer) => overlap + 1 - layer),
      operatorWith: (conditionOn) => graphRim(block, vertices, overlap, conditionOn),
    };
  });
  return { matrix, nearNullSpace, nodeStart, subdomains, count: ids.total, overlap };
}
