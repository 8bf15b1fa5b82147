import { isSolveError, type SparseMatrix } from '@schwarzkit/core';
import { add, type Factorization, factorize, identity, toComplex } from '@schwarzkit/linalg';
import { along } from '../../vectors.js';
import type { InterfaceSolver } from '../contract.js';
import { drivenSolver, type InterfaceSolverOptions } from '../driver.js';
import type { Point } from '../points.js';
import { probeAt } from '../probe.js';
import type { Run } from '../run.js';

/** What passes from solve to solve, besides the factors. */
interface Probed {
  readonly matrix: SparseMatrix;
  /** The key of the affine map that was probed. */
  readonly key?: string;
  /** The applications of the map that probing took. */
  readonly cost: number;
  /** The applications spent on the latest other affine map, which factors of its own would have saved. */
  readonly waste?: { readonly key: string; readonly count: number };
}

/** Added to the diagonal of a singular I − T. Refinement removes its effect if the system is consistent. */
const SHIFT = 1e-8;

/** Old factors that would need more steps than this are replaced, whatever probing costs. */
const MOST_STEPS = 40;

function factorizeComplement(T: SparseMatrix): Factorization {
  const I = T.complex ? toComplex(identity(T.rows)) : identity(T.rows);
  try {
    return factorize(add(I, T, 1, -1));
  } catch (error) {
    if (!isSolveError(error) || error.code !== 'singular') throw error;
    return factorize(add(I, T, 1 + SHIFT, -1));
  }
}

/** The steps still to go, at the rate of the last one. */
function stepsLeft(run: Run, from: Point, { defect, size }: Point): number {
  const target = Math.max(run.target(size), Number.EPSILON * size);
  return defect < from.defect ? Math.log(target / defect) / Math.log(defect / from.defect) : Infinity;
}

/**
 * Probes T₀, the derivative of the map, factorizes I − T₀ and iterates x ← x + (I − T₀)⁻¹ (S(x) − x). One step solves an
 * affine map, and further ones refine. The factors serve later maps too, until probing again is the cheaper way.
 * Probes count as iterations, but not against `maxIterations`. Its sweep is by default parallel, which keeps T sparse.
 */
export function probeAndFactorize({ sweep = 'parallel' }: InterfaceSolverOptions = {}): InterfaceSolver {
  let probed: Probed | undefined;
  let factors: Factorization | undefined;

  function keep(next: Probed | undefined): void {
    if (next?.matrix !== probed?.matrix) factors = void factors?.dispose();
    probed = next;
  }

  function probe(run: Run): Probed {
    const { map, space, best, budget } = run;
    const matrix = probeAt(map, space, best, (x) => run.sample(x));
    const next = { matrix, key: map.affine ? map.key : undefined, cost: budget - run.budget };
    run.budget = budget;
    keep(next);
    return next;
  }

  function iterate(run: Run): void {
    const { affine, key } = run.map;
    const length = run.best.x.length;
    const wasted = probed?.waste && probed.waste.key === key ? probed.waste.count : 0;
    const fits = probed && probed.matrix.rows * (probed.matrix.complex ? 2 : 1) === length && wasted <= probed.cost;
    let kept = probed && fits ? probed : probe(run);
    /** Where the factors are the derivative, if that is known. For an affine map it is then so everywhere. */
    let origin = !fits || (key !== undefined && key === kept.key && affine) ? run.best : undefined;
    let damping = 1;
    const correction = new Float64Array(length);
    while (run.active) {
      const from = run.best;
      (factors ??= factorizeComplement(kept.matrix)).apply(from.residual, correction);
      const to = run.visit(along(from.x, damping, correction));
      if (!run.active) break;
      if (affine && origin) {
        if (to.defect > 0.9 * from.defect) run.giveUp('stagnation');
      } else if (origin === run.best) {
        // Newton's own step went too far.
        if ((damping /= 2) < 1e-6) run.giveUp('stagnation');
      } else {
        damping = 1;
        if (stepsLeft(run, from, to) <= Math.min(kept.cost + 2, MOST_STEPS)) continue;
        run.checkNoise();
        if (run.active) [kept, origin] = [probe(run), run.best];
      }
    }
    if (affine && !origin && key !== undefined) {
      keep({ ...kept, waste: { key, count: wasted + run.history.length - 2 } });
    }
  }

  return drivenSolver({
    name: 'direct',
    sweep,
    advice: 'Try iqn-ils',
    iterate,
    save: () => probed,
    restore: (saved) => keep((saved ?? undefined) as Probed | undefined),
  });
}
