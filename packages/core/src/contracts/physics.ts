import type { Fault } from '../diagnostics/errors.js';
import type { Coefficient, CoefficientReader } from '../layouts/coefficient.js';
import type { ConservationLaw } from '../layouts/conservation-law.js';
import type { BilinearForm, LinearForm, MaybeComplex, Point, ScalarArgument, VectorArgument } from '../layouts/form.js';
import type { Facets, Mesh } from '../layouts/mesh.js';
import type { Traits } from '../layouts/operator.js';
import type { FrozenModel } from '../layouts/frozen-model.js';
import type { Plugin, Schema } from '../plugins/plugin.js';

/** Terms of a(u, v) = l(v), over cells or over facets. */
export interface Terms<Argument> {
  /** Called at each point before `form` is, to evaluate its coefficients once and not once per call. */
  readonly prepare?: (at: Point, form: 'bilinear' | 'linear') => void;
  /** How far the forms vary in space, together or each by itself. Default: by point. */
  readonly varies?: Coefficient['varies'] | Readonly<Record<'bilinear' | 'linear', Coefficient['varies']>>;
  /**
   * The coefficients that `prepare` sets, if the real bilinear form is linear in them and reads nothing else. An
   * assembler may then set them itself, to learn each one's term once and not at every point.
   */
  readonly factors?: Float64Array;
  readonly bilinear?: MaybeComplex<BilinearForm<Argument>>;
  readonly linear?: MaybeComplex<LinearForm<Argument>>;
}

/** What holds on one named part of the boundary. */
export interface BoundaryTerms<Argument> extends Terms<Argument> {
  readonly name: string;
  readonly facets: Facets;
  /** Marks an interface, through which another model supplies the flux. */
  readonly coupled?: boolean;
  /** The value held, for each component of the field. An undefined component stays free. */
  readonly dirichlet?: readonly (MaybeComplex<Coefficient> | undefined)[];
  /** Holds the normal component of a vector field at zero. */
  readonly slip?: boolean;
  /** Holds its tangential components at zero. */
  readonly grip?: boolean;
}

/**
 * A quantity computed from the solution, such as a heat flux. The bilinear form is prepared at the point beforehand.
 * The real and imaginary parts of a complex solution are evaluated one after the other.
 */
export interface DerivedField<Argument> {
  readonly name: string;
  readonly components: number;
  /** Marks a modulus, such as an equivalent stress. A fit to it is cut off at zero. */
  readonly nonnegative?: boolean;
  /** Marks a quantity that is linear in u and reads only what was prepared, so that it needs no fit where that is constant. */
  readonly linear?: boolean;
  evaluate(u: Argument, at: Point, out: Float64Array): void;
}

/** The weight of a cell's upwind terms, a time, from its size and degree and from the largest |a| and κ in it. */
export type UpwindRule = (diameter: number, degree: number, speed: number, diffusion: number) => number;

/** The term div(a u) of a scalar model c u̇ + div(a u) + … = f, for a discretization that follows the characteristics. */
export interface Advection {
  /** a and c. */
  readonly velocity: readonly Coefficient[];
  readonly capacity: Coefficient;
  /** The boundaries that the fluid passes, with the value that it brings where it enters. All others are walls. */
  readonly openings: readonly { readonly name: string; readonly facets: Facets; readonly value: Coefficient }[];
  /** The model without the term. */
  readonly without: Model;
}

/**
 * A model in weak form, m(u̇, v) + a(u, v) = l(v). It is nonlinear if a form looks at `at.state`, and the forms as they
 * stand are then Picard's linearization. What they depend on is found out, and need not be declared.
 */
export interface WeakModel<Rank, Argument> extends Terms<Argument> {
  readonly field: string;
  readonly rank: Rank;
  /** m, as the bilinear form of these terms. Without it, the model is at equilibrium at every time. */
  readonly mass?: Omit<Terms<Argument>, 'linear'>;
  /** The name of a second field p that keeps a vector field free of divergence. It adds −∫ p div v − ∫ q div u to a. */
  readonly pressure?: string;
  /** What is known by construction. A trait that is left out is read off the bilinear form. */
  readonly traits: Partial<Pick<Traits, 'symmetric' | 'definite'>>;
  readonly boundaries: readonly BoundaryTerms<Argument>[];
  readonly pointSources?: readonly {
    readonly at: readonly number[];
    readonly rate: MaybeComplex<number | Coefficient>;
  }[];
  readonly derived?: readonly DerivedField<Argument>[];
  /** The model beside the facet that `at` lies on. Without it, the coefficients are read off the forms. */
  readonly frozen?: (at: Point) => FrozenModel;
  /** A motion that costs no energy and that the boundaries leave free, if there is one. Free constants need no mention. */
  readonly freeMotion?: () => Fault | undefined;
  /** Its advection in conservation form, which the forms hold too. */
  readonly advection?: Advection;
  /** Takes the place of the forms in a model whose solutions may have shocks. */
  readonly conservation?: ConservationLaw;
  /** Asks for upwinding of a real field's term v a·∇u, in cells where it outweighs diffusion, or by a rule. */
  readonly upwind?: boolean | UpwindRule;
  /** Whether its diffusion may vanish, so that its boundary conditions must be checked against the flow. */
  readonly degenerate?: boolean;
}

export type Model = WeakModel<'scalar', ScalarArgument> | WeakModel<'vector', VectorArgument>;

export interface PhysicsContext<Boundary> {
  readonly mesh: Mesh;
  /** Takes keys as a case names them within its domain: `physics.source`, `boundaries.wall.flux`. */
  readonly coefficients: CoefficientReader;
  readonly boundaries: readonly { readonly name: string; readonly facets: Facets; readonly condition: Boundary }[];
}

export interface PhysicsPlugin<
  Options = unknown,
  Input = unknown,
  Boundary = unknown,
  BoundaryInput = unknown,
> extends Plugin<'physics', Options, Input> {
  /** The schema of one entry under `boundaries`. */
  readonly boundary: Schema<Boundary, BoundaryInput>;
  /** The plugins that a case takes for it when it names none. */
  readonly prefers?: {
    readonly discretization?: string;
    readonly integrator?: { readonly type: string; readonly options: Readonly<Record<string, unknown>> };
  };
  create(options: Options, context: PhysicsContext<Boundary>): Model;
}

export function definePhysics<Options, Input, Boundary, BoundaryInput>(
  plugin: Omit<PhysicsPlugin<Options, Input, Boundary, BoundaryInput>, 'kind'>,
): PhysicsPlugin<Options, Input, Boundary, BoundaryInput> {
  return { ...plugin, kind: 'physics' };
}
