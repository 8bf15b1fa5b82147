import { InputError, within, type Facets, type Mesh, type Selector } from '@schwarzkit/core';
import {
  cellCentres,
  cellMeasures,
  facetGeometry,
  locator,
  outerFacets,
  selectFacets,
  surfaceOf,
  topology,
  type FacetSurface,
} from '@schwarzkit/mesh';

/** Where a branch meets a body: one end of the first, and some facets of the second. */
export interface Meeting {
  readonly end: Facets;
  readonly port: Facets;
  /** The port's length or area. */
  readonly measure: number;
}

export interface MeetingOptions {
  readonly names: { readonly branch: string; readonly body: string };
  readonly on?: Selector;
  readonly end?: Selector;
  readonly gap?: number;
}

/** Facets whose normals differ by less than this are flat together. */
const FLAT = 1e-3;
/** Without a gap, an end touches a facet within this share of the facet's size. */
const TOUCHING = 1e-3;
/** An end meets a port that is found from the geometry within this share of its radius from its middle. */
const CENTRED = 0.5;

const distance = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
const describe = (x: Float64Array): string => `(${Array.from(x, (value) => Number(value.toPrecision(6))).join(', ')})`;

function some({ cells, sides }: Facets, chosen: readonly number[]): Facets {
  return { cells: Int32Array.from(chosen, (k) => cells[k]), sides: Uint8Array.from(chosen, (k) => sides[k]) };
}

/** The connected facets around one that have its normal. */
function flatPiece(surface: FacetSurface, seed: number): Facets {
  const { facetStart, neighbour } = topology(surface.mesh);
  const normalOf = (facet: number): Float64Array =>
    surface.normalsAt({ cells: Int32Array.of(facet), reference: new Float64Array(3).fill(1 / 3) });
  const normal = normalOf(seed);
  const piece = new Set([seed]);
  for (const facet of piece) {
    for (const next of neighbour.subarray(facetStart[facet], facetStart[facet + 1])) {
      if (next >= 0 && !piece.has(next) && distance(normalOf(next), normal) < FLAT) piece.add(next);
    }
  }
  return some(
    surface.facets,
    [...piece].sort((a, b) => a - b),
  );
}

/** A port's measure, its middle, and how far its nodes reach from there. */
function extentOf(body: Mesh, port: Facets): { measure: number; middle: Float64Array; radius: number } {
  const { mesh } = surfaceOf(body, port);
  const [measures, centres] = [cellMeasures(mesh), cellCentres(mesh)];
  const measure = measures.reduce((a, b) => a + b);
  const middle = new Float64Array(3);
  centres.forEach((x, k) => (middle[k % 3] += (x * measures[Math.floor(k / 3)]) / measure));
  let radius = 0;
  for (let k = 0; k < mesh.coordinates.length; k += 3) {
    radius = Math.max(radius, distance(mesh.coordinates.subarray(k), middle));
  }
  return { measure, middle, radius };
}

/** The outer facets that a group names. */
function outerGroup(mesh: Mesh, selector: Selector, key: string): Facets {
  const facets = within({ key }, () => selectFacets(mesh, selector));
  const { facetStart, neighbour } = topology(mesh);
  if (facets.cells.length > 0 && facets.cells.every((cell, k) => neighbour[facetStart[cell] + facets.sides[k]] < 0)) {
    return facets;
  }
  throw new InputError('no-contact', { key, message: 'It must name some of the outer boundary, and nothing inside.' });
}

/** Finds the one end of a branch that touches a body, and the flat piece of boundary there. Either may be named instead. */
export function findMeeting(branch: Mesh, body: Mesh, { names, on, end, gap }: MeetingOptions): Meeting {
  const ends = end === undefined ? outerFacets(branch) : outerGroup(branch, end, 'end');
  const boundary = surfaceOf(body, on === undefined ? outerFacets(body) : outerGroup(body, on, 'on'));
  const positions = Array.from(ends.cells, (cell, k) => facetGeometry(branch, cell, ends.sides[k]).centre);
  if (on !== undefined && end !== undefined && positions.length === 1) {
    return { end: ends, port: boundary.facets, measure: extentOf(body, boundary.facets).measure };
  }

  const smallest = cellMeasures(boundary.mesh).reduce((a, b) => Math.min(a, b)) ** (1 / boundary.mesh.dimension);
  const locate = locator(boundary.mesh, { tolerance: gap === undefined ? TOUCHING : TOUCHING + (2 * gap) / smallest });
  const touching = positions.flatMap((x, k) => {
    const found = locate(x);
    return found && found.distance <= Math.max(gap ?? Infinity, TOUCHING * smallest) ? [{ k, facet: found.cell }] : [];
  });
  const target = on === undefined ? `the boundary of "${names.body}"` : `${JSON.stringify(on)} of "${names.body}"`;
  if (touching.length !== 1) {
    const places = touching.length > 0 ? touching.map(({ k }) => positions[k]) : positions.slice(0, 4);
    const listed = places.map(describe).join(', ');
    throw new InputError('no-contact', {
      key: 'between',
      ...(touching.length > 0
        ? {
            message: `${touching.length} ends of "${names.branch}" touch ${target}: ${listed}.`,
            hint: 'Give each an interface of its own, with a name, and say which by end or on.',
          }
        : {
            message: `No end of "${names.branch}" touches ${target}${listed && `: there are ends at ${listed}`}.`,
            hint: 'Move the branch or set gap. Or name the port by on and the end by end: they then need not touch.',
          }),
    });
  }

  const [{ k, facet }] = touching;
  const port = on === undefined ? flatPiece(boundary, facet) : boundary.facets;
  const { measure, middle, radius } = extentOf(body, port);
  if (on !== undefined || distance(positions[k], middle) <= CENTRED * radius + (gap ?? 0)) {
    return { end: some(ends, [k]), port, measure };
  }
  throw new InputError('no-contact', {
    key: 'between',
    message: `"${names.branch}" ends at ${describe(positions[k])}, far from the middle ${describe(middle)} of the flat piece of "${names.body}" there, so its port is unclear.`,
    hint: 'Name the port by on.',
  });
}
