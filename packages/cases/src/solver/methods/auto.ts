import { z } from 'zod';
import { defineMethod, type Attempt, type MethodRequest } from '../method.js';
import { nameOf, type SolverSettings } from '../settings.js';
import { separatorSize } from '../subject.js';

/** Up to this many unknowns, nothing beats a factorization by enough to matter. */
const SMALL = 10_000;
/** Separator sizes up to which a factorization takes about a second, and about ten minutes. */
const QUICK = 1000;
const FEASIBLE = 8000;
/** Iterations after which a method that still has a fallback is given up. A sound one needs far fewer. */
const PATIENCE = 300;

/** Settings that only make sense with subdomains, and so ask for a Schwarz method. */
const CUTTING = [
  'subdomains',
  'partition',
  'overlap',
  'transmission',
  'strategy',
  'local',
  'coarse',
  'correction',
] as const;
const ITERATING = ['krylov', 'restart', 'damping', 'start'] as const;

function* attempts({ subject, settings }: MethodRequest): Generator<Attempt> {
  const { size, traits, problem, complex } = subject;
  const given = (key: keyof SolverSettings): boolean => {
    const value = settings[key];
    return value !== undefined && !(typeof value === 'string' && ['auto', 'zero'].includes(nameOf(value)));
  };
  const iterative = (method: string, why: string): Attempt => ({
    settings: { maxIterations: PATIENCE, ...settings, method },
    why,
  });
  const direct = (why: string): Attempt => ({ settings: { method: 'direct', tolerance: settings.tolerance }, why });

  function schwarz(reason: string): Attempt {
    const symmetric = settings.krylov === 'cg';
    if (symmetric || (!problem && traits.definite && !given('transmission') && settings.krylov !== 'none')) {
      return iterative('as', `${reason}, and additive Schwarz keeps the system fit for CG`);
    }
    if (given('transmission') || (problem && settings.overlap !== 0)) {
      return iterative(
        'oras',
        `${reason}, and ${problem ? 'the mesh gives the coefficients for' : 'it takes'} a transmission condition`,
      );
    }
    return iterative('ras', `${reason}, and RAS needs only the matrix`);
  }

  const cutting = CUTTING.find(given);
  const iterating = ITERATING.find(given);
  if (cutting) yield schwarz(`solver.${cutting} asks for subdomains`);
  else if (!iterating && size <= SMALL) return yield direct(`${size} unknowns are few enough to factorize`);
  else if (traits.definite) {
    yield iterative('multigrid', 'the system is symmetric and looks positive definite');
  } else if (iterating) yield schwarz(`solver.${iterating} asks for an iteration`);
  else {
    // Waves and saddle points resist iteration, so they are factorized for as long as that is possible at all.
    const indefinite = traits.symmetric || complex;
    if (separatorSize(subject) <= (indefinite ? FEASIBLE / 2 : QUICK)) {
      return yield direct('the system is not positive definite, and its factors are affordable');
    }
    yield schwarz('the system is not positive definite, its factors would be large');
  }

  if (separatorSize(subject) <= FEASIBLE) return yield direct('a factorization does not depend on convergence');
  yield {
    settings: { method: 'ras', overlap: 2, tolerance: settings.tolerance, maxIterations: settings.maxIterations },
    why: 'exact solves on well-overlapped subdomains are the surest method that fits in memory',
  };
}

export const auto = defineMethod({
  name: 'auto',
  contract: 1,
  description: "Picks a method from the system's own properties, says why, and falls back if it fails.",
  options: z.strictObject({}),
  create: () => ({ attempts }),
});
