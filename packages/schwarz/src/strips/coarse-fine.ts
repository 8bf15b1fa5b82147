import { InputError, type DiscreteProblem, type SparseMatrix } from '@schwarzkit/core';
import { partMembers } from '@schwarzkit/graph';
import { diagonal, submatrix } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import type { CoarseBasis, LevelSolver } from '../coarse/coarse-correction.js';
import { coarseLevel } from '../coarse/coarse-space.js';
import { inPlace } from '../corrections/block-diagonal.js';
import type { Correction } from '../corrections/correction.js';
import { Distribution } from '../distributed/distribution.js';
import { concatenate, offsetsOf, pick, positionsWhere, range } from '../distributed/indices.js';
import { DistributedMatrix } from '../distributed/matrix.js';
import { neighbourhood } from '../distributed/neighbourhood.js';
import { blank, pickRows, realPart, relabelColumns, stackRows } from '../distributed/rows.js';
import { interpolationAcross } from './across.js';
import { interpolationAlong } from './along.js';
import type { Strips } from './decompose-strips.js';
import { networkOf } from './network.js';
import { rediscretizedRows } from './thin-mesh.js';

export interface CoarseFineOptions {
  /** Keeps about every n-th unknown along an interface, and interpolates the rest. Default: 1, all of them. */
  readonly thinning?: number;
  /** Puts coarse unknowns on every n-th interface alone. Default: 1. */
  readonly every?: number;
  /**
   * The same model on a mesh of thin cells whose free nodes are those of the interfaces. Its matrix then replaces the
   * Galerkin product Zᴴ A Z.
   */
  readonly rediscretized?: DiscreteProblem;
  /** For the coarse problem. Default: that of `coarseLevel`. */
  readonly solver?: LevelSolver;
}

/** A row whose sum is this share of its diagonal has lost a neighbour to a Dirichlet condition. */
const BESIDE_HELD = 0.05;

/** Rows that come in pieces, in the order of this rank's unknowns. Those that no piece has are empty. */
function arranged(size: number, columns: number, pieces: { at: Int32Array; rows: SparseMatrix }[]): SparseMatrix {
  const empty = blank(1, 0, { columns, complex: false });
  const source = new Int32Array(size);
  let next = 1;
  for (const { at } of pieces) for (const i of at) source[i] = next++;
  return pickRows(stackRows([empty, ...pieces.map(({ rows }) => rows)], empty), source);
}

/** The square matrix that extends interface values to this rank's unknowns. A gap that two ranks share is done by both. */
function extension({ matrix, stationOf, componentOf, strips }: Strips, every: number): SparseMatrix {
  const { context, rowDistribution } = matrix;
  const { first, size, total } = rowDistribution;
  const period = 2 * every;
  const { start, index } = partMembers(stationOf, 2 * strips - 1);
  const gapOf = (unknown: number): number => Math.floor(stationOf[unknown] / period);
  const gaps = [...new Set(range(size, first).map(gapOf))].map((gap) => {
    const [left, right] = [period * gap - 1, period * (gap + 1) - 1];
    const unknowns = index.subarray(start[Math.max(left, 0)], start[Math.min(right + 1, 2 * strips - 1)]);
    const sideOf = unknowns.map((i) => (stationOf[i] === left ? -1 : Number(stationOf[i] === right)));
    return { gap, unknowns, sideOf };
  });
  const { halo, block } = neighbourhood(
    matrix,
    gaps.map(({ unknowns }) => unknowns),
  );
  const pieces = collectively(context.communicator, () =>
    gaps.map(({ gap, unknowns, sideOf }) => {
      const vertices = unknowns.map((unknown) => halo.position(unknown));
      const network = networkOf(submatrix(block, vertices), componentOf && pick(componentOf, unknowns));
      const across = inPlace(`Strip ${every * gap}`, () => interpolationAcross(network, sideOf, context.heap));
      const own = positionsWhere(unknowns.length, (k) => sideOf[k] >= 0 && rowDistribution.owns(unknowns[k]));
      const rows = relabelColumns(pickRows(across, own), total, (k) => unknowns[k]);
      return { at: own.map((k) => unknowns[k] - first), rows };
    }),
  );
  return arranged(size, total, pieces);
}

/** The unknowns of one of this rank's interfaces that lie next to a held value. */
function besideHeld(
  { matrix, componentOf }: Strips,
  rows: SparseMatrix,
  at: Int32Array,
  scale: Float64Array,
): Int32Array {
  const { first } = matrix.rowDistribution;
  return positionsWhere(at.length, (k) => {
    let sum = 0;
    for (let p = rows.start[at[k]]; p < rows.start[at[k] + 1]; p++) {
      if (componentOf?.[rows.index[p]] === componentOf?.[first + at[k]]) sum += rows.values[p];
    }
    return sum > BESIDE_HELD * scale[k];
  });
}

function coarseFineBasis(parts: Strips, { thinning = 1, every = 1, rediscretized }: CoarseFineOptions): CoarseBasis {
  const { matrix, stationOf, componentOf, strips } = parts;
  const { context, rowDistribution } = matrix;
  const { first, size } = rowDistribution;
  const { start, index } = partMembers(stationOf.subarray(first, first + size), 2 * strips - 1);
  const ownRows = realPart(matrix.rows());
  // An interface lies on one rank, whole.
  const interfaces = Array.from(range(Math.floor((strips - 1) / every), 1), (k) => {
    const at = index.subarray(start[2 * every * k - 1], start[2 * every * k]);
    const block = realPart(submatrix(matrix.inner, at));
    const network = networkOf(block, componentOf && pick(componentOf.subarray(first), at));
    return { at, ...interpolationAlong(network, besideHeld(parts, ownRows, at, diagonal(block)), thinning) };
  });

  const offsets = offsetsOf(interfaces.map(({ rows }) => rows.columns));
  const distribution = Distribution.of(context.communicator, offsets[interfaces.length]);
  const along = arranged(
    size,
    distribution.total,
    interfaces.map(({ at, rows }, k) => ({
      at,
      rows: relabelColumns(rows, distribution.total, (j) => distribution.first + offsets[k] + j),
    })),
  );
  const onInterfaces = concatenate(
    Int32Array,
    interfaces.map(({ at, centres }) => pick(at, centres)),
  );
  return {
    rows: new DistributedMatrix(context, extension(parts, every), rowDistribution).times(along),
    distribution,
    nearNullSpace: parts.nearNullSpace.map((vector) => pick(vector, onInterfaces)),
    operator: rediscretized && rediscretizedRows(parts, onInterfaces, distribution, rediscretized),
  };
}

/**
 * Collective. The coarse-fine correction Z A₀⁻¹ Zᴴ of Axelsson and Gustafsson (Numer. Linear Algebra Appl., 2019,
 * e2236): coarse across the strips and fine along them, with one unknown for each on an interface.
 */
export function coarseFine(
  parts: Strips,
  options: CoarseFineOptions = {},
): Correction & { readonly coarseSize: number } {
  for (const key of ['thinning', 'every'] as const) {
    const value = options[key] ?? 1;
    if (Number.isInteger(value) && value >= 1) continue;
    throw new InputError('invalid-option', {
      key,
      message: `It is ${value}.`,
      hint: 'Give a whole number, at least 1.',
    });
  }
  return coarseLevel(parts, { basis: () => coarseFineBasis(parts, options) }, options.solver);
}
