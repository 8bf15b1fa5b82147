import { linearPart } from '@schwarzkit/iteration';
import type { OversetHelmholtz, OversetLoad } from '@schwarzkit/overset';
import { spectralRadius } from './spectral-radius.js';

/** The solutions after each of endless parallel sweeps. */
function* iterates(problem: OversetHelmholtz, load: OversetLoad): Generator<Float64Array, never> {
  const sweep = problem.sweep(load);
  for (let data = sweep.start; ;) {
    sweep.apply(data, (data = new Float64Array(sweep.size)));
    yield problem.solution();
  }
}

/** The Euclidean distance between two fields, over the nodes. */
function distance({ set }: OversetHelmholtz, a: Float64Array, b: Float64Array): number {
  return Math.sqrt(set.nodes.reduce((sum, k) => sum + (a[k] - b[k]) ** 2, 0));
}

/** The sweeps until the update is a millionth of the first. NaN if a thousand are too few. */
export function sweepsToSettle(problem: OversetHelmholtz, load: OversetLoad & { guess: Float64Array }): number {
  const sweeps = iterates(problem, load);
  for (let count = 1, before = load.guess, first = 0; count <= 1000; count++) {
    const update = distance(problem, before, (before = sweeps.next().value));
    first ||= update;
    if (update <= 1e-6 * first) return count;
  }
  return NaN;
}

/** The spectral radius of a parallel sweep. */
export function sweepRadius(problem: OversetHelmholtz): number {
  const sweep = problem.sweep({ source: 0 });
  return spectralRadius(linearPart(sweep, sweep.start));
}
