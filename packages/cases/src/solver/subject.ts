import type { Adjacency, Communicator, DiscreteProblem, Mesh, SparseMatrix } from '@schwarzkit/core';
import { graphOf, overlapGrower } from '@schwarzkit/graph';
import { cellGraph, wholeCellCount, widestWholeLevel } from '@schwarzkit/mesh';
import { collectively, singleRank } from '@schwarzkit/parallel';
import {
  surveyRows,
  traitsOf,
  wholeSize,
  wholeTraits,
  type Distribution,
  type MatrixSystem,
  type RowBlock,
} from '@schwarzkit/schwarz';
import type { Subject } from './method.js';

/** A problem on a mesh, or a bare matrix with its right-hand side, or this rank's rows of one. */
export type System =
  | { readonly problem: DiscreteProblem }
  | { readonly matrix: SparseMatrix; readonly rhs?: Float64Array; readonly nearNullSpace?: readonly Float64Array[] }
  | RowBlock;

const subjects = new WeakMap<System, Subject>();
const separators = new WeakMap<Subject['source'], number>();

function matrixSubject({ matrix, rhs, nearNullSpace }: MatrixSystem, communicator?: Communicator): Subject {
  const traits = traitsOf(matrix, communicator);
  return { source: { matrix, rhs, nearNullSpace, traits }, size: matrix.rows, complex: matrix.complex, traits };
}

function blockSubject(rows: RowBlock, communicator = singleRank()): Subject {
  const { layout, traits } = surveyRows(rows, communicator);
  return { source: { ...rows, traits }, layout, size: layout.total, complex: rows.block.complex, traits };
}

function problemSubject(problem: DiscreteProblem, communicator = singleRank()): Subject {
  const [size, traits] = [wholeSize(problem, communicator), wholeTraits(problem, communicator)];
  return {
    source: problem,
    problem,
    size,
    complex: problem.complex,
    traits,
    ranks: problem.mesh.piece && communicator,
  };
}

/**
 * Reading a matrix's traits takes a pass over it, so checking and solving share the result.
 * With several ranks it is collective, and they share the pass.
 */
export function subjectOf(system: System, communicator?: Communicator): Subject {
  let subject = subjects.get(system);
  if ('problem' in system) {
    subjects.set(system, (subject ??= problemSubject(system.problem, communicator)));
    return subject;
  }
  if (!subject || (communicator && communicator.size > 1)) {
    subject = 'block' in system ? blockSubject(system, communicator) : matrixSubject(system, communicator);
    subjects.set(system, subject);
  }
  return subject;
}

function widestLevel(graph: Adjacency): number {
  const vertices = graph.start.length - 1;
  const grow = overlapGrower(graph);
  const reached = new Uint8Array(vertices);
  let widest = 0;
  for (let seed = 0; seed < vertices; seed++) {
    if (reached[seed]) continue;
    const search = grow(Int32Array.of(seed), vertices);
    const widths: number[] = [];
    search.vertices.forEach((vertex, k) => {
      reached[vertex] = 1;
      widths[search.layerOf[k]] = (widths[search.layerOf[k]] ?? 0) + 1;
    });
    widest = widths.reduce((a, b) => Math.max(a, b), widest);
  }
  return widest;
}

/** A matrix with more entries than this is never gathered on one rank, whose heap could not hold its factors. */
const GATHERED_ENTRIES = 2 ** 25;

/** Collective. The question is whether rank 0 could factorize the matrix, so it looks at the pattern, and drops it. */
function widestLevelOfBlocks({ start, index }: SparseMatrix, { communicator, offsets, total }: Distribution): number {
  const entries = Float64Array.of(index.length);
  communicator.allReduce(entries, 'sum');
  if (entries[0] > GATHERED_ENTRIES) return Infinity;
  const pieces = communicator.gather({ start, index });
  const widest = collectively(communicator, () => {
    if (!pieces) return undefined;
    const whole = { rows: total, columns: total, start: new Int32Array(total + 1), index: new Int32Array(entries[0]) };
    pieces.forEach((piece, rank) => {
      const before = whole.start[offsets[rank]];
      whole.index.set(piece.index, before);
      whole.start.set(
        piece.start.map((k) => before + k),
        offsets[rank],
      );
    });
    return widestLevel(graphOf(whole));
  });
  return communicator.broadcast(widest);
}

function findSeparator({ source, size, layout, ranks }: Subject): number {
  if ('mesh' in source) return separatorOn(source.mesh, size, source.degree, ranks);
  if ('matrix' in source) return widestLevel(graphOf(source.matrix));
  return widestLevelOfBlocks(source.block, layout as Distribution);
}

/**
 * The unknowns on a cut through the thickest part of the system, from the widest level of a breadth-first search.
 * With w of them, nested dissection takes about 10 w³ operations, in two dimensions and in three.
 * For blocks of rows and for pieces it is collective.
 */
export function separatorSize(subject: Subject): number {
  const { source } = subject;
  const separator = separators.get(source) ?? findSeparator(subject);
  separators.set(source, separator);
  return separator;
}

/** The same for `size` unknowns of some degree on a mesh, before there is a system. */
export function separatorOn(mesh: Mesh, size: number, degree: number, ranks = singleRank()): number {
  const widest = mesh.piece ? widestWholeLevel(mesh, ranks) : widestLevel(cellGraph(mesh));
  // Crossing a cell's width takes about `dimension` steps between cells, and `degree` steps between unknowns.
  const unknownsPerCell = size / wholeCellCount(mesh);
  return (widest * unknownsPerCell * mesh.dimension) / degree;
}

const SAMPLED_ROWS = 1000;
const GOLDEN_RATIO = 0.6180339887498949;
/**
 * The mean share of the diagonal that entries of its own sign may reach. On streamline-upwind elements, classical
 * multigrid took 18 iterations at 0.11 and 34 at 0.19, and failed at 0.31.
 */
const SAME_SIGN = 0.12;
/** Row sums further below zero than this, on the mean, show a source that may make the system indefinite. */
const DEFICIT = 1e-6;

/**
 * Whether a bare real matrix is close to an M-matrix or its negative, as those of diffusion and of upwind transport
 * are: couplings oppose the diagonal and do not outweigh it. From a sample of rows, the same on any ranks.
 * For blocks of rows it is collective.
 */
export function isNearlyMonotone({ source, complex, size, layout }: Subject): boolean {
  if ('mesh' in source || complex) return false;
  const { rows, start, index, values } = 'block' in source ? source.block : source.matrix;
  const samples = Math.min(size, SAMPLED_ROWS);
  let [sameSign, sum, unpivoted] = [0, 0, 0];
  for (let sample = 0; sample < samples; sample++) {
    const unknown = Math.floor(((sample * GOLDEN_RATIO) % 1) * size);
    const i = unknown - (layout?.first ?? 0);
    if (i < 0 || i >= rows) continue;
    const row = values.subarray(start[i], start[i + 1]);
    const own = index.subarray(start[i], start[i + 1]).indexOf(unknown);
    if (!row[own]) {
      unpivoted++;
      continue;
    }
    row.forEach((value, k) => {
      sum += value / row[own];
      if (k !== own) sameSign += Math.max(0, value / row[own]);
    });
  }
  const totals = Float64Array.of(sameSign, sum, unpivoted);
  layout?.communicator.allReduce(totals, 'sum');
  [sameSign, sum, unpivoted] = totals;
  return unpivoted === 0 && sameSign <= SAME_SIGN * samples && sum >= -DEFICIT * samples;
}
