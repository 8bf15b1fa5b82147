/** Why a solve ended. Only `tolerance` is success. */
export type StopReason =
  /** The residual, recomputed from the answer, meets the tolerance. */
  | 'tolerance'
  /** The caller's own criterion ended it before the residual met the tolerance. Never thrown. */
  | 'stopped'
  | 'max-iterations'
  /** The residual stopped falling, well above what round-off explains. */
  | 'stagnation'
  /** The tolerance is below what double precision allows for this system. */
  | 'round-off'
  | 'divergence'
  /** A recurrence divided by zero. */
  | 'breakdown'
  /** A method for positive definite operators met one that is not. */
  | 'indefinite'
  | 'singular'
  | 'not-finite'
  /** A worker outgrew its memory, and was ended. */
  | 'out-of-memory'
  | 'cancelled';

/** Something decided on the caller's behalf. */
export interface Choice {
  /** The setting, by the name that would override it, such as `krylov` or `transmission.p`. */
  readonly what: string;
  readonly value: string | number;
  /** A clause that could follow "because": no capital to open it, and no full stop. */
  readonly why: string;
}

export interface SolveReport {
  readonly method: string;
  readonly converged: boolean;
  readonly reason: StopReason;
  readonly iterations: number;
  /** ‖b − A x‖₂ / ‖b‖₂, recomputed from the answer. */
  readonly residual: number;
  /** The relative residual at the start and after each iteration, as the method estimated it. */
  readonly history: readonly number[];
  readonly choices: readonly Choice[];
}

export interface Solved {
  readonly solution: Float64Array;
  readonly report: SolveReport;
}

/** News from long work. Cheap to send: the listener decides what to show. */
export interface Progress {
  readonly stage: string;
  readonly iteration?: number;
  readonly residual?: number;
  /** Set when the user must see this, however short the run. */
  readonly warning?: string;
}
