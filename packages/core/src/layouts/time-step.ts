/** What a linear solver may know of the time step whose correction it solves for. The correction is to the last level. */
export interface TimeStep {
  readonly start: number;
  readonly end: number;
  /** Where the run ends, if that is known. It begins at zero. */
  readonly runEnd?: number;
  /** The order of the time scheme. */
  readonly order: number;
  /** Whether the scheme lets stiff modes alternate from step to step, as Crank-Nicolson does. */
  readonly undamped: boolean;
  /** The correction that a straight line through the last two levels predicts. The first step has none. */
  readonly predicted?: () => Float64Array;
}
