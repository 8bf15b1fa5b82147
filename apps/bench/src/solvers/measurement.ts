/** One timed solve, as both `measure.js` and the peer's driver print it. */
export interface Measurement {
  /** Partitioning, set-up and solve, with the matrix already in memory. */
  readonly seconds: number;
  /** The part of that in which it iterates. */
  readonly solveSeconds?: number;
  readonly iterations: number;
  /** Recomputed after the clock has stopped. */
  readonly residual: number;
  readonly solutionNorm: number;
  /** The process's peak resident memory, the input matrix included. */
  readonly peakBytes?: number;
}
