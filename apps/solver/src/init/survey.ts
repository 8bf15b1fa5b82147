// What `init` needs to know of a mesh: its regions, its boundaries, and where to drive a solution.
import { type Facets, type Group, isInputError, type Mesh } from '@schwarzkit/core';
import { bounds, cellCentres, cellCount, facetGeometry, outerFacets, selectFacets, topology } from '@schwarzkit/mesh';

/** A part of the outer boundary. One that the file lacks has the `test` that selects it. */
export interface Boundary {
  readonly key: string | number;
  readonly test?: { readonly text: string; readonly holds: (x: Float64Array) => boolean };
  readonly measure: number;
  readonly centre: readonly number[];
  /** The mean outward unit normal, weighted by measure. It is short where the boundary bends. */
  readonly normal: readonly number[];
}

const FIRST = /^(in(let|flow)|hot|heat|clamp|fix|support)/i;
const SECOND = /^(out(let|flow)|cold|cool|load|tip)/i;

/** How a case refers to a group. */
const keyOf = ({ name, tag }: Group): string | number => (name && name !== '*' ? name : tag);

/** The keys of the groups in one dimension that have elements. */
export function groupKeys(mesh: Mesh, dimension: number): (string | number)[] {
  const groups = mesh.groups.filter((group) => group.dimension === dimension && group.members.length > 0);
  return [...new Set(groups.sort((a, b) => a.tag - b.tag).map(keyOf))];
}

function boundaryOf(mesh: Mesh, key: string | number, { cells, sides }: Facets): Boundary {
  const [centre, normal] = [0, 1].map(() => new Array<number>(mesh.spaceDimension).fill(0));
  let measure = 0;
  cells.forEach((cell, k) => {
    const facet = facetGeometry(mesh, cell, sides[k]);
    measure += facet.measure;
    for (const axis of centre.keys()) {
      centre[axis] += facet.measure * facet.centre[axis];
      normal[axis] += facet.measure * facet.normal[axis];
    }
  });
  return { key, measure, centre: centre.map((x) => x / measure), normal: normal.map((n) => n / measure) };
}

/** The groups of facets that lie on the outer boundary, and the keys of those that are inside or detached. */
export function boundariesOf(mesh: Mesh): { outer: Boundary[]; others: (string | number)[] } {
  const { facetStart, neighbour } = topology(mesh);
  const outer: Boundary[] = [];
  const others = groupKeys(mesh, mesh.dimension - 1).filter((key) => {
    try {
      const facets = selectFacets(mesh, key);
      if (facets.cells.some((cell, k) => neighbour[facetStart[cell] + facets.sides[k]] >= 0)) return true;
      outer.push(boundaryOf(mesh, key, facets));
      return false;
    } catch (error) {
      if (isInputError(error)) return true;
      throw error;
    }
  });
  return { outer, others };
}

/** The outer facets at each end of the longest axis, for a mesh with too few groups of its own. */
function madeEnds(mesh: Mesh, taken: readonly (string | number)[]): Boundary[] {
  const { min, max } = bounds(mesh);
  const extents = Array.from({ length: mesh.spaceDimension }, (_, i) => max[i] - min[i]);
  const axis = extents.indexOf(Math.max(...extents));
  const { cells, sides } = outerFacets(mesh);
  const places = Float64Array.from(cells, (cell, k) => facetGeometry(mesh, cell, sides[k]).centre[axis]).sort();
  const reach = (places[places.length - 1] - places[0]) / 50;
  if (!(reach > 0)) return [];
  const digits = Math.min(17, 3 + Math.ceil(Math.log10(Math.max(-min[axis], max[axis], reach) / reach)));
  return [places[0] + reach, places[places.length - 1] - reach].map((place, end) => {
    const edge = Number(place.toPrecision(digits));
    let key = `${'xyz'[axis]}${end ? 'High' : 'Low'}`;
    while (taken.includes(key)) key += '_';
    const holds = (x: Float64Array): boolean => (end ? x[axis] > edge : x[axis] < edge);
    const text = `${'xyz'[axis]} ${end ? '>' : '<'} ${edge}`;
    return { ...boundaryOf(mesh, key, selectFacets(mesh, holds)), test: { text, holds } };
  });
}

/** Two boundaries to drive a solution between: those whose names say so, or else those farthest apart. */
export function endsOf(mesh: Mesh, outer: readonly Boundary[]): Boundary[] {
  if (outer.length < 2) return madeEnds(mesh, groupKeys(mesh, mesh.dimension - 1));
  const named = (pattern: RegExp): readonly Boundary[] => outer.filter(({ key }) => pattern.test(String(key)));
  const [firsts, seconds] = [named(FIRST), named(SECOND)];
  const distance = ([a, b]: readonly Boundary[]): number => Math.hypot(...a.centre.map((x, i) => x - b.centre[i]));
  const pairs = (firsts.length > 0 ? firsts : outer).flatMap((a) =>
    (seconds.length > 0 ? seconds : outer).filter((b) => b !== a).map((b) => [a, b]),
  );
  return pairs.reduce((best, pair) => (distance(pair) > distance(best) ? pair : best));
}

/** For each cell, the place of its region among `regions`: −1 if it has none, and −2 if several. */
export function regionOfCells(mesh: Mesh, regions: readonly (string | number)[]): Int32Array {
  const owner = new Int32Array(cellCount(mesh)).fill(-1);
  for (const group of mesh.groups.filter(({ dimension }) => dimension === mesh.dimension)) {
    const place = regions.indexOf(keyOf(group));
    for (const cell of group.members) owner[cell] = owner[cell] === -1 || owner[cell] === place ? place : -2;
  }
  return owner;
}

/** The pairs of regions that share a facet. */
export function touchingRegions(mesh: Mesh, owner: Int32Array): number[][] {
  const { facetStart, neighbour } = topology(mesh);
  const pairs = new Map<string, number[]>();
  owner.forEach((own, cell) => {
    for (let facet = facetStart[cell]; facet < facetStart[cell + 1]; facet++) {
      const other = neighbour[facet] < 0 ? own : owner[neighbour[facet]];
      if (own < other) pairs.set(`${own} ${other}`, [own, other]);
    }
  });
  return [...pairs.values()].sort(([a, b], [c, d]) => a - c || b - d);
}

/** The centre of the cell nearest to the middle of the mesh, which may itself lie in a hole. */
export function innerPoint(mesh: Mesh): number[] {
  const { min, max } = bounds(mesh);
  const centres = cellCentres(mesh);
  const axes = [0, 1, 2].slice(0, mesh.spaceDimension);
  let [nearest, least] = [0, Infinity];
  for (let k = 0; k < centres.length; k += 3) {
    const distance = axes.reduce((sum, i) => sum + (2 * centres[k + i] - min[i] - max[i]) ** 2, 0);
    if (distance < least) [nearest, least] = [k, distance];
  }
  return axes.map((i) => centres[nearest + i]);
}
