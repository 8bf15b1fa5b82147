import type { Coefficient } from '../layouts/coefficient.js';
import type { DiscreteModel } from '../layouts/discrete-model.js';
import type { MaybeComplex } from '../layouts/form.js';
import type { Mesh, MeshData } from '../layouts/mesh.js';
import type { DiscreteProblem } from '../layouts/problem.js';
import type { Plugin } from '../plugins/plugin.js';
import type { Model } from './physics.js';

/** One number for a real scalar field; otherwise a list of the components, or of the real and imaginary parts. */
export type FieldValue = number | number[];

/** A solved or derived field. */
export interface Field {
  readonly name: string;
  /** The value at a point, or undefined outside the mesh. */
  at(x: ArrayLike<number>): FieldValue | undefined;
  /** `min` and `max` are over nodal values: of the modulus, for vector and complex fields. */
  statistics(): { min: number; max: number; integral: FieldValue; l2Norm: number };
  /** Those two alone, where that is quicker. */
  range?(): { min: number; max: number };
}

/**
 * A problem's answer, with its Dirichlet values back in place. On a piece of a mesh, the statistics, errors and flows are
 * those of its own cells, so that the pieces' figures add up to the whole's.
 */
export interface Solution {
  readonly field: Field;
  readonly derived: readonly Field[];
  /** Absolute errors against an exact solution, given by component. `h1Error` is in the full norm. */
  errors(exact: readonly MaybeComplex<Coefficient>[]): { l2Error: number; h1Error: number };
  /** What enters through each named boundary. It comes from the discrete equations, so it balances the sources. */
  flows(): Record<string, FieldValue>;
  /**
   * Every field on a mesh of order one or two that holds all the nodal values, for a viewer.
   * `parents` gives, for each of its cells, the cell of the problem's mesh that it lies in.
   */
  picture(): { mesh: Mesh; data: MeshData[]; parents: Int32Array };
}

export interface SolvableProblem extends DiscreteProblem {
  /** On a piece: set unless the piece alone fixes every level and rigid motion. The rest of the mesh may yet do so. */
  readonly floating?: boolean;
  /** Reads the solved free unknowns as fields. */
  solution(unknowns: Float64Array): Solution;
}

export interface Discretization {
  /** Set if `discretize` takes a piece of a mesh: it leaves to the caller what only the whole can tell. */
  readonly takesPieces?: boolean;
  /** The problem of a steady linear model that is coupled to nothing. */
  discretize(mesh: Mesh, model: Model): SolvableProblem;
  /** The discrete equations of any model. Only a `steady` one with no coupled boundary must fix its own level. */
  discretizeModel?(
    mesh: Mesh,
    model: Model,
    options: { readonly steady: boolean; readonly runEnd?: number },
  ): DiscreteModel;
}

export interface DiscretizationPlugin<Options = unknown, Input = unknown> extends Plugin<
  'discretization',
  Options,
  Input
> {
  create(options: Options): Discretization;
}

export function defineDiscretization<Options, Input>(
  plugin: Omit<DiscretizationPlugin<Options, Input>, 'kind'>,
): DiscretizationPlugin<Options, Input> {
  return { ...plugin, kind: 'discretization' };
}
