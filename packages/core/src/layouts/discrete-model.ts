import type { Solution } from '../contracts/discretization.js';
import type { Coefficient } from './coefficient.js';
import type { MaybeComplex } from './form.js';
import type { FrozenModel } from './frozen-model.js';
import type { Facets, Mesh } from './mesh.js';
import type { DiscreteProblem } from './problem.js';
import type { Adjacency, SparseMatrix } from './sparse.js';

/** Which terms of F to take. Diffusion and constraints are stiff; advection, reaction and sources are not. */
export type Part = 'all' | 'stiff' | 'nonstiff' | 'none';

/** A weighted mean over instants. The weights sum to one. */
export type Blend = readonly { readonly time: number; readonly weight: number }[];

/** A state at a time. */
export interface Instant {
  readonly time: number;
  readonly state: Float64Array;
}

/** Where the equations M u̇ + F(t, u) = 0 are evaluated. */
export interface Evaluation extends Instant {
  /** u̇. Without it the term M u̇ is left out. */
  readonly rate?: Float64Array;
  /** For a model of `wholeSteps`: the level that the step began at. */
  readonly from?: Instant;
  /** Default: all. */
  readonly part?: Part;
  /** Takes sources and boundary data as this mean, and only the operator at `time`. */
  readonly blend?: Blend;
}

/** Points of a mesh, each by a cell and three coordinates in that cell's reference element. */
export interface CellPoints {
  readonly cells: Int32Array;
  readonly reference: Float64Array;
}

/** Some of a model's terms: all that belongs to some cells, or the boundary conditions on some facets. */
export type Share = { readonly cells: Int32Array } | { readonly facets: Facets };

/** A connected piece of a model, on which a constant can be added to a real scalar field unless a neighbour forbids it. */
export interface OpenLevel {
  /** Whether the field is the pressure of a fluid. A load on its rows then takes volume away. */
  readonly pressure: boolean;
  readonly measure: number;
  /** The field's coefficients on the piece, ascending, and the integrals of their functions. */
  readonly coefficients: Int32Array;
  readonly integrals: Float64Array;
  contains(cell: number): boolean;
  /** What its sources and its own boundaries bring in, and the error in that which the mesh may be to blame for. */
  supply(time: number): { readonly net: number; readonly slack: number };
}

/**
 * A model that is discrete in space: M(t, u) u̇ + F(t, u) = 0 in the rows of the free coefficients, while the others
 * are held at given values. A state lists all the coefficients, two numbers to each if the model is complex.
 */
export interface DiscreteModel {
  readonly mesh: Mesh;
  /** The number of coefficients. */
  readonly size: number;
  readonly complex: boolean;
  /** The solved fields. The first is the one that has a trace on interfaces. */
  readonly fields: readonly { readonly name: string; readonly components: number }[];
  /** The degree of that trace on a facet: zero for finite volumes. */
  readonly traceDegree: number;
  /** The coefficient that each unknown of `linearize` is, ascending. */
  readonly free: Int32Array;
  /** The coefficients of each cell, in an order that the rest of the mesh does not affect. Without it, it cannot be cut. */
  readonly cellCoefficients?: Adjacency;
  /** One for each coefficient that has no time derivative, such as a pressure. Default: none. */
  readonly algebraic?: Uint8Array;
  /** Whether the equations are affine in the state. */
  readonly linear: boolean;
  /** What M and the derivative of F depend on besides the state: `t`, and other models' fields by name. */
  readonly operatorDependencies: readonly string[];
  /** Whether the steady problem is singular when only fluxes are given on the coupled boundaries. */
  readonly floating: boolean;
  /** The levels that only coupled boundaries could fix, and that conserve what crosses those. Default: none. */
  openLevels?(): readonly OpenLevel[];
  /**
   * On a piece of a mesh, both this and `floating` speak of its own cells, which the rest of the mesh may yet hold. This is set
   * where a whole mesh like it would be refused, or given zero mean.
   */
  readonly adrift?: boolean;

  /** Set where the equations are those of a whole backward Euler step. `check` refuses one that is too long. */
  readonly wholeSteps?: {
    check(start: number, end: number): void;
    /** What it keeps from one step for the next, as plain data. */
    save?(): unknown;
    restore?(saved: unknown): void;
  };

  /** Overwrites the held coefficients with their values at a time. */
  hold(time: number, state: Float64Array): void;
  /** The state that stands for fields given by name and component. A field that is left out is zero. */
  interpolate(fields: Readonly<Record<string, readonly MaybeComplex<Coefficient>[]>>, time: number): Float64Array;
  /** Overwrites `out` with M u̇ + F in every row, the held ones included. */
  residual(at: Evaluation, out: Float64Array): void;
  /** Adds a share of that residual to `out`. */
  addShare?(at: Evaluation, share: Share, out: Float64Array): void;
  /**
   * The matrix `shift` M + ∂F/∂u on the free coefficients, as a problem whose own right-hand side means nothing.
   * `picard` freezes the coefficients at the state instead of differentiating them. It keeps its own copy of `at`.
   */
  linearize(at: Evaluation, shift: number, method?: 'newton' | 'picard'): DiscreteProblem;
  /**
   * The real matrix that takes a state to the first field at some points: a row for each point and then component.
   * With `directions`, three numbers to a point, it gives the derivative along them instead.
   */
  sample(points: CellPoints, directions?: Float64Array): SparseMatrix;
  /** The model in `cell` beside its facet `side`. In a stage of a time step, `shift` times its capacity joins its reaction. */
  frozenModel(at: Instant, cell: number, side: number, shift: number): FrozenModel;
  /** The components of a solved or derived field, real parts only, for other models on this mesh to read. */
  fieldCoefficients(name: string, current: () => Instant): readonly Coefficient[] | undefined;
  /**
   * A solution for each of `fields`; the first one's picture shows them all. `load` is what the coupled boundaries
   * add to each row's right-hand side. It counts in the reactions, but is not listed in their own flows.
   */
  solutions(at: Evaluation & { readonly load?: Float64Array }): readonly Solution[];
}
