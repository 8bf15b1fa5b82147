import type { Adjacency, Communicator, DiscreteProblem, Mesh, SparseMatrix } from '@schwarzkit/core';
import { graphOf, overlapGrower } from '@schwarzkit/graph';
import { cellGraph } from '@schwarzkit/mesh';
import { traitsOf } from '@schwarzkit/schwarz';
import type { Subject } from './method.js';

/** A problem on a mesh, or a bare matrix with its right-hand side. */
export type System =
  | { readonly problem: DiscreteProblem }
  | { readonly matrix: SparseMatrix; readonly rhs?: Float64Array; readonly nearNullSpace?: readonly Float64Array[] };

const subjects = new WeakMap<System, Subject>();
const separators = new WeakMap<Subject['source'], number>();

/**
 * Reading a matrix's traits takes a pass over it, so checking and solving share the result.
 * With several ranks it is collective, and they share the pass.
 */
export function subjectOf(system: System, communicator?: Communicator): Subject {
  if ('problem' in system) {
    const { problem } = system;
    return { source: problem, problem, size: problem.size, complex: problem.complex, traits: problem.traits };
  }
  let subject = subjects.get(system);
  if (!subject || (communicator && communicator.size > 1)) {
    const { matrix, rhs, nearNullSpace } = system;
    const traits = traitsOf(matrix, communicator);
    subject = { source: { matrix, rhs, nearNullSpace, traits }, size: matrix.rows, complex: matrix.complex, traits };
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

/**
 * The unknowns on a cut through the thickest part of the system, from the widest level of a breadth-first search.
 * With w of them, nested dissection takes about 10 w³ operations, in two dimensions and in three.
 */
export function separatorSize({ source, size }: Subject): number {
  const separator =
    separators.get(source) ??
    ('mesh' in source ? separatorOn(source.mesh, size, source.degree) : widestLevel(graphOf(source.matrix)));
  separators.set(source, separator);
  return separator;
}

/** The same for `size` unknowns of some degree on a mesh, before there is a system. */
export function separatorOn(mesh: Mesh, size: number, degree: number): number {
  const cells = cellGraph(mesh);
  // Crossing a cell's width takes about `dimension` steps between cells, and `degree` steps between unknowns.
  const unknownsPerCell = size / (cells.start.length - 1);
  return (widestLevel(cells) * unknownsPerCell * mesh.dimension) / degree;
}
