import type { BilinearForm, Coefficient, LinearForm, MaybeComplex, Model, Terms } from '@schwarzkit/core';
import { parentFacets, pointRefiner, type RefinedMesh } from './children.js';

function byPart<T extends object>(value: MaybeComplex<T>, change: (part: T) => T): MaybeComplex<T> {
  return 're' in value ? { re: change(value.re), im: change(value.im) } : change(value);
}

/**
 * The same model on the mesh that its own was refined from. Its coefficients are sampled where the coarse cells'
 * quadrature asks for them. A boundary takes every coarse facet of which it has a piece, so a coarse function that
 * meets the Dirichlet conditions meets them on the fine mesh too.
 */
export function coarserModel(mesh: RefinedMesh, model: Model): Model {
  const fine = pointRefiner(mesh);
  const coefficient = (given: Coefficient): Coefficient => ({ ...given, value: (at) => given.value(fine(at)) });
  const terms = ({ prepare, bilinear, linear }: Terms<never>): Terms<never> => ({
    prepare: prepare && ((at, form) => prepare(fine(at), form)),
    bilinear: bilinear && byPart<BilinearForm<never>>(bilinear, (form) => (u, v, at) => form(u, v, fine(at))),
    linear: linear && byPart<LinearForm<never>>(linear, (form) => (v, at) => form(v, fine(at))),
  });
  const { frozen, mass } = model;
  return {
    ...model,
    ...terms(model),
    mass: mass && { ...mass, ...terms(mass) },
    derived: undefined,
    frozen: frozen && ((at) => frozen(fine(at))),
    boundaries: model.boundaries.map((boundary) => ({
      ...boundary,
      ...terms(boundary),
      facets: parentFacets(mesh, boundary.facets),
      dirichlet: boundary.dirichlet?.map((held) => held && byPart(held, coefficient)),
    })),
  } as Model;
}
