import type { Facets, Mesh } from '@schwarzkit/core';
import {
  cellCentres,
  cellMeasures,
  commonRefinement,
  facetGeometry,
  locator,
  outerFacets,
  surfaceOf,
  type Surface,
} from '@schwarzkit/mesh';
import { both, type Pair } from '../contact/tuning.js';

export const keyOf = ({ cells, sides }: Facets, k: number): number => 8 * cells[k] + sides[k];

export const keysOf = (facets: Facets): Set<number> => new Set(Array.from(facets.cells, (_, k) => keyOf(facets, k)));

export function facetsWhere(facets: Facets, test: (k: number) => boolean): Facets {
  const kept = [...facets.cells.keys()].filter(test);
  return { cells: Int32Array.from(kept, (k) => facets.cells[k]), sides: Uint8Array.from(kept, (k) => facets.sides[k]) };
}

/** The facets that are among some others, or with `wanted` false, those that are not. */
export function among(facets: Facets, others: Facets, wanted = true): Facets {
  const keys = keysOf(others);
  return facetsWhere(facets, (k) => keys.has(keyOf(facets, k)) === wanted);
}

export function joined(lists: readonly Facets[]): Facets {
  const all = {
    cells: Int32Array.from(lists.flatMap(({ cells }) => [...cells])),
    sides: Uint8Array.from(lists.flatMap(({ sides }) => [...sides])),
  };
  const seen = new Set<number>();
  return facetsWhere(all, (k) => seen.size < seen.add(keyOf(all, k)).size);
}

/** The surface facing the other way, so that it touches what runs alongside it. */
export const turned = <S extends Surface>(surface: S): S => ({ ...surface, normals: surface.normals?.map((n) => -n) });

/** The outer facets of each mesh that lie on the other's by more than a `share`: facing them, or with the same normal. */
export function onBoundary(meshes: Pair<Mesh>, how: 'facing' | 'alongside', gap?: number, share = 0.5): Pair<Facets> {
  const [a, b] = meshes.map((mesh) => surfaceOf(mesh, outerFacets(mesh)));
  const { sides } = commonRefinement(a, how === 'facing' ? b : turned(b), { gap, degree: 1 });
  return both((s) => facetsWhere(outerFacets(meshes[s]), (k) => sides[s].coverage[k] > share));
}

/** The facets of `mesh` whose centres `other` holds, to within a share of its cells. */
export function facetsInside(mesh: Mesh, facets: Facets, other: Mesh, tolerance?: number): Facets {
  const locate = locator(other, { tolerance });
  return facetsWhere(facets, (k) => !!locate(facetGeometry(mesh, facets.cells[k], facets.sides[k]).centre));
}

/** Whether two meshes both fill a space of one dimension. */
export const fillOneSpace = ([a, b]: Pair<Mesh>): boolean =>
  [a.spaceDimension, b.dimension, b.spaceDimension].every((dimension) => dimension === a.dimension);

const isEmpty = (lists: Pair<Facets>): boolean => lists.every(({ cells }) => cells.length === 0);

/** The outer facets of each mesh that lie in the other's interior, and whether the two also touch face to face. */
export function rimsOf(meshes: Pair<Mesh>, gap?: number): { rims: Pair<Facets>; touch: boolean } {
  const inside = both((s) => facetsInside(meshes[s], outerFacets(meshes[s]), meshes[1 - s]));
  if (isEmpty(inside)) return { rims: inside, touch: false };
  const [facing, alongside] = [onBoundary(meshes, 'facing', gap), onBoundary(meshes, 'alongside', gap)];
  const rims = both((s) => among(inside[s], joined([facing[s], alongside[s]]), false));
  if (!isEmpty(rims)) {
    // The centre of a facet may lie on a contact that covers little of it.
    const grazing = onBoundary(meshes, 'facing', gap, 0);
    const clear = both((s) => among(rims[s], grazing[s], false));
    if (isEmpty(clear)) return { rims: clear, touch: true };
  }
  return { rims, touch: !isEmpty(facing) };
}

/** The volume that two meshes share: that of the cells whose centres the other holds, on the mesh that has more such. */
export function sharedVolume(meshes: Pair<Mesh>): number {
  const [first, second] = both((s) => {
    const locate = locator(meshes[1 - s]);
    const centres = cellCentres(meshes[s]);
    return cellMeasures(meshes[s]).filter((_, cell) => locate(centres.subarray(3 * cell, 3 * cell + 3)));
  });
  return (first.length > second.length ? first : second).reduce((sum, volume) => sum + volume, 0);
}

/** Gives the distance from a point to some facets, or infinity where it is more than `within` times their size. */
export function distanceTo(mesh: Mesh, facets: Facets): (x: Float64Array, within?: number) => number {
  if (facets.cells.length === 0) return () => Infinity;
  const surface = surfaceOf(mesh, facets).mesh;
  const ends = surface.coordinates.filter((_, k) => k % 3 === 0);
  if (surface.dimension === 0) return ([x]) => Math.min(...ends.map((end) => Math.abs(x - end)));
  const locators: ReturnType<typeof locator>[] = [];
  return (x, within = Infinity) => {
    for (let level = 0, tolerance = 0.5; level === 0 || tolerance <= within; level++, tolerance *= 4) {
      const found = (locators[level] ??= locator(surface, { tolerance }))(x);
      if (found) return found.distance;
    }
    return Infinity;
  };
}
