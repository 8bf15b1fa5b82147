import type { Communicator, Operator, Workspace } from '@schwarzkit/core';

export interface KrylovOptions {
  /** An approximate inverse B of A. */
  readonly preconditioner?: Operator;
  /** On ‖b − A x‖₂ / ‖b‖₂, whatever the start. Default 1e-8. */
  readonly tolerance?: number;
  /** Default 10,000. */
  readonly maxIterations?: number;
  /** The first iterate, which is left unchanged. Default zero. */
  readonly start?: Float64Array;
  /** For gmres and fgmres: iterations between restarts. Default 200, or fewer if memory is short. */
  readonly restart?: number;
  /** For gmres. On the left, the history is of ‖B (b − A x)‖₂ / ‖B b‖₂. Default right. */
  readonly side?: 'left' | 'right';
  /** For richardson: ω in x += ω B (b − A x). Default 1. */
  readonly damping?: number;
  /** For bicgstab: the shadow residual. Default the first residual. */
  readonly shadow?: Float64Array;
  /** For cg: run although the preconditioner's traits forbid it, and do not test that it is definite. */
  readonly unchecked?: boolean;
  /** With several ranks, vectors are this rank's share and the operators do their own exchange. */
  readonly communicator?: Communicator;
  /** Where the vectors live. Default: the `workspace` of A or B, or a heap for this solve. */
  readonly workspace?: Workspace;
  /** Hears each entry of the history after the first. */
  readonly onIteration?: (iteration: number, residual: number) => void;
  /**
   * A further criterion, asked after each iteration with an iterate that it must not change or keep. Once it holds on
   * every rank, the solve returns. Unless the residual also meets the tolerance, the reason is then `stopped` and
   * `converged` is false. With `tolerance: 0` it decides alone.
   */
  readonly stop?: (x: Float64Array, iteration: number) => boolean;
  /** Whether a failed solve throws a SolveError (the default) or returns its report. */
  readonly onFailure?: 'throw' | 'return';
}
