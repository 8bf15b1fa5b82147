/** Positions this close to a line of nodes, in cells, lie on it. */
export const ON_LINE = 1e-9;

/**
 * Writes the weights of Lagrange's cubic at s, on four of the whole numbers from `low` to `high`, and returns the
 * first of them. They surround s, or are shifted inward near an end and beyond it.
 */
export function cubicWeights(s: number, low: number, high: number, weights: Float64Array): number {
  const nearest = Math.round(s);
  const at = Math.abs(s - nearest) < ON_LINE ? nearest : s;
  const first = Math.max(low, Math.min(Math.floor(at) - 1, high - 3));
  const r = at - first;
  weights[0] = (-(r - 1) * (r - 2) * (r - 3)) / 6;
  weights[1] = (r * (r - 2) * (r - 3)) / 2;
  weights[2] = (-r * (r - 1) * (r - 3)) / 2;
  weights[3] = (r * (r - 1) * (r - 2)) / 6;
  return first;
}
