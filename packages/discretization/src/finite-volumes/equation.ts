import {
  frozenModel,
  InputError,
  type BilinearForm,
  type BoundaryTerms,
  type Coefficient,
  type FrozenModel,
  type LinearForm,
  type Model,
  type Point,
  type ScalarArgument,
  type Terms,
  type WeakModel,
} from '@schwarzkit/core';
import { isComplexModel } from '../problem/layout.js';
import type { VolumeGeometry } from './geometry.js';
import { JUST_INSIDE, type VolumePoint } from './volume-point.js';

/** Terms with no imaginary part. */
export interface RealTerms extends Terms<ScalarArgument> {
  readonly bilinear?: BilinearForm;
  readonly linear?: LinearForm;
}

/** c u_t − div(κ grad u) + a · grad u + η u = f in weak form. Its coefficients are read off by trying the forms. */
export type Equation = Omit<WeakModel<'scalar', ScalarArgument>, keyof RealTerms | 'mass' | 'boundaries'> &
  RealTerms & {
    readonly mass?: RealTerms;
    readonly boundaries: readonly (Omit<BoundaryTerms<ScalarArgument>, keyof RealTerms | 'dirichlet'> &
      RealTerms & { readonly dirichlet?: readonly (Coefficient | undefined)[] })[];
  };

const NONE = new Float64Array(3);

/** The function that is one. */
export const ONE: ScalarArgument = { value: 1, grad: NONE, tangentialGrad: NONE };

/** A function that vanishes here, and has this gradient. */
export const sloping = (grad: Float64Array): ScalarArgument => ({ value: 0, grad, tangentialGrad: NONE });

const AXES = [0, 1, 2].map((axis) => NONE.with(axis, 1));

function refuse(what: string): never {
  throw new InputError('discretization-mismatch', {
    key: 'discretization',
    message: `Finite volumes take the diffusion, advection and reaction of one real scalar, and this model has ${what}.`,
    hint: 'Use lagrange.',
  });
}

/** Refuses a model whose field is not one real scalar. */
export function equationOf(model: Model): Equation {
  if (model.rank !== 'scalar') refuse('a vector field');
  if (isComplexModel(model)) refuse('a complex field');
  return model as Equation;
}

/** The factor of u v, or of v, in some terms. */
export function factorOf(terms: RealTerms, form: 'bilinear' | 'linear', at: Point): number {
  terms.prepare?.(at, form);
  return (form === 'bilinear' ? terms.bilinear?.(ONE, ONE, at) : terms.linear?.(ONE, at)) ?? 0;
}

/** κn / (n · κn) on each side. Terms that two-point fluxes would pass over are refused. */
export function conormalsOf(equation: Equation, geometry: VolumeGeometry, at: VolumePoint): Float64Array {
  const { bilinear = refuse('no diffusion'), linear } = equation;
  const normal = sloping(at.normal);
  const axes = AXES.map(sloping);
  const conormals = new Float64Array(geometry.normals.length);
  for (let side = 0; 3 * side < conormals.length; side++) {
    equation.prepare?.(at.onSide(side, JUST_INSIDE), 'bilinear');
    const across = bilinear(normal, normal, at);
    for (let axis = 0; axis < 3; axis++) {
      conormals[3 * side + axis] = across > 0 ? bilinear(axes[axis], normal, at) / across : at.normal[axis];
    }
    if (bilinear(ONE, normal, at)) refuse('a term u b · grad v');
    equation.prepare?.(at, 'linear');
    if (linear?.(normal, at)) refuse('a source in grad v');
  }
  const bending = AXES.map((grad) => ({ value: 0, grad, tangentialGrad: grad }));
  for (const { name, facets, prepare, bilinear: form } of equation.boundaries) {
    if (!form || facets.cells.length === 0) continue;
    prepare?.(at.onSide(geometry.sideStart[facets.cells[0]] + facets.sides[0]), 'bilinear');
    if (bending.some((u) => form(u, u, at) || form(u, ONE, at) || form(ONE, u, at))) refuse(`derivatives on "${name}"`);
  }
  return conormals;
}

/** The equation beside a side, with `shift` times its capacity added to its reaction. */
export function frozenAt(equation: Equation, at: Point, shift: number): FrozenModel {
  const normal = sloping(at.normal);
  const whole =
    equation.frozen?.(at) ??
    frozenModel({
      capacity: factorOf(equation.mass ?? {}, 'bilinear', at),
      reaction: factorOf(equation, 'bilinear', at),
      diffusion: equation.bilinear?.(normal, normal, at),
      normalVelocity: equation.bilinear?.(normal, ONE, at),
    });
  return whole.shifted?.(shift) ?? frozenModel({ ...whole, reaction: whole.reaction + shift * whole.capacity });
}
