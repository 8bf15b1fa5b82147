import type { Blend, Part, Plugin } from '@schwarzkit/core';

/** `weight` times a part of F, at a time and a state that are already known. */
export interface KnownTerm {
  readonly weight: number;
  readonly part: Part;
  readonly time: number;
  readonly state: Float64Array;
}

/**
 * The one equation that every scheme, explicit or implicit, is made of:
 *
 *     M (U − base) / τ + F_implicit(time, U) + Σ known = 0.
 *
 * U is held at its boundary values at `time`. A problem may add forces of its own, such as the flux through an
 * interface, so a scheme recovers an implicit stage's slope from U, never by evaluating F again.
 */
export interface Stage {
  /** Its place among the integrator's `samples`. */
  readonly index: number;
  readonly time: number;
  /** Takes sources and boundary values as this mean, and only the operator at `time`. */
  readonly blend?: Blend;
  readonly tau: number;
  readonly base: Float64Array;
  readonly implicit: Part;
  readonly known: readonly KnownTerm[];
}

/** A system M u̇ + F(t, u) = 0, known by how it solves a stage. */
export interface Evolution {
  /** One for each number of a state that has no time derivative. A scheme passes those on from its last stage. */
  readonly algebraic?: Uint8Array;
  /** Overwrites `u`, which holds a guess, with the stage's U. */
  solve(stage: Stage, u: Float64Array): void;
  /** Overwrites the numbers that are prescribed, for a scheme whose result is not one of its stages. */
  hold?(time: number, u: Float64Array): void;
}

/** All that a scheme knows at one time. It is plain data that never changes, so to roll back is to keep the old one. */
export interface TimeLevel {
  readonly time: number;
  readonly state: Float64Array;
  /** The length of the step that led here. A next step that differs from it only by rounding is given this length. */
  readonly step?: number;
  /** The levels before, latest first, for a multistep scheme. */
  readonly earlier?: readonly TimeLevel[];
  /** An estimate of the local error of the step that led here. */
  readonly error?: Float64Array;
}

/** A stage as a quadrature point: its time as a fraction of the step, and its share in the step's result. */
export interface StageSample {
  readonly at: number;
  readonly weight: number;
}

export interface TimeIntegrator {
  readonly name: string;
  readonly order: number;
  /** Every step solves each of these stages once, in this order. The weights sum to one. */
  readonly samples: readonly StageSample[];
  /** The part of F that is taken explicitly, and the largest step times its largest real eigenvalue that is stable. */
  readonly explicit?: {
    readonly part: Part;
    readonly limit: number;
    /** Where each stage is a mean of u₀ and a forward Euler step from the stage before: the share of that step. */
    readonly shares?: readonly number[];
  };
  /** The power of the step in `TimeLevel.error`, for a scheme that estimates it. */
  readonly errorOrder?: number;
  step(problem: Evolution, from: TimeLevel, end: number): TimeLevel;
}

export interface IntegratorPlugin<Options = unknown, Input = unknown> extends Plugin<'integrator', Options, Input> {
  create(options: Options): TimeIntegrator;
}

declare module '@schwarzkit/core' {
  interface PluginKinds {
    integrator: IntegratorPlugin;
  }
}

export function defineIntegrator<Options, Input>(
  plugin: Omit<IntegratorPlugin<Options, Input>, 'kind'>,
): IntegratorPlugin<Options, Input> {
  return { ...plugin, kind: 'integrator' };
}
