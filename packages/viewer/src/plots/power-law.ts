/** The c and α of y ≈ c x^α, by least squares on the logarithms. Both are NaN without two different x. */
export function powerLaw(x: readonly number[], y: readonly number[]): { factor: number; exponent: number } {
  const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  // Measured from the first point, so that equal x have no spread at all.
  const [u, v] = [x.map((value) => Math.log(value / x[0])), y.map(Math.log)];
  const centre = mean(u);
  const exponent = mean(u.map((one, k) => (one - centre) * v[k])) / mean(u.map((one) => (one - centre) ** 2));
  return { factor: Math.exp(mean(v) - exponent * (centre + Math.log(x[0]))), exponent };
}
