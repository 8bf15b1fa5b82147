import { InputError, optionsFor, within, type Facets, type LawContext, type Model } from '@schwarzkit/core';
import type { Pair } from '../contact/tuning.js';
import type { JointSettings } from '../domains/joint.js';
import { among, joined } from './geometry.js';

export function refuse(key: string, message: string, hint: string): never {
  throw new InputError('joint-mismatch', { key, message, hint });
}

/** Refuses two models that cannot stand for one field in the volume that they share. */
export function requireOneField(sides: Pair<LawContext>, { law: { plugin, options } }: JointSettings): void {
  const law = within({ key: 'law' }, () => plugin.create(optionsFor(plugin, options), sides));
  if (!law.every(({ trace, relation, terms }) => trace === 'value' && String(relation) === '1,0,0,-1' && !terms)) {
    const message = `Domains that overlap have no contact for the law "${plugin.name}" to act on.`;
    refuse('law', message, 'Leave the law at continuity, or cut the meshes so that they only touch.');
  }
  const fluid = sides.find(({ model }) => model.pressure);
  if (!fluid) return;
  const message = `"${fluid.domain}" has a pressure, whose level the velocities from an overlap would not fix.`;
  refuse('between', message, 'Cut the meshes so that they only touch.');
}

/** Refuses a boundary condition on facets that the other domain decides. */
export function requireNoCondition({ domain, model }: LawContext, facets: Facets, hint: string): void {
  const clash = model.boundaries.find((one) => !one.coupled && among(one.facets, facets).cells.length > 0);
  if (!clash) return;
  const message = `The boundary "${clash.name}" of "${domain}" has a condition where the other domain supplies one.`;
  throw new InputError('boundary-conflict', { message, hint });
}

/** A model's facets on any interface, but for one that is named. */
export const coupledFacets = ({ boundaries }: Model, but?: string): Facets =>
  joined(boundaries.filter(({ coupled, name }) => coupled && name !== but).map(({ facets }) => facets));
