import { isSolveError, type Registry } from '@schwarzkit/core';
import { singleRank } from '@schwarzkit/parallel';
import { firstCandidate } from './check.js';
import type { SolverSettings } from './settings.js';
import { subjectOf, type System } from './subject.js';

/** Beyond this many unknowns a set-up is no longer quick, and may not fit where the case is only being checked. */
const LARGEST = 200_000;

/**
 * Sets up a method on subdomains and discards it, since some refusals depend on the cut: a subdomain that floats, a
 * condition that cannot be tuned. Those are thrown. A failure that is not bad input is returned as a warning.
 */
export function rehearseSolver(settings: SolverSettings, registry: Registry, system: System): string[] {
  const { method, request } = firstCandidate({ subject: subjectOf(system), settings, registry });
  const { size, complex } = request.subject;
  if (!method.uses.includes('subdomains')) return [];
  if (size > LARGEST) return [`With ${size} unknowns, the subdomains are not tested until the run.`];
  try {
    const prepared = method.prepare(request, singleRank());
    try {
      // A zero load takes no iteration, but tests that the Krylov method suits the preconditioner.
      prepared.solve({ rhs: new Float64Array((complex ? 2 : 1) * size), krylov: request.settings.krylov });
    } finally {
      prepared.dispose();
    }
    return [];
  } catch (error) {
    if (!isSolveError(error) || error.code === 'cancelled') throw error;
    return [`The solver's set-up fails. ${error.message}`];
  }
}
