/** A vector that keeps less than this share of its length, once the earlier ones are taken out, adds only noise. */
const DEPENDENT = 1e-7;

function dot(a: Float64Array, i: number, j: number, length: number): number {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += a[i * length + k] * a[j * length + k];
  return sum;
}

/**
 * Returns a function that finds the d minimizing ‖Σⱼ dⱼ xⱼ − y‖₂, for up to `most` vectors xⱼ of `length` numbers.
 * It is modified Gram-Schmidt on [x | y], in storage that one call leaves to the next. A complex xⱼ counts as the two
 * real vectors xⱼ and i xⱼ. A vector that depends on the earlier ones gets the coefficient zero.
 */
export function leastSquares(
  length: number,
  most: number,
  complex: boolean,
): (X: Float64Array, rows: Int32Array, y: Float64Array, d: Float64Array) => void {
  const width = complex ? 2 : 1;
  const stride = width * most + 1;
  const Q = new Float64Array(stride * length);
  const R = new Float64Array(stride * stride);
  const floor = new Float64Array(stride);

  return (X, rows, y, d) => {
    const n = width * rows.length;
    for (let j = 0; j < rows.length; j++) {
      const from = rows[j] * length;
      const to = width * j * length;
      for (let k = 0; k < length; k++) Q[to + k] = X[from + k];
      for (let k = 0; complex && k < length; k += 2) {
        Q[to + length + k] = -X[from + k + 1];
        Q[to + length + k + 1] = X[from + k];
      }
    }
    Q.set(y, n * length);
    for (let j = 0; j < n; j++) floor[j] = DEPENDENT ** 2 * dot(Q, j, j, length);

    for (let j = 0; j < n; j++) {
      const square = dot(Q, j, j, length);
      for (let l = j + 1; l <= n; l++) {
        const share = (R[j * stride + l] = square > floor[j] ? dot(Q, j, l, length) / square : 0);
        for (let k = 0; k < length; k++) Q[l * length + k] -= share * Q[j * length + k];
      }
    }
    for (let j = n - 1; j >= 0; j--) {
      d[j] = R[j * stride + n];
      for (let l = j + 1; l < n; l++) d[j] -= R[j * stride + l] * d[l];
    }
  };
}
