import type { Inverse, LocalSolver } from '@schwarzkit/core';
import { gaussSeidel } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import type { Level } from '../decomposition/decomposition.js';
import { lazy, pick } from '../distributed/indices.js';
import type { DistributedMatrix } from '../distributed/matrix.js';
import { commonTraits, inStep } from './block-diagonal.js';
import { defineCorrection, type Correction } from './correction.js';

function blockJacobi(matrix: DistributedMatrix, local: Inverse): Correction {
  const { communicator, ops } = matrix.context;
  const load = lazy(() => matrix.context.vector(matrix.size));
  const traits = commonTraits(matrix.context, [local]);
  return defineCorrection(matrix, {
    traits,
    apply: inStep(matrix.context, traits, (r, z) => local.apply(r, z)),
    applyAndResidual:
      local.applyAndResidual &&
      ((b, x, r) => {
        local.applyAndResidual?.(b, x, r);
        matrix.applyOuter(-1, x, r);
      }),
    improve:
      local.improve &&
      ((b, x) => {
        if (communicator.size === 1) return local.improve?.(b, x);
        ops.copy(b, load());
        matrix.applyOuter(-1, x, load());
        local.improve?.(load(), x);
      }),
    adjoint: () => blockJacobi(matrix.adjoint(), local.adjoint()),
  });
}

/**
 * Schwarz with one subdomain for each rank and no overlap, so nothing is restricted or copied.
 * With the default, one forward Gauss-Seidel sweep, it is multigrid's smoother.
 */
export function relaxation(
  { matrix, discretized }: Level,
  solver: LocalSolver = gaussSeidel({ sweeps: 'f' }),
): Correction {
  const { communicator, heap } = matrix.context;
  const block = matrix.residentInner();
  const traits = matrix.traits.definite ? matrix.traits : undefined;
  const positions = discretized && (() => pick(discretized.problem.positions(), discretized.unknowns, 3));
  return blockJacobi(
    matrix,
    collectively(communicator, () => solver.prepare(block, { workspace: heap, traits, positions })),
  );
}
