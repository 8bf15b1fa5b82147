import { InputError, within, type Facets, type Group, type Mesh } from '@schwarzkit/core';
import { findGroups, outerFacets, selectFacets } from '@schwarzkit/mesh';
import { facetKeys, facetsWhere } from '../problem/formulation.js';

/** The name for all that is not named. */
export const REST = '*';

/** The facets of groups, by name or number, each given under `key`. "*" takes the other outer facets, and comes last. */
export function resolveBoundaries(
  mesh: Mesh,
  names: readonly string[],
  key: (name: string) => string,
): { name: string; facets: Facets }[] {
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
        return { name, facets: selectFacets(mesh, name) };
      }),
    );
  if (!names.includes(REST)) return named;
  const taken = facetKeys(named.map(({ facets }) => facets));
  return [...named, { name: REST, facets: facetsWhere(outerFacets(mesh), (facet) => !taken.has(facet)) }];
}
