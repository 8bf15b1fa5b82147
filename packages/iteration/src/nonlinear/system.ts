/** How vectors are measured. One that is not finite has no finite norm. */
export interface Metric {
  readonly norm: (x: Float64Array) => number;
  readonly dot: (x: Float64Array, y: Float64Array) => number;
}

/** Equations F(u) = 0, known by their residual and by how they solve a linearization. */
export interface NonlinearSystem {
  /** Overwrites `out` with F(u). It may throw a SolveError where F is not defined. */
  residual(u: Float64Array, out: Float64Array): void;
  /**
   * Solves J δ = −residual. J is the derivative of F at u for `newton`, and the operator with its coefficients frozen
   * at u for `picard`. Unless `fresh`, an older J will do.
   */
  correction(u: Float64Array, residual: Float64Array, method: 'newton' | 'picard', fresh: boolean): Float64Array;
  /** For vectors that are spread over several ranks. Default: the Euclidean norm and product. */
  readonly metric?: Metric;
}

export interface NonlinearOptions {
  /** `auto`, the default, is Newton's method, with Picard's for as long as that makes no progress. */
  readonly method?: 'auto' | 'newton' | 'picard';
  /** On the norm of a correction over that of u. Default: 1e-10. */
  readonly tolerance?: number;
  /** Default: 100. */
  readonly maxIterations?: number;
  /** Told the relative size of each correction. */
  readonly onIteration?: (iteration: number, correction: number) => void;
}
