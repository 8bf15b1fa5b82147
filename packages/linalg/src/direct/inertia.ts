/** The numbers of positive and negative eigenvalues. A matrix that has factors has no zero ones. */
export interface Inertia {
  readonly positive: number;
  readonly negative: number;
}

/** By Sylvester's law, the inertia of a Hermitian matrix is that of D⁻¹. */
export function inertiaOf(diagonal: Float64Array, coupling: Float64Array | undefined, complex: boolean): Inertia {
  const width = complex ? 2 : 1;
  let negative = 0;
  for (let k = 0; k < diagonal.length; k += width) {
    const cross = coupling ? coupling[k] ** 2 + (complex ? coupling[k + 1] ** 2 : 0) : 0;
    const sign = diagonal[k] < 0 ? 1 : 0;
    if (cross === 0) negative += sign;
    else {
      negative += diagonal[k] * diagonal[k + width] < cross ? 1 : 2 * sign;
      k += width;
    }
  }
  return { positive: diagonal.length / width - negative, negative };
}
