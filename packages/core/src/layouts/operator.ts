/** What is known of an operator by construction. False means "not known to be". */
export interface Traits {
  /** Equal to its adjoint: symmetric if real, Hermitian if complex. */
  readonly symmetric: boolean;
  /** Expected to be positive definite. Structure cannot prove it, so methods that rely on it still check. */
  readonly definite: boolean;
  /** Not one linear map, as with an inner iteration. Needs a flexible Krylov method. */
  readonly variable: boolean;
}

/** A square linear map, known by its action. On several ranks, sizes and vectors are this rank's share. */
export interface Operator {
  /** The number of unknowns. Vectors are twice as long when complex. */
  readonly size: number;
  readonly complex?: boolean;
  readonly traits?: Partial<Traits>;
  /** Overwrites y with the image of x. The two must not overlap. */
  apply(x: Float64Array, y: Float64Array): void;
  /** The conjugate transpose, where the operator can give it. */
  adjoint?(): Operator;
}

/** Memory on which the SIMD kernels work without copying. A plugin borrows its solver's, and never owns one. */
export interface Workspace {
  /** A zeroed array that stays valid until it is released or its solver is disposed of. */
  vector(length: number): Float64Array;
  release(array: ArrayBufferView): void;
}
