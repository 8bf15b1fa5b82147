/** Relative differences this small are rounding. */
const SMALL = 1e-9;
/** A vector is dependent on others if this is the squared sine of its angle with them. */
const DEPENDENT = 1e-5;

const gram = new Float64Array(12);
const members = new Int32Array(3);

function dotAt(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];
}

/** Least squares on `size` of the vectors, into the last column of `gram`. False if they are dependent. */
function project(vectors: Float64Array, size: number, target: Float64Array): boolean {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) gram[4 * i + j] = dotAt(vectors, members[i], vectors, members[j]);
    gram[4 * i + 3] = dotAt(vectors, members[i], target, 0);
  }
  for (let i = 0; i < size; i++) {
    const pivot = gram[5 * i];
    if (!(pivot > DEPENDENT * dotAt(vectors, members[i], vectors, members[i]))) return false;
    for (let k = 0; k < 4; k++) gram[4 * i + k] /= pivot;
    for (let j = 0; j < size; j++) {
      const factor = j === i ? 0 : gram[4 * j + i];
      for (let k = 0; k < 4; k++) gram[4 * j + k] -= factor * gram[4 * i + k];
    }
  }
  return true;
}

/**
 * Writes the weights, none negative, by which at most `dimension` of `count` vectors come nearest to a target. Of equally
 * near sets it takes that of the least total weight. A difference formed with such weights keeps a maximum principle.
 */
export function positiveWeights(
  vectors: Float64Array,
  count: number,
  dimension: number,
  target: Float64Array,
  weights: Float64Array,
): void {
  const squared = dotAt(target, 0, target, 0);
  let [nearest, lightest] = [1, 0];
  weights.fill(0);
  for (let set = 1; set < 1 << count && squared > 0; set++) {
    let size = 0;
    for (let k = 0; k < count && size <= dimension; k++)
      if (set & (1 << k) && ++size <= dimension) members[size - 1] = k;
    if (size > dimension || !project(vectors, size, target)) continue;
    let [miss, total, least] = [1, 0, Infinity];
    for (let i = 0; i < size; i++) {
      miss -= (gram[4 * i + 3] * dotAt(vectors, members[i], target, 0)) / squared;
      total += gram[4 * i + 3];
      least = Math.min(least, gram[4 * i + 3]);
    }
    const isBetter = miss < nearest - SMALL || (miss < nearest + SMALL && total < lightest * (1 - SMALL));
    if (!isBetter || least <= SMALL * total) continue;
    [nearest, lightest] = [miss, total];
    weights.fill(0);
    for (let i = 0; i < size; i++) weights[members[i]] = gram[4 * i + 3];
  }
}
