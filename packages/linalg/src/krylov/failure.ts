import type { SolveReport, StopReason } from '@schwarzkit/core';

type Failure = Exclude<StopReason, 'tolerance' | 'stopped' | 'cancelled' | 'out-of-memory'>;

const WORDS: Record<Failure, readonly [what: string, advice: string]> = {
  'max-iterations': ['reached its limit', 'Try a stronger preconditioner or a larger maxIterations.'],
  stagnation: ['stagnated', 'Try a stronger preconditioner, and check that A is linear and not singular.'],
  'round-off': ['reached the limit of double precision', 'Ask for a looser tolerance, or scale the system.'],
  divergence: ['diverged', 'Try gmres or a stronger preconditioner, and check that A is not singular.'],
  breakdown: ['broke down', 'Try gmres.'],
  indefinite: ['met an operator that is not positive definite', 'Try gmres.'],
  singular: [
    'found the system singular to working precision',
    'Check for a missing boundary condition or a singular preconditioner, and that b is in the range of A.',
  ],
  'not-finite': ['met a NaN or an infinity', 'Check what the operator and the preconditioner return.'],
};

/** Two digits, as in 3.1e-4 and 1e-8. */
export function brief(value: number): string {
  return value === 0 ? '0' : value.toExponential(1).replace('.0e', 'e').replace('e+', 'e');
}

/** What happened, when, how far from the goal, and what to try. */
export function describeFailure(title: string, report: SolveReport, tolerance: number, advice?: string): string {
  const [what, usualAdvice] = WORDS[report.reason as Failure];
  const when = `after ${report.iterations} iteration${report.iterations === 1 ? '' : 's'}`;
  const where = `at relative residual ${brief(report.residual)} (wanted ${brief(tolerance)})`;
  return `${title} ${what} ${when} ${where}. ${advice ?? usualAdvice}`;
}
