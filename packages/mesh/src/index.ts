export { box, type BoxOptions } from './build/box.js';
export { createMesh, type MeshArrays, type MeshLists } from './build/create-mesh.js';
export { submesh } from './build/submesh.js';
export { mapNodes, transform, type TransformOptions } from './build/transform.js';
export { commonRefinement, type Contact, type ContactOptions, type ContactSide } from './contact/common-refinement.js';
export { findContact, type FindContactOptions, type Touching } from './contact/find-contact.js';
export { surfaceOf, type FacetSurface, type Surface } from './contact/surface.js';
export { bounds, type Bounds } from './geometry/bounds.js';
export { cellMap, type CellMap } from './geometry/cell-map.js';
export { cellCentres } from './geometry/centres.js';
export { facetGeometry, type FacetGeometry } from './geometry/facet-geometry.js';
export { cellMeasures, measure } from './geometry/measures.js';
export { findGroups, type GroupKeys } from './groups/find.js';
export { selectCells, selectFacets } from './groups/select.js';
export { withGroup } from './groups/with-group.js';
export { checkMesh } from './inspection/check.js';
export { describeMesh, type GroupDescription, type MeshDescription } from './inspection/describe.js';
export { cellQualities } from './inspection/quality.js';
export { locator, type Location, type LocatorOptions } from './location/locator.js';
export { boxFactors, boxPiece, type BoxPieceOptions } from './pieces/box-piece.js';
export {
  isGhost,
  ownCells,
  pieceOf,
  refinePiece,
  scatterMesh,
  wholeCellCount,
  type PieceLayout,
} from './pieces/piece.js';
export { sharedCells, sharedEntries, type SharedEntries } from './pieces/shared-entries.js';
export { inEveryBody, wholeBodies, widestWholeLevel } from './pieces/whole-graph.js';
export type { Basis } from './reference/basis.js';
export { childCorners } from './reference/children.js';
export { elementType, elementTypes, type ElementType } from './reference/element-types.js';
export { gaussLegendre, gaussLobatto, type LineRule } from './reference/gauss.js';
export { quadrature, type Quadrature } from './reference/quadrature.js';
export { referenceShape, type ReferenceShape } from './reference/shapes.js';
export { refine, refineWithParents, type Refinement } from './refinement/refine.js';
export { cellGraph, cellGrower, nodeCells, type GrownCells } from './structure/adjacency.js';
export { boxPartition } from './structure/box-partition.js';
export { cellCount } from './structure/elements.js';
export { outerFacets, topology, type Topology } from './structure/topology.js';
