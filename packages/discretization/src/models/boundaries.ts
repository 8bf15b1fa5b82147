import { InputError, within, type Facets, type Group, type Mesh } from '@schwarzkit/core';
import { findGroups, outerFacets, selectFacets } from '@schwarzkit/mesh';
import { facetKeys, facetsWhere } from '../problem/facets.js';

/** The name for all that is not named. */
export const REST = '*';

/**
 * The facets of groups, by name or number, each given under `key`. "*" takes the other outer facets, and comes last.
 * The facets of `interfaces` are left out, except from a group that has no others.
 */
export function resolveBoundaries(
  mesh: Mesh,
  names: readonly string[],
  key: (name: string) => string,
  interfaces: readonly Facets[] = [],
): { name: string; facets: Facets }[] {
  const coupled = facetKeys(interfaces);
  const namers = new Map<Group, string>();
  const named = names
    .filter((name) => name !== REST)
    .map((name) =>
      within({ key: key(name) }, () => {
        for (const group of findGroups(mesh, name, mesh.dimension - 1)) {
          if (namers.has(group)) {
            throw new InputError('boundary-repeated', {
              message: `"${name}" and "${namers.get(group)}" are the same group.`,
              hint: 'Give its conditions in one entry.',
            });
          }
          namers.set(group, name);
        }
        const facets = selectFacets(mesh, name);
        const uncoupled = facetsWhere(facets, (facet) => !coupled.has(facet));
        return { name, facets: uncoupled.cells.length > 0 ? uncoupled : facets };
      }),
    );
  if (!names.includes(REST)) return named;
  const taken = facetKeys([...named.map(({ facets }) => facets), ...interfaces]);
  return [...named, { name: REST, facets: facetsWhere(outerFacets(mesh), (facet) => !taken.has(facet)) }];
}
