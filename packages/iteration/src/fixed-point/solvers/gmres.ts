import { demand } from '../../stopping.js';
import { along, minus, over } from '../../vectors.js';
import type { InterfaceSolver } from '../contract.js';
import { drivenSolver, type InterfaceSolverOptions } from '../driver.js';
import { relativeResidual } from '../points.js';
import type { Run } from '../run.js';
import { SecantBasis } from '../secants.js';

export interface InterfaceGmresOptions extends InterfaceSolverOptions {
  /** The most directions to keep. Default: 200. */
  readonly restart?: number;
}

/** A product with less than this fraction outside the basis, or this short, is rounding. */
const NEGLIGIBLE = 1e-14;

/** A cycle whose answer is this much smaller than the data it began with has its residual taken twice. */
const SHRUNK = 10;

/** Minimizes the residual over a Krylov space from the best point, and gives the minimizer. */
function cycle(run: Run, restart: number): Float64Array {
  const { space, best: base } = run;
  const basis = new SecantBasis(space);
  const [x, residual] = [base.x.slice(), base.residual.slice()];
  let { defect, size } = base;
  let direction = over(residual, defect);
  // The last application that is allowed goes to the true residual.
  for (let k = 0; k < restart && run.budget > 1; k++) {
    const before = defect;
    run.sample(along(base.x, base.size, direction), (image) => {
      const change = minus(over(minus(image, base.image), base.size), direction);
      const gain = space.norm(change);
      if (Number.isNaN(gain)) run.outcome = 'not-finite';
      if (basis.add({ step: direction, change }, NEGLIGIBLE * Math.max(1, 1 / gain))) {
        basis.minimize(x, residual, k);
        [defect, size] = [space.norm(residual), space.norm(x) || size];
      }
      return relativeResidual({ defect, size: Math.max(size, defect) });
    });
    if (basis.secants.length === k || defect <= Math.max(run.target(size), Number.EPSILON * size)) break;
    // On a plateau the residual hardly turns, and only the newest basis vector leads somewhere new.
    direction = defect < 0.9 * before ? over(residual, defect) : basis.secants[k].change;
  }
  return x;
}

/**
 * GMRES on (I − T) x = c, for an affine map S(x) = T x + c, with products from differences of S. It is in the adaptive
 * "simpler" form (Jiránek and Rozložník, 2010), which has the iterate, and so its size, at every step.
 */
export function interfaceGmres({ restart = 200, sweep }: InterfaceGmresOptions = {}): InterfaceSolver {
  demand(Number.isInteger(restart) && restart > 0, 'restart', 'a positive whole number', restart);
  return drivenSolver({
    name: 'gmres',
    sweep,
    needsAffine: true,
    advice: 'Try a longer restart or the solver "direct"',
    iterate(run) {
      while (run.active) {
        const from = run.best;
        const x = run.budget > 1 ? cycle(run, restart) : from.image;
        if (!run.active) return;
        const { size } = run.visit(x);
        // A map that starts from its last answer keeps the rounding of the products, and these were on a larger scale.
        if (run.active && from.size > SHRUNK * size) run.visit(x.slice());
        const { defect } = run.latest;
        if (run.active && defect > 0.999 * from.defect) run.giveUp('stagnation');
        else if (run.active && defect > 0.5 * from.defect) run.checkNoise();
      }
    },
  });
}
