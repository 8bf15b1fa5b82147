import { InputError, type Facets, type Mesh, type Selector } from '@schwarzkit/core';
import { writeCentre } from '../geometry/centres.js';
import { cellCount, positionsWhere } from '../structure/elements.js';
import { facetFinder, unpackFacets } from '../structure/facets.js';
import { outerFacets } from '../structure/topology.js';
import { findGroups, groupLabel, unionOf } from './find.js';

/** The ascending cells of some groups, or those whose centres pass a test. */
export function selectCells(mesh: Mesh, selector: Selector): Int32Array {
  if (typeof selector !== 'function') return unionOf(mesh, findGroups(mesh, selector, mesh.dimension));
  const centre = new Float64Array(3);
  return positionsWhere(cellCount(mesh), (cell) => selector(writeCentre(mesh, cell, undefined, centre)));
}

/**
 * The facets of some groups, or the outer facets whose centres pass a test, by ascending cell and side. An interior
 * facet comes once, seen from the first of its cells.
 */
export function selectFacets(mesh: Mesh, selector: Selector): Facets {
  if (typeof selector === 'function') {
    const { cells, sides } = outerFacets(mesh);
    const centre = new Float64Array(3);
    const chosen = positionsWhere(cells.length, (k) => selector(writeCentre(mesh, cells[k], sides[k], centre)));
    return { cells: chosen.map((k) => cells[k]), sides: Uint8Array.from(chosen, (k) => sides[k]) };
  }
  const groups = findGroups(mesh, selector, mesh.dimension - 1);
  const find = facetFinder(mesh);
  const numbers = groups.flatMap((group) => {
    const found = Array.from(group.members, (element) => find(element));
    const loose = found.filter((facet) => facet < 0).length;
    if (loose === 0) return found;
    throw new InputError('detached-group', {
      message: `${loose} of the ${found.length} elements of group "${groupLabel(group)}" are not sides of any cell.`,
      hint: 'In Gmsh, embed the entity in the one around it, and put every meshed region in a physical group.',
    });
  });
  return unpackFacets(numbers);
}
