/** The highest degree of extrapolation. */
const DEGREE = 3;

/** The backward differences of the last solutions of a sequence, the solution itself first. Plain data. */
export type Differences = readonly Float64Array[];

const squares = (x: Float64Array): number => x.reduce((sum, value) => sum + value * value, 0);

/** The differences once one more solution is known. */
export function withSolution(differences: Differences, solution: Float64Array): Differences {
  const next = [solution];
  for (const old of differences.slice(0, DEGREE + 1)) {
    if (old.length !== solution.length) break;
    next.push(next[next.length - 1].map((value, i) => value - old[i]));
  }
  return next;
}

/**
 * The next solution by Newton's backward formula, x + ∇x + ∇²x + …, for windows that are all alike. Each difference is
 * the error that the terms before it would have made last time, so the sum stops at the smallest. Undefined where the
 * data are too rough for any slope to help.
 */
export function forecast(differences: Differences): Float64Array | undefined {
  const errors = differences.slice(1).map(squares);
  const degree = errors.indexOf(Math.min(...errors));
  if (degree < 1) return undefined;
  return differences.slice(0, degree + 1).reduce((sum, term) => sum.map((value, i) => value + term[i]));
}
