import * as z from 'zod';
import { isAdvective, isNearlyIncompressible } from '../character.js';
import { defineMethod, type Attempt, type MethodRequest, type Subject } from '../method.js';
import { nameOf, type SolverSettings } from '../settings.js';
import { isNearlyMonotone, separatorSize } from '../subject.js';

/** Up to this many unknowns, nothing beats a factorization by enough to matter. */
const SMALL = 10_000;
/** From here, classical multigrid beats the factorization of a flow even in two dimensions. */
const LARGE_FLOW = 100_000;
/** Where classical multigrid suits a flow, it takes a few dozen iterations. */
const SHORT_PATIENCE = 80;
/** Separator sizes up to which a factorization takes about a second, and about ten minutes. */
const QUICK = 1000;
const FEASIBLE = 8000;
/** Iterations after which a method that still has a fallback is given up. A sound one needs far fewer. */
const PATIENCE = 300;
/** For what is known to converge slowly: nearly incompressible solids, and flows with closed streamlines. */
const LONG_PATIENCE = 1000;
/** A solid is factorized while its separator, cubed, is below this many times its unknowns, and they are this few. */
const THIN = 1e5;
const LARGEST_SOLID = 1e6;

/** Settings that only make sense with subdomains, and so ask for a Schwarz method. */
const CUTTING = [
  'subdomains',
  'partition',
  'overlap',
  'transmission',
  'strategy',
  'local',
  'coarse',
  'levels',
  'correction',
] as const;
const ITERATING = ['krylov', 'restart', 'damping', 'start'] as const;

/** Why a factorization is the best first attempt at a system that is not small, if it is. */
function reasonToFactorize(subject: Subject): string | undefined {
  const { size, traits, problem, complex, ranks } = subject;
  if (traits.definite) {
    if (!problem?.components || size > LARGEST_SOLID) return undefined;
    const separator = separatorSize(subject);
    if (separator > FEASIBLE / 2) return undefined;
    if (separator ** 3 <= THIN * size) return 'the body is small or thin in some direction, so its factors are cheap';
    return isNearlyIncompressible(problem, ranks)
      ? 'the material is nearly incompressible, which slows iterations'
      : undefined;
  }
  // Waves and saddle points resist iteration, so they are factorized for as long as that is possible at all.
  const limit = traits.symmetric || complex ? FEASIBLE / 2 : problem && isAdvective(problem, ranks) ? 2 * QUICK : QUICK;
  if (separatorSize(subject) > limit) return undefined;
  return 'the system is not positive definite, and its factors are affordable';
}

function isGiven(settings: SolverSettings, key: keyof SolverSettings): boolean {
  const value = settings[key];
  return value !== undefined && !(typeof value === 'string' && ['auto', 'zero'].includes(value));
}

/** The overlapping method that suits the system and the settings, with the reason after `lead`. */
function schwarzAttempt({ subject: { problem, traits, ranks }, settings }: MethodRequest, lead: string): Attempt {
  const attempt = (own: SolverSettings, why: string): Attempt => ({
    settings: { ...settings, ...own, maxIterations: settings.maxIterations ?? own.maxIterations ?? PATIENCE },
    why: `${lead}, and ${why}`,
  });
  const transmitting = isGiven(settings, 'transmission');
  const open = !transmitting && !isGiven(settings, 'krylov') && !isGiven(settings, 'correction');
  if (open && problem && traits.definite && isNearlyIncompressible(problem, ranks)) {
    // The weights of a restricted method change volumes, which costs such a material more than the solve gains.
    const sweeps = { method: 'ms', krylov: 'cg', maxIterations: LONG_PATIENCE } as const;
    return attempt(sweeps, 'symmetric sweeps hold up in a nearly incompressible material');
  }
  if (settings.krylov === 'cg' || (!problem && traits.definite && !transmitting && settings.krylov !== 'none')) {
    return attempt({ method: 'as' }, 'additive Schwarz keeps the system fit for CG');
  }
  if (transmitting) return attempt({ method: 'oras' }, 'ORAS takes a transmission condition');
  if (!problem) return attempt({ method: 'ras' }, 'RAS needs only the matrix');
  if (settings.overlap === 0) return attempt({ method: 'ras' }, 'RAS needs no overlap');
  if (isAdvective(problem, ranks)) {
    return attempt({ method: 'oms', maxIterations: LONG_PATIENCE }, 'a sweep carries values further along the flow');
  }
  return attempt({ method: 'oras' }, 'the mesh gives the coefficients for a transmission condition');
}

function directAttempt({ settings: { tolerance } }: MethodRequest, why: string): Attempt {
  return { settings: { method: 'direct', tolerance }, why };
}

function firstAttempt(request: MethodRequest): Attempt {
  const { subject, settings } = request;
  const { size, traits, problem, ranks } = subject;
  const cutting = CUTTING.find((key) => isGiven(settings, key));
  if (cutting) return schwarzAttempt(request, `solver.${cutting} asks for subdomains`);
  const iterating = ITERATING.find((key) => isGiven(settings, key));
  if (!iterating) {
    const reason = size <= SMALL ? `${size} unknowns are few enough to factorize` : reasonToFactorize(subject);
    if (reason) return directAttempt(request, reason);
  }
  if (traits.definite && !(problem && isNearlyIncompressible(problem, ranks))) {
    return {
      settings: { maxIterations: PATIENCE, ...settings, method: 'multigrid' },
      why: 'the system is symmetric and looks positive definite',
    };
  }
  return schwarzAttempt(
    request,
    iterating ? `solver.${iterating} asks for an iteration` : 'the factors would be large',
  );
}

/** Classical multigrid, for a large matrix that is not symmetric but has the signs that this coarsening relies on. */
function flowAttempt({ subject, settings }: MethodRequest): Attempt | undefined {
  if (subject.traits.symmetric || subject.size < LARGE_FLOW || !isNearlyMonotone(subject)) return undefined;
  if (CUTTING.some((key) => isGiven(settings, key))) return undefined;
  const maxIterations = settings.maxIterations ?? SHORT_PATIENCE;
  return {
    settings: { ...settings, maxIterations, method: { type: 'multigrid', coarsening: 'classical' } },
    why: 'the matrix is large and has the signs of diffusion or upwind transport',
  };
}

function* attempts(request: MethodRequest): Generator<Attempt> {
  const flow = flowAttempt(request);
  if (flow) yield flow;
  const first = firstAttempt(request);
  yield first;
  if (nameOf(first.settings.method ?? 'auto') === 'direct') return;
  if (separatorSize(request.subject) <= FEASIBLE) {
    yield directAttempt(request, 'a factorization does not depend on convergence');
    return;
  }
  const { tolerance, maxIterations } = request.settings;
  yield {
    settings: { method: 'ras', overlap: 2, tolerance, maxIterations },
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
