import { InputError, type Elements, type Facets, type Mesh, type Selector } from '@schwarzkit/core';
import { sharingCache } from '../structure/cache.js';
import { joinElements } from '../structure/elements.js';
import { facetFinder, facetsAsElements, SIDE_RADIX, unpackFacets } from '../structure/facets.js';
import { selectCells, selectFacets } from './select.js';

/** The elements that lie on these facets, adding those that the mesh lacks. */
function facetMembers(mesh: Mesh, { cells, sides }: Facets): { members: Int32Array; elements: readonly Elements[] } {
  const existing = mesh.elements[mesh.dimension - 1];
  const missing = new Set(Array.from(cells, (cell, k) => SIDE_RADIX * cell + sides[k]));
  const find = facetFinder(mesh);
  const members: number[] = [];
  for (let element = 0; element < existing.types.length; element++) {
    if (missing.delete(find(element))) members.push(element);
  }
  for (let k = 0; k < missing.size; k++) members.push(existing.types.length + k);
  const added = facetsAsElements(mesh.elements[mesh.dimension], unpackFacets([...missing]));
  return {
    members: Int32Array.from(members),
    elements: mesh.elements.with(mesh.dimension - 1, joinElements(existing, added)),
  };
}

/**
 * The mesh with one more group, of cells or of facets, numbered after all the others. A test sees only outer facets.
 * Only on a piece may the group be empty.
 */
export function withGroup(
  mesh: Mesh,
  name: string,
  of: { readonly cells: Selector } | { readonly facets: Selector },
): Mesh {
  if ('cells' in of === 'facets' in of) {
    throw new InputError('bad-argument', { message: `Group "${name}" needs either "cells" or "facets".` });
  }
  const dimension = 'cells' in of ? mesh.dimension : mesh.dimension - 1;
  if (mesh.groups.some((group) => group.name === name && group.dimension === dimension)) {
    throw new InputError('duplicate-group', {
      message: `The mesh already has a group "${name}" of dimension ${dimension}.`,
      hint: 'Choose another name.',
    });
  }
  const { members, elements } =
    'cells' in of
      ? { members: selectCells(mesh, of.cells), elements: mesh.elements }
      : facetMembers(mesh, selectFacets(mesh, of.facets));
  if (members.length === 0 && !mesh.piece) {
    throw new InputError('empty-group', {
      message: `Group "${name}" would hold no ${'cells' in of ? 'cells' : 'facets'}.`,
      hint: 'A test is made at their centres: check the units, and allow for rounding, as in abs(x - 1) < 1e-9.',
    });
  }
  const tag = mesh.groups.reduce((most, group) => Math.max(most, group.tag), 0) + 1;
  return sharingCache(mesh, { ...mesh, elements, groups: [...mesh.groups, { dimension, tag, name, members }] });
}
