import type { Evaluation, Share } from '@schwarzkit/core';
import { addResidual } from '../problem/assembler.js';
import { facetKeys } from '../problem/facets.js';
import { Formulation, type View } from '../problem/formulation.js';
import type { Layout } from '../problem/layout.js';

/** Adds to `out` the terms of M u̇ + F that belong to some cells, or to the conditions on some facets. */
export function addShare(
  layout: Layout,
  view: Pick<View, 'moment' | 'nonlinear'>,
  { state, rate, blend, part = 'all' }: Evaluation,
  share: Share,
  out: Float64Array,
): void {
  const sides = part === 'all' || part === 'stiff';
  const add = (terms: View, factor: Float64Array, cells: Iterable<number>): void =>
    addResidual(new Formulation(layout, { ...view, ...terms, blend }), factor, out, cells);
  if ('facets' in share) {
    const { facets } = share;
    return add({ cells: 'none', sides, facets: facetKeys([facets]) }, state, new Set(facets.cells));
  }
  add({ cells: part, sides }, state, share.cells);
  if (rate && layout.model.mass) add({ cells: 'none', sides: false, shift: 1, only: 'matrix' }, rate, share.cells);
}
