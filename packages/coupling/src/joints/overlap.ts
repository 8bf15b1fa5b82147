import type { Facets, LawContext, Mesh } from '@schwarzkit/core';
import * as z from 'zod';
import { both, type Pair } from '../contact/tuning.js';
import { defineJoint, type JointSettings } from '../domains/joint.js';
import { facetsOn } from '../domains/touching.js';
import { coupledFacets, refuse, requireNoCondition, requireOneField } from '../overlap/checks.js';
import { Donor } from '../overlap/donor.js';
import { among, fillOneSpace, rimsOf } from '../overlap/geometry.js';
import { CLASSICAL, overlapLink, zoomLink } from '../overlap/overlap-link.js';
import { Rim } from '../overlap/rim.js';

function facetsOf(meshes: Pair<Mesh>, settings: JointSettings): Pair<Facets | undefined> {
  const names = settings.between.map((name) => `"${name}"`).join(' and ');
  if (!fillOneSpace(meshes)) {
    refuse('between', `${names} do not both fill a space of one dimension.`, 'Only such meshes can overlap.');
  }
  const { rims, touch } = rimsOf(meshes, settings.gap);
  const named = facetsOn(meshes, settings);
  const facets = both((s) => among(rims[s], named[s] ?? rims[s]));
  if (facets.every(({ cells }) => cells.length === 0)) {
    const hint = touch ? 'They only touch: use type: contact.' : "Check the meshes' units and positions.";
    const which = settings.on === undefined ? '' : ` among ${JSON.stringify(settings.on)}`;
    refuse('between', `Neither of ${names} has an outer facet${which} inside the other.`, hint);
  }
  if (touch) {
    const hint = 'Let them overlap all along, or nowhere. If a thin overlap was taken for touching, set gap: 0.';
    refuse('between', `${names} overlap in one place and only touch in another.`, hint);
  }
  return both((s) => (facets[s].cells.length > 0 ? facets[s] : undefined));
}

/** Two domains that share volume. The outer facets of each that lie inside the other take their data from there. */
export const overlapJoint = defineJoint({
  name: 'overlap',
  contract: 1,
  description: "Domains that share volume, whether their meshes match or not: Schwarz's alternating method.",
  options: z.strictObject({}),
  suits: (meshes) => fillOneSpace(meshes) && rimsOf(meshes).rims.some(({ cells }) => cells.length > 0),
  create(_, meshes, settings) {
    const { name, strategy } = settings;
    const transmission = settings.transmissionChosen === false ? CLASSICAL : settings.transmission;
    const facets = facetsOf(meshes, settings);
    let contexts: Pair<LawContext>;
    let rims: Pair<Rim | undefined>;
    return {
      facets,
      terms(models) {
        requireOneField((contexts = models), settings);
        const hint = 'Remove the condition, or name with "on" the facets that the other domain is to feed.';
        facets.forEach((own, s) => own && requireNoCondition(models[s], own, hint));
        return [undefined, undefined];
      },
      open(participants, { offers }) {
        const donor = (s: number): Donor => new Donor(participants[s], facets[s], coupledFacets(contexts[s].model));
        rims = both((s) => facets[s] && new Rim(participants[s], facets[s], donor(1 - s), offers, s === 1));
      },
      link() {
        const [a, b] = rims;
        if (!a || !b) return zoomLink((a ?? b) as Rim, name);
        const others = both((s) => coupledFacets(contexts[s].model, name));
        return overlapLink([a, b], { name, transmission, strategy, others });
      },
    };
  },
});
