import { InputError, isInputError, within, type Facets, type Mesh } from '@schwarzkit/core';
import { bounds, findContact, selectFacets } from '@schwarzkit/mesh';
import { both, type Pair } from '../contact/tuning.js';
import { among } from '../overlap/geometry.js';
import type { JointSettings } from './joint.js';

/** The facets that `on` names on each mesh. A mesh that lacks the group has no limit, but one of them must have it. */
export function facetsOn(meshes: Pair<Mesh>, { on }: JointSettings): Pair<Facets | undefined> {
  if (on === undefined) return [undefined, undefined];
  const named = both((s) => {
    try {
      return selectFacets(meshes[s], on);
    } catch (error) {
      if (isInputError(error)) return undefined;
      throw error;
    }
  });
  if (!named[0] && !named[1]) within({ key: 'on' }, () => selectFacets(meshes[0], on));
  return named;
}

/** An interface, with its facets on each of its domains. */
interface Placed {
  readonly name: string;
  readonly sides: Pair<number>;
  readonly joint: { readonly facets: Pair<Facets | undefined> };
}

const share = (a?: Facets, b?: Facets): boolean => !!a && !!b && among(a, b).cells.length > 0;

/** Refuses an interface that joins what an earlier one does. Nothing would decide how the two share the flux. */
export function requireOnce({ sides, joint }: Placed, earlier: readonly Placed[]): void {
  const twin = earlier.find((other) =>
    sides.every((domain, s) => share(joint.facets[s], other.joint.facets[other.sides.indexOf(domain)])),
  );
  if (!twin) return;
  throw new InputError('coupling-graph', {
    key: 'between',
    message: `The interface "${twin.name}" joins these domains in the same place.`,
    hint: 'One interface acts both ways. Remove this one, or give each its own facets with on.',
  });
}

/** The facets by which two meshes touch. Meshes that do not are refused, by name. */
export function touchingFacets(meshes: Pair<Mesh>, settings: JointSettings): Pair<Facets> {
  const { between, gap, on, facets } = settings;
  if (facets) return facets;
  const [a, b] = meshes;
  const found = a.dimension === b.dimension && findContact(a, b, { among: facetsOn(meshes, settings), gap });
  if (found) return found.facets;

  const [first, second] = meshes.map((mesh) => bounds(mesh));
  const apart = Math.hypot(
    ...[0, 1, 2].map((i) => Math.max(0, first.min[i] - second.max[i], second.min[i] - first.max[i])),
  );
  const why =
    a.dimension !== b.dimension
      ? `: their dimensions are ${a.dimension} and ${b.dimension}`
      : apart > 0
        ? `: they are at least ${Number(apart.toPrecision(3))} apart`
        : on === undefined
          ? ' along any facet'
          : ` on ${JSON.stringify(on)}`;
  throw new InputError('no-contact', {
    key: 'between',
    message: `"${between[0]}" and "${between[1]}" do not touch${why}.`,
    hint: "Check the meshes' units and positions, or set gap to the distance that counts as touching.",
  });
}
