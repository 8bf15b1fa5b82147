import type { Communicator, DiscreteProblem, LocalSystem, SparseMatrix } from '@schwarzkit/core';
import { partMembers } from '@schwarzkit/graph';
import { cellGrower, ownCells } from '@schwarzkit/mesh';
import { collectively } from '@schwarzkit/parallel';
import type { Context } from '../distributed/context.js';
import { lazy, pick, positionsWhere, range } from '../distributed/indices.js';
import { DistributedMatrix } from '../distributed/matrix.js';
import { blank, copyRows, relabelColumns } from '../distributed/rows.js';
import type { DistributedSystem } from './decomposition.js';
import { numberByRank, rankOfPart, type Numbering } from './numbering.js';
import type { Parts } from './partitions.js';
import { checkGhosts, numberPiece, wholeTraits } from './pieces.js';

/** A part with the layers of cells around it, assembled. */
export interface Patch {
  readonly id: number;
  readonly cells: Int32Array;
  readonly layerOf: Int32Array;
  readonly system: LocalSystem;
}

/** An unknown belongs to the lowest part that touches it. `valence` counts the cells that do. */
function ownership(
  { size, cellUnknowns }: DiscreteProblem,
  parts: Parts,
): { ownerOf: Int32Array; valence: Int32Array } {
  const ownerOf = new Int32Array(size).fill(parts.count - 1);
  const valence = new Int32Array(size);
  const { start, index } = cellUnknowns;
  for (let cell = 0; cell < parts.partOf.length; cell++) {
    for (let k = start[cell]; k < start[cell + 1]; k++) {
      ownerOf[index[k]] = Math.min(ownerOf[index[k]], parts.partOf[cell]);
      valence[index[k]]++;
    }
  }
  return { ownerOf, valence };
}

/** A patch holds every cell that touches an unknown of its part, so its rows for those are the whole matrix's. */
function ownedRows(
  { complex, width }: Context,
  patches: readonly Patch[],
  ownerOf: Int32Array,
  { owned, renumber, distribution }: Numbering,
): { rows: SparseMatrix; rhs: Float64Array } {
  if (patches.length === 1 && owned.length === distribution.total) {
    return { rows: patches[0].system.matrix, rhs: patches[0].system.rhs };
  }
  const rowIn = new Int32Array(owned.length);
  let entries = 0;
  for (const { id, system } of patches) {
    system.unknowns.forEach((unknown, k) => {
      if (ownerOf[unknown] !== id) return;
      rowIn[renumber[unknown] - distribution.first] = k;
      entries += system.matrix.start[k + 1] - system.matrix.start[k];
    });
  }
  const rows = blank(owned.length, entries, { columns: distribution.total, complex });
  const rhs = new Float64Array(width * owned.length);
  for (let i = 0; i < owned.length; i++) {
    const { matrix, unknowns, rhs: load } = patches[ownerOf[owned[i]] - patches[0].id].system;
    copyRows(matrix, rowIn[i], rowIn[i] + 1, rows, i);
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) rows.index[k] = unknowns[rows.index[k]];
    for (let c = 0; c < width; c++) rhs[width * i + c] = load[width * rowIn[i] + c];
  }
  return {
    rows: owned.length === distribution.total ? rows : relabelColumns(rows, rows.columns, (j) => renumber[j]),
    rhs,
  };
}

/** The components of a node are numbered together, and share its position. */
export function nodesOf(problem: DiscreteProblem, owned: Int32Array): Int32Array | undefined {
  if (!problem.components) return undefined;
  const x = pick(problem.positions(), owned, 3);
  const moved = (k: number): boolean => x[k] !== x[k - 3];
  const opensNode = (i: number): boolean => moved(3 * i) || moved(3 * i + 1) || moved(3 * i + 2);
  return positionsWhere(owned.length + 1, (i) => i === 0 || i === owned.length || opensNode(i));
}

/** The parts of this rank, which are consecutive. */
function ownParts({ mesh }: DiscreteProblem, { count, partOf }: Parts, { rank, size }: Communicator): Int32Array {
  if (mesh.piece) return Int32Array.from(new Set(pick(partOf, ownCells(mesh)))).sort();
  return range(count).filter((id) => rankOfPart(id, count, size) === rank);
}

export function assembleParts(
  context: Context,
  problem: DiscreteProblem,
  parts: Parts,
  layers: number,
): ReturnType<typeof ownership> & { system: DistributedSystem; patches: Patch[]; numbering: Numbering } {
  const { communicator } = context;
  const { piece } = problem.mesh;
  if (piece) checkGhosts(piece, layers);
  const traits = wholeTraits(problem, communicator);
  const { ownerOf, valence } = ownership(problem, parts);
  const numbering = piece ? numberPiece(context, problem) : numberByRank(context, ownerOf, parts.count);
  const members = partMembers(parts.partOf, parts.count);
  const grow = lazy(() => cellGrower(problem.mesh));
  const mine = ownParts(problem, parts, communicator);

  let assemblySeconds = 0;
  const patches = collectively(communicator, () =>
    Array.from(mine, (id): Patch => {
      communicator.throwIfCancelled();
      const own = members.index.subarray(members.start[id], members.start[id + 1]);
      const grown = parts.count === 1 ? { cells: own, layerOf: new Int32Array(own.length) } : grow()(own, layers);
      const began = performance.now();
      const system = problem.assemble(grown.cells);
      assemblySeconds += (performance.now() - began) / 1000;
      return { id, ...grown, system };
    }),
  );

  const { rows, rhs } = ownedRows(context, patches, ownerOf, numbering);
  const { distribution, owned, share, gather } = numbering;
  const system: DistributedSystem = {
    matrix: new DistributedMatrix(context, rows, distribution, distribution, traits),
    rhs,
    nearNullSpace: problem.nearNullSpace().map((vector) => pick(vector, owned)),
    nodeStart: nodesOf(problem, owned),
    discretized: { problem, unknowns: owned },
    problem,
    partOf: parts.partOf,
    assemblySeconds,
    choices: parts.choices,
    share,
    gather,
    dispose: context.dispose,
  };
  return { system, patches, numbering, ownerOf, valence };
}

/** Each rank assembles the rows that it owns, and nothing else is kept. */
export function distributeCells(context: Context, problem: DiscreteProblem, parts: Parts): DistributedSystem {
  return assembleParts(context, problem, parts, 1).system;
}
