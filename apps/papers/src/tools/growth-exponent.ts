/** The least-squares α in y ≈ c x^α. */
export function growthExponent(x: readonly number[], y: readonly number[]): number {
  const mean = x.reduce((sum, value) => sum + Math.log(value), 0) / x.length;
  const centred = x.map((value) => Math.log(value) - mean);
  return centred.reduce((sum, c, i) => sum + c * Math.log(y[i]), 0) / centred.reduce((sum, c) => sum + c * c, 0);
}
