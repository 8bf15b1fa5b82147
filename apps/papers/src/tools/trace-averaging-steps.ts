import type { LocalSystem } from '@schwarzkit/core';
import { multiply, solve, submatrix } from '@schwarzkit/linalg';

/**
 * One step of Gu and Hu's Algorithm 2.1 as they state it, with nothing but the subdomains' own systems: a witness for
 * the engine's composition. It changes only the shared entries of u.
 */
export function stepAsStated(systems: readonly LocalSystem[], u: Float64Array, rho: number): Float64Array {
  const copies = new Float64Array(u.length);
  for (const { unknowns } of systems) for (const unknown of unknowns) copies[unknown]++;
  const isShared = (unknown: number): boolean => copies[unknown] > 1;

  const mismatch = new Float64Array(u.length);
  for (const { unknowns, matrix, rhs } of systems) {
    const local = Float64Array.from(unknowns, (unknown) => (isShared(unknown) ? u[unknown] : 0));
    const interior = Int32Array.from(unknowns.keys()).filter((k) => !isShared(unknowns[k]));
    const lifted = multiply(matrix, local);
    const load = Float64Array.from(interior, (k) => rhs[k] - lifted[k]);
    solve(submatrix(matrix, interior), load).solution.forEach((value, k) => (local[interior[k]] = value));
    multiply(matrix, local).forEach((flux, k) => (mismatch[unknowns[k]] += flux - rhs[k]));
  }

  const next = u.slice();
  const weight = (unknown: number): number => (isShared(unknown) ? 1 / copies[unknown] : 0);
  for (const { unknowns, matrix } of systems) {
    const load = Float64Array.from(unknowns, (unknown) => weight(unknown) * mismatch[unknown]);
    solve(matrix, load).solution.forEach((psi, k) => (next[unknowns[k]] -= rho * weight(unknowns[k]) * psi));
  }
  return next;
}
