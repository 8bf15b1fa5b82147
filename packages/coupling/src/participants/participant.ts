import type { FrozenModel, SparseMatrix } from '@schwarzkit/core';
import type { TraceSpace } from '@schwarzkit/discretization';
import type { StageSample } from '@schwarzkit/time-integrators';

/** A stretch of time that is iterated as a whole. */
export interface TimeWindow {
  readonly start: number;
  readonly end: number;
  /** The longest step of a participant that has a stability limit and no step of its own. */
  readonly step?: number;
}

/** The longest step at which a scheme is stable. */
export interface StepLimit {
  readonly step: number;
  /** A clause that could follow "because". */
  readonly why: string;
}

/** When a participant takes and gives data within a window: at each sample of each step. */
export interface TimeGrid {
  /** The window's start, then the end of each step. */
  readonly steps: ArrayLike<number>;
  readonly samples: readonly StageSample[];
  /** The order in time that a transfer must keep. */
  readonly order: number;
}

/** A place where a participant meets another. Its coefficients are listed by function, then component. */
export interface Port {
  readonly space: TraceSpace;
  /** Default: 1. */
  readonly components?: number;
  /** What the trace is, such as `temperature`. Residuals of unlike quantities are scaled apart. */
  readonly quantity?: string;
  /** Whether the trace is an outward velocity, so that it and not the flux tells what crosses. */
  readonly outflow?: boolean;
  /** Of such a port: takes the nodal values of the vector to those of the trace. */
  readonly normal?: SparseMatrix;
  /** Whether the trace is the velocity of a fluid that cannot be compressed. */
  readonly incompressible?: boolean;
  /** One for each coefficient that the participant's own boundary conditions fix. */
  readonly held?: Uint8Array;
  /** The closures that it can take; `neumann` is a matrix of zeros. Default: all. */
  readonly accepts?: readonly ('dirichlet' | 'neumann' | 'matrix')[];
  /** A typical model beside the port, to tune on. `shift` times its capacity joins its reaction. */
  frozen?(shift: number): FrozenModel;
}

/**
 * What a datum g that comes in at a port means, for the trace u and the flux q there.
 * - `matrix`: q + Λ u = g. One that acts `throughout` the volume is a source, and no boundary.
 * - `dirichlet`: u = g wherever u is not held. `complete` gives q in the held coefficients too, in place.
 *   With `feedback`, a matrix on the participant's state x, it is u = g + feedback x; only models are given one.
 */
export type Closure =
  | { readonly matrix: SparseMatrix; readonly throughout?: boolean }
  | { readonly dirichlet: true; readonly complete?: (flux: Float64Array) => void; readonly feedback?: SparseMatrix };

/** What a participant gives out at a port, at one instant. */
export interface PortData {
  readonly trace: Float64Array;
  /** What enters, tested with each function: ∫ φ κ ∂u/∂n, from the discrete equations. Absent if nothing can. */
  readonly flux?: Float64Array;
}

/** Something for each port by name, and for each sample of the participant's time grid. */
export type ByPort<T> = Readonly<Record<string, readonly T[]>>;

export interface SolveRequest {
  /** Undefined for a steady solve, which has one sample. */
  readonly window?: TimeWindow;
  readonly incoming: ByPort<Float64Array>;
  /** The relative accuracy that the iteration between participants needs of this solve. */
  readonly tolerance: number;
}

/** The largest estimate of a local error in a window, and the largest value of the solution that it refers to. */
export interface LocalError {
  readonly quantity: string;
  readonly error: number;
  readonly size: number;
  /** The solution's least and greatest value, from the start of the window on. They tell an offset from a change. */
  readonly range?: readonly [number, number];
}

/**
 * A solver that takes part in a coupled problem. Every rank makes every participant, so making one should be cheap;
 * only its owner solves with it.
 */
export interface Participant {
  readonly name: string;
  readonly ports: Readonly<Record<string, Port>>;
  /** Whether what goes out is affine in what comes in. Default: false. */
  readonly linear?: boolean;
  readonly complex?: boolean;
  /** Whether its steady problem is singular when its ports give it only fluxes. */
  readonly floating?: boolean;
  /** Whether all ranks solve it together. Default: one rank owns it. */
  readonly collective?: boolean;
  /** The size of its domain, to tune on. */
  readonly diameter?: number;
  /** Its share of the work, such as its number of unknowns. Default: 1. */
  readonly cost?: number;
  /** Default: one sample, at the window's end. */
  grid?(window: TimeWindow): TimeGrid;
  /** Equal for windows in which a linear participant responds alike, so that what was learnt can be reused. */
  responseKey?(window?: TimeWindow): string | undefined;
  /** Called before the first solve, and again whenever the closure changes. */
  close(port: string, closure: Closure): void;
  /** Throws an InputError for what `solve` would refuse, short of solving. */
  check?(window?: TimeWindow): void;
  /** The limit of an explicit scheme, as far as is known by now. It does not communicate. */
  stepLimit?(): StepLimit | undefined;
  /** What goes out before anything is solved. Default: zeros. */
  initial?(): Readonly<Record<string, PortData>>;
  /** Solves from the state last committed, so each call rolls back the one before. */
  solve(request: SolveRequest): ByPort<PortData>;
  /** For step control: the last solve's error, which goes as the power `errorOrder` of the step. */
  localError?(): LocalError | undefined;
  readonly errorOrder?: number;
  /** Accepts the last solve. */
  commit?(): void;
  /**
   * The committed state, with all else that later solves depend on, as plain data. If the participant is collective so
   * is this, and unless it is `divided`, every rank is later given what its owner saved.
   */
  save?(): unknown;
  restore?(saved: unknown): void;
  /** Whether each rank holds a piece of a collective participant's state. It then saves and restores its own piece. */
  readonly divided?: boolean;
  /** Collective: restores the pieces of another number of ranks. Each rank passes some, and rank 0 the first. */
  regroup?(pieces: readonly unknown[]): void;
  dispose?(): void;
}

/** The grid of a participant that has none of its own. */
export function gridOf(participant: Participant, window: TimeWindow): TimeGrid {
  return participant.grid?.(window) ?? { steps: [window.start, window.end], samples: [{ at: 1, weight: 1 }], order: 1 };
}

export function sampleCount(grid: TimeGrid | undefined): number {
  return grid ? (grid.steps.length - 1) * grid.samples.length : 1;
}
