import { InputError, type DiscreteProblem, type SparseMatrix } from '@schwarzkit/core';
import { submatrix, toComplex } from '@schwarzkit/linalg';
import { bounds } from '@schwarzkit/mesh';
import type { Level } from '../decomposition/decomposition.js';
import type { Distribution } from '../distributed/distribution.js';
import { concatenate, pick } from '../distributed/indices.js';
import { sliceRows } from '../distributed/rows.js';

/** Positions are matched on a grid of this many steps over the mesh: a prime, so that regular meshes miss the midpoints. */
const STEPS = 10_000_019;

/** Names each of some unknowns by its position and component. */
function placesOf(problem: DiscreteProblem, { mesh }: DiscreteProblem): (unknown: number) => string {
  const { min, max } = bounds(mesh);
  const step = Math.hypot(...max.map((x, axis) => x - min[axis])) / STEPS;
  const x = problem.positions();
  return (i) =>
    [0, 1, 2].map((a) => Math.round((x[3 * i + a] - min[a]) / step + 0.1)).join() + `:${problem.components?.[i]}`;
}

/** Collective. This rank's rows of the matrix of `thin`, whose unknowns lie where the level's `interfaces` do. */
export function rediscretizedRows(
  { matrix, discretized }: Level,
  interfaces: Int32Array,
  { communicator, first, size, total }: Distribution,
  thin: DiscreteProblem,
): SparseMatrix {
  const refuse = (message: string): never => {
    const hint = 'Its mesh needs a node on each interface node and no other free ones. Leave thinning at 1.';
    throw new InputError('coarse-mismatch', { key: 'rediscretized', message, hint });
  };
  if (!discretized) return refuse('A bare matrix has no positions to match.');
  if (thin.size !== total) refuse(`It has ${thin.size} unknowns, and the coarse-fine space ${total}.`);
  if (matrix.traits.symmetric && !thin.traits.symmetric) refuse('It is not symmetric, and the system is.');
  const { problem, unknowns } = discretized;
  const [coarsePlace, finePlace] = [placesOf(thin, problem), placesOf(problem, problem)];
  const unknownAt = new Map(Array.from({ length: total }, (_, j) => [coarsePlace(j), j]));
  const order = concatenate(Int32Array, communicator.allGather(pick(unknowns, interfaces))).map(
    (i) => unknownAt.get(finePlace(i)) ?? refuse(`It has no unknown where the interfaces have unknown ${i}.`),
  );
  const rows = sliceRows(submatrix(thin.assemble().matrix, order), first, first + size);
  return matrix.complex ? toComplex(rows) : rows;
}
