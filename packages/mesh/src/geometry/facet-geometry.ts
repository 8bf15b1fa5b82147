import type { Mesh } from '@schwarzkit/core';
import { requireIndex } from '../arguments.js';
import { perType } from '../reference/element-types.js';
import { frameOf, fromFrame, referenceShape } from '../reference/shapes.js';
import { perMesh } from '../structure/cache.js';
import { cellMap } from './cell-map.js';
import { writeCentre } from './centres.js';
import { integrateAdaptively, type Integrand } from './integrate.js';
import { roundingNoise } from './measures.js';

/** One side of a cell. */
export interface FacetGeometry {
  readonly centre: Float64Array;
  /** The unit normal at the centre, out of the cell. On a curve or surface it is tangent to the cell. */
  readonly normal: Float64Array;
  readonly measure: number;
}

const sharedMap = perMesh((mesh) => cellMap(mesh));
const facetFrames = perType(({ reference }) =>
  reference.facets.map(({ corners }) => frameOf(reference.corners, corners)),
);

/** The centre, outward normal and measure of one side of a cell, of either orientation. */
export function facetGeometry(mesh: Mesh, cell: number, side: number): FacetGeometry {
  const map = sharedMap(mesh).setCell(cell);
  const { code, reference } = map.type;
  requireIndex('side', side, reference.facets.length);
  const { shape } = reference.facets[side];
  const frame = facetFrames(code)[side];
  const normal = new Float64Array(3);
  const xi = new Float64Array(3);
  const density: Integrand = (local, offset) => map.at(fromFrame(frame, local, offset, xi)).facetNormal(side, normal);
  const facet = referenceShape(shape);
  const atCentre = density(facet.centre, 0);
  const geometry = {
    centre: writeCentre(mesh, cell, side, new Float64Array(3)),
    normal: normal.slice(),
    measure: atCentre * facet.measure,
  };
  if (map.affine || facet.dimension === 0) return geometry;
  return { ...geometry, measure: integrateAdaptively(shape, density, roundingNoise(map, facet.dimension)) };
}
