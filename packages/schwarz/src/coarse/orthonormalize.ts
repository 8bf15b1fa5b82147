/** A vector that keeps less than this share of its length adds nothing that round-off would leave intact. */
const DEPENDENT = 1e-8;

/**
 * Gram-Schmidt in place on `count` vectors of `length` numbers, stored one after another. Independent ones move to the
 * front with a mean square of one, and their number is returned. Vector j was Σᵢ factor[i · count + j] qᵢ.
 */
export function orthonormalize(vectors: Float64Array, length: number, count: number, factor: Float64Array): number {
  const meanProduct = (a: number, b: number): number => {
    let sum = 0;
    for (let k = 0; k < length; k++) sum += vectors[a * length + k] * vectors[b * length + k];
    return sum / length;
  };
  factor.fill(0, 0, count * count);
  let rank = 0;
  for (let j = 0; j < count; j++) {
    const before = meanProduct(j, j);
    for (let i = 0; i < rank; i++) {
      const along = meanProduct(i, j);
      factor[i * count + j] = along;
      for (let k = 0; k < length; k++) vectors[j * length + k] -= along * vectors[i * length + k];
    }
    const after = rank === 0 ? before : meanProduct(j, j);
    if (!(after > DEPENDENT ** 2 * before)) continue;
    const size = Math.sqrt(after);
    factor[rank * count + j] = size;
    for (let k = 0; k < length; k++) vectors[rank * length + k] = vectors[j * length + k] / size;
    rank++;
  }
  return rank;
}
