import type { Facets, Mesh, Model } from '@schwarzkit/core';
import { traceSpace } from '@schwarzkit/discretization';
import { commonRefinement, findContact, measure, outerFacets, surfaceOf } from '@schwarzkit/mesh';
import * as z from 'zod';
import { both, type Pair } from '../contact/tuning.js';
import { defineJoint, type JointSettings } from '../domains/joint.js';
import { facetsOn } from '../domains/touching.js';
import { refuse, requireNoCondition, requireOneField } from '../overlap/checks.js';
import { Donor, OUTSIDE } from '../overlap/donor.js';
import {
  among,
  facetsInside,
  facetsWhere,
  fillOneSpace,
  joined,
  keyOf,
  keysOf,
  onBoundary,
  turned,
} from '../overlap/geometry.js';
import { patchLink, type PatchLinkOptions } from '../overlap/patch-link.js';
import { Rim } from '../overlap/rim.js';

/** A facet at an end of the wall counts as covered from this share on. On a curved wall, the pieces do not add up exactly. */
const WHOLE = 0.98;

/** The rim of the patch, which is mesh `p`, and the wall that the two meshes share. */
function layOut(
  meshes: Pair<Mesh>,
  p: number,
  settings: JointSettings,
): Pick<PatchLinkOptions, 'walls'> & { rim: Facets } {
  const { between, gap, on } = settings;
  const [patch, global] = [`"${between[p]}"`, `"${between[1 - p]}"`];
  const shared = onBoundary(meshes, 'alongside', gap)[p];
  const rim = among(outerFacets(meshes[p]), shared, false);
  if (rim.cells.length === 0 || facetsInside(meshes[p], rim, meshes[1 - p], OUTSIDE).cells.length < rim.cells.length) {
    const hint = 'Check the positions of the meshes. Where each reaches beyond the other, use type: overlap.';
    refuse('between', `The smaller domain, ${patch}, does not lie within a part of ${global}.`, hint);
  }
  const named = facetsOn(meshes, settings);
  const wall = named[p] ?? shared;
  const found =
    among(wall, shared, false).cells.length === 0 &&
    findContact(meshes[1 - p], meshes[p], { among: [named[1 - p], wall], gap, alongside: true });
  if (found) return { rim, walls: { global: found.facets[0], patch: found.facets[1] } };
  return refuse(
    on === undefined ? 'between' : 'on',
    `${patch} does not lie along a wall of ${global}${on === undefined ? '' : ` on all of ${JSON.stringify(on)}`}.`,
    'Set gap to the distance between the two walls. For a zoom away from walls, use type: overlap.',
  );
}

/** The facets of the global wall that the patch takes over: those that it covers whole, unless there is none. */
function takenOver(global: Mesh, patch: Mesh, walls: PatchLinkOptions['walls'], gap?: number): Facets {
  const surfaces = [surfaceOf(global, walls.global), turned(surfaceOf(patch, walls.patch))] as const;
  const [{ coverage }] = commonRefinement(...surfaces, { gap, degree: 1 }).sides;
  const {
    rim,
    cellFunctions: { start, index },
  } = traceSpace(surfaces[0]);
  const atEnd = (k: number): boolean => index.subarray(start[k], start[k + 1]).some((node) => rim[node]);
  const whole = facetsWhere(walls.global, (k) => coverage[k] > WHOLE || !atEnd(k));
  return whole.cells.length > 0 ? whole : walls.global;
}

/** The facets on which a model's conditions add terms, as a given flux does. */
const withTerms = ({ boundaries }: Model): Facets =>
  joined(boundaries.filter(({ linear, bilinear }) => linear ?? bilinear).map(({ facets }) => facets));

/** A small domain laid over a large one, along a wall. It takes values on its inner edge, and returns the wall's flux. */
export const patchJoint = defineJoint({
  name: 'patch',
  contract: 1,
  description:
    "A patch laid along a wall of a global model. It takes that model's values, and gives it the wall's flux.",
  options: z.strictObject({}),
  create(_, meshes, settings) {
    const { name, gap, between } = settings;
    if (settings.transmissionChosen) {
      const message = 'A patch always takes values and returns a flux, so it has no transmission condition to choose.';
      refuse('transmission', message, 'Remove it.');
    }
    if (!fillOneSpace(meshes)) {
      const message = `"${between[0]}" and "${between[1]}" do not both fill a space of one dimension.`;
      refuse('between', message, 'A patch has the dimension of the model under it.');
    }
    const p = measure(meshes[0]) < measure(meshes[1]) ? 0 : 1;
    const { rim: inner, walls } = layOut(meshes, p, settings);
    const taken = takenOver(meshes[1 - p], meshes[p], walls, gap);
    let keeps: Uint8Array;
    let prescribed: Facets;
    let hasTerms: boolean;
    let rim: Rim;
    return {
      facets: both((s) => (s === p ? inner : taken)),
      terms(models) {
        requireOneField(models, settings);
        requireNoCondition(models[p], inner, 'Remove it: the global model gives the values there.');
        requireNoCondition(models[1 - p], taken, `Give the wall's condition to "${between[p]}" alone.`);
        const { boundaries } = models[p].model;
        const held = joined(boundaries.filter(({ dirichlet, slip }) => dirichlet ?? slip).map(({ facets }) => facets));
        prescribed = joined([inner, among(held, walls.patch, false)]);
        hasTerms = among(walls.patch, withTerms(models[p].model)).cells.length > 0;
        const own = keysOf(withTerms(models[1 - p].model));
        keeps = walls.global.sides.map((_, k) => +own.has(keyOf(walls.global, k)));
        return [undefined, undefined];
      },
      open(participants, { offers }) {
        if (hasTerms && !participants[p].model.addShare) {
          const message = `The discretization of "${between[p]}" tells its wall flux only where values are held.`;
          refuse('between', message, 'Use Lagrange elements in the patch.');
        }
        rim = new Rim(participants[p], inner, new Donor(participants[1 - p]), offers);
      },
      link: () => patchLink(rim, { name, gap, walls, keeps, prescribed }),
    };
  },
});
