import type { Coarsening, Model, SparseMatrix } from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';
import { lagrangeElement } from '../elements/lagrange-element.js';
import { TIMELESS } from '../integration/moment.js';
import { once } from '../memoize.js';
import { Formulation } from '../problem/formulation.js';
import { layOut, withLevels, type Layout } from '../problem/layout.js';
import { cellsByPiece, Level, piecesOf } from '../problem/level.js';
import { problemOf, type FiniteElementProblem } from '../problem/problem.js';
import { finiteElementSpace, type Space } from '../space/space.js';
import { childOf, type RefinedMesh } from './children.js';
import { coarserModel } from './coarser-model.js';

/** A basis function this small at a node vanishes there, but for rounding. */
const VANISHING = 1e-12;

/** Row i holds the coarse basis functions' values at the node of unknown i. A mode has no node, and an empty row. */
function interpolation(fine: Layout, coarse: Layout): SparseMatrix {
  const { mesh, cellFunctions } = fine.space;
  const refined = mesh === coarse.space.mesh ? undefined : (mesh as RefinedMesh);
  const { components } = fine.kind;
  const rows = fine.constraints.size;

  // For each fine function, the first cell that has it, and its node there.
  const cellOf = new Int32Array(fine.space.size).fill(-1);
  const nodeOf = new Int32Array(fine.space.size);
  let widest = 0;
  for (let cell = cellCount(mesh) - 1; cell >= 0; cell--) {
    const { nodes, size } = fine.space.element(cell);
    widest = Math.max(widest, size);
    for (let node = 0; 3 * node < nodes.length; node++) {
      const f = cellFunctions.index[cellFunctions.start[cell] + node];
      cellOf[f] = cell;
      nodeOf[f] = node;
    }
  }

  const start = new Int32Array(rows + 1);
  const index: number[] = [];
  const values: number[] = [];
  const [xi, inParent] = [new Float64Array(3), new Float64Array(3)];
  const [basis, gradients] = [new Float64Array(widest), new Float64Array(3 * widest)];
  const coarseFunctions = coarse.space.cellFunctions;

  /** Keeps the row sorted. A periodic cell may have one function at two of its nodes. */
  function enter(row: number, column: number, value: number): void {
    let at = index.length;
    while (at > start[row] && index[at - 1] >= column) at--;
    if (index[at] === column) return void (values[at] += value);
    index.splice(at, 0, column);
    values.splice(at, 0, value);
  }

  for (let f = 0; f < cellOf.length; f++) {
    const cell = cellOf[f];
    const parent = refined ? cell >> mesh.dimension : cell;
    const element = cell < 0 ? undefined : coarse.space.element(parent);
    if (element) {
      for (let k = 0; k < 3; k++) xi[k] = fine.space.element(cell).nodes[3 * nodeOf[f] + k];
      if (refined) childOf(refined, cell).toParent(xi, inParent);
      element.basis(refined ? inParent : xi, basis, gradients);
    }
    for (let c = 0; c < components; c++) {
      const row = fine.constraints.unknownOf[components * f + c];
      if (row < 0) continue;
      for (let k = 0; element && k < element.size; k++) {
        const g = coarseFunctions.index[coarseFunctions.start[parent] + k];
        const column = coarse.constraints.unknownOf[components * g + c];
        if (column >= 0 && Math.abs(basis[k]) > VANISHING) enter(row, column, basis[k]);
      }
      start[row + 1] = index.length;
    }
  }
  const entries = { start, index: Int32Array.from(index), values: Float64Array.from(values) };
  return { rows, columns: coarse.constraints.size, complex: false, ...entries };
}

/** The levels of a layout, on a coarser space. A piece is known by its first node. */
function sameLevels({ levels }: Layout, space: Space): Level[] {
  const nodes = new Set(levels.map(({ node }) => node));
  const all = cellsByPiece(space.mesh, piecesOf(space).ofCell).map((cells) => new Level(space, 0, cells));
  return all.filter(({ node }) => nodes.has(node));
}

function coarsen({ space, traits }: FiniteElementProblem, { layout: fine, view }: Formulation): Coarsening {
  const lowers = space.degree > 1;
  const refined = space.mesh as RefinedMesh;
  const degree = lowers ? space.degree >> 1 : 1;
  const mesh = lowers ? space.mesh : refined.coarser.mesh;
  const coarseSpace: Space = {
    ...finiteElementSpace(mesh, { element: (shape) => lagrangeElement(shape, degree), degree }),
    rule: (shape, wanted) => space.rule(shape, wanted),
  };
  const model = fine.model as Model;
  const laidOut = layOut(coarseSpace, lowers ? model : coarserModel(refined, model), fine.prefix);
  const coarse = fine.levels.length > 0 ? withLevels(laidOut, sameLevels(fine, coarseSpace)) : laidOut;
  const held = view.held && new Float64Array(coarse.kind.parts * coarse.size);
  if (held) coarse.constraints.hold(TIMELESS, held);
  const formulation = new Formulation(coarse, { ...view, held, extraLoad: undefined });
  return {
    problem: withCoarsening(
      problemOf(formulation, () => traits),
      formulation,
    ),
    prolongation: interpolation(fine, coarse),
  };
}

/**
 * Gives the problem of a formulation its `coarsen`: Lagrange elements of half the degree, and from degree 1 those on the
 * mesh that its own was refined from. Each level keeps the quadrature, and is built when it is first asked for.
 */
export function withCoarsening(problem: FiniteElementProblem, formulation: Formulation): FiniteElementProblem {
  const { pressure, frames } = formulation.layout;
  if (pressure || frames || (problem.degree === 1 && !problem.mesh.coarser)) return problem;
  return Object.assign(problem, { coarsen: once(() => coarsen(problem, formulation)) });
}
