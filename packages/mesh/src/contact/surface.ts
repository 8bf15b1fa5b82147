import type { CellPoints, Facets, Mesh } from '@schwarzkit/core';
import { cellMap } from '../geometry/cell-map.js';
import { elementType, perType } from '../reference/element-types.js';
import { frameOf, fromFrame, referenceShape } from '../reference/shapes.js';
import { facetsAsElements } from '../structure/facets.js';

/** Where a domain may touch another: points, a curve or a surface. */
export interface Surface {
  readonly mesh: Mesh;
  /** The outward unit normal at the centre of each cell. With them, only cells that face each other touch. */
  readonly normals?: Float64Array;
}

/** Facets of a mesh as a mesh of their own, whose cell i is facet i. */
export interface FacetSurface extends Surface {
  readonly facets: Facets;
  /** The same points, in the cells of the mesh that the facets belong to. */
  inCells(points: CellPoints): CellPoints;
  /** The outward unit normals at some points of the surface. */
  normalsAt(points: CellPoints): Float64Array;
}

const facetFrames = perType(({ reference }) =>
  reference.facets.map(({ corners }) => frameOf(reference.corners, corners)),
);

/** The surface that some facets make. It keeps their order of geometry, and the mesh's periodicity. */
export function surfaceOf(volume: Mesh, facets: Facets): FacetSurface {
  const { types } = volume.elements[volume.dimension];
  const cells = facetsAsElements(volume.elements[volume.dimension], facets);
  const used = Int32Array.from(new Set(cells.nodes.index)).sort();
  const renumbered = new Map(Array.from(used, (node, k) => [node, k]));
  cells.nodes.index.forEach((node, k, index) => (index[k] = renumbered.get(node) as number));
  const none = { types: new Uint8Array(0), nodes: { start: new Int32Array(1), index: new Int32Array(0) } };
  const firstImage = new Map<number, number>();
  const periodic = used.map((node, k) => {
    const original = volume.periodic?.[node] ?? node;
    if (!firstImage.has(original)) firstImage.set(original, k);
    return firstImage.get(original) as number;
  });
  const mesh: Mesh = {
    dimension: volume.dimension - 1,
    spaceDimension: 3,
    coordinates: new Float64Array(3 * used.length).map((_, k) => volume.coordinates[3 * used[(k / 3) | 0] + (k % 3)]),
    elements: [...Array.from({ length: volume.dimension - 1 }, () => none), cells],
    groups: [],
    data: [],
    ...(firstImage.size < used.length && { periodic }),
  };

  function inCells(points: CellPoints): CellPoints {
    const reference = new Float64Array(points.reference.length);
    points.cells.forEach((facet, k) => {
      const frame = facetFrames(types[facets.cells[facet]])[facets.sides[facet]];
      fromFrame(frame, points.reference, 3 * k, reference.subarray(3 * k, 3 * k + 3));
    });
    return { cells: points.cells.map((facet) => facets.cells[facet]), reference };
  }

  function normalsAt(points: CellPoints): Float64Array {
    const map = cellMap(volume);
    const { cells, reference } = inCells(points);
    const normals = new Float64Array(reference.length);
    cells.forEach((cell, k) => {
      map.setCell(cell).at(reference, 3 * k);
      map.facetNormal(facets.sides[points.cells[k]], normals.subarray(3 * k, 3 * k + 3));
    });
    return normals;
  }

  const centres = { cells: facets.cells.map((_, k) => k), reference: new Float64Array(3 * facets.cells.length) };
  cells.types.forEach((code, k) => centres.reference.set(referenceShape(elementType(code).shape).centre, 3 * k));
  // Shells and wires may meet at any angle.
  const fills = volume.dimension === volume.spaceDimension;
  return { mesh, facets, inCells, normalsAt, ...(fills && { normals: normalsAt(centres) }) };
}
