import type { Adjacency } from './sparse.js';

export type Shape = 'point' | 'line' | 'triangle' | 'quadrilateral' | 'tetrahedron' | 'hexahedron' | 'prism';

/** Elements of one dimension. Types are numbered, and nodes ordered, as in Gmsh: corners first. */
export interface Elements {
  readonly types: Uint8Array;
  readonly nodes: Adjacency;
}

/** A set of elements of one dimension. Groups may overlap, and need not cover the mesh. */
export interface Group {
  readonly dimension: number;
  readonly tag: number;
  readonly name: string | null;
  /** Ascending positions in `mesh.elements[dimension]`. */
  readonly members: Int32Array;
}

/** Values that come with a mesh, `components` to each node or cell. NaN marks one that has none. */
export interface MeshData {
  readonly name: string;
  readonly on: 'nodes' | 'cells';
  readonly components: number;
  readonly values: Float64Array;
}

/** Plain data that never changes, so it can cross to a worker. Cells of either orientation are valid. */
export interface Mesh {
  /** That of the cells. */
  readonly dimension: number;
  /** Above `dimension` for a curve or surface that leaves its axis or plane. */
  readonly spaceDimension: number;
  /** x, y and z of each node, whatever the dimension. */
  readonly coordinates: Float64Array;
  /** By dimension. The last entry holds the cells; the others hold only what groups or the file name. */
  readonly elements: readonly Elements[];
  readonly groups: readonly Group[];
  readonly data: readonly MeshData[];
  /** The planes of a tensor grid along each axis, for a mesh that fills one, or a piece of that. */
  readonly grid?: readonly Float64Array[];
  /**
   * For each node, the node that stands for it and for all its images under translation by a period: itself if it has
   * none. Cells keep their own nodes, so geometry is unaffected.
   */
  readonly periodic?: Int32Array;
  /**
   * The mesh that this one was refined from, as it was then. Its nodes are the first of this one's, and cell c is the
   * child at `position[c]` of its cell c / 2ᵈ, rounded down.
   */
  readonly coarser?: { readonly mesh: Mesh; readonly position: Uint8Array };
  /** Present where this is one rank's piece of a mesh that no rank holds. */
  readonly piece?: Piece;
}

/**
 * What makes a mesh a piece of a whole: one rank's own cells, and layers of ghosts around them, in the whole's order.
 * It has all the whole's groups, some perhaps empty. A rank that owns nothing has one ghost, so no piece is empty.
 */
export interface Piece {
  /** Each cell's number in the whole, ascending. */
  readonly cells: Float64Array;
  /** The rank that owns each cell. It does not fall as the part rises. */
  readonly owners: Int32Array;
  /** The part, or subdomain, that each cell is in. */
  readonly parts: Int32Array;
  /** Each cell's layer: 0 for the rank's own. */
  readonly layerOf: Uint8Array;
  /**
   * The last layer, at least 2. A cell of any other has here all the cells that it shares a corner with, and so is
   * discretized as in the whole. Those of the last only complete them.
   */
  readonly layers: number;
  /** Whether it has all the whole's outer facets, on cells short of the last layer. Interfaces need that. */
  readonly skin: boolean;
  /** Where the whole goes on and the piece does not, by ascending cell and side. These are not outer facets. */
  readonly cut: Facets;
  readonly whole: {
    readonly cells: number;
    readonly parts: number;
    /** The least and greatest x, y and z. */
    readonly bounds: { readonly min: number[]; readonly max: number[] };
  };
}

/** Facets, each seen from one cell: facet i is side `sides[i]` of `cells[i]`, and its normal points out of that cell. */
export interface Facets {
  readonly cells: Int32Array;
  readonly sides: Uint8Array;
}

/** A group's name or number, several of them, or a test on an element's centre. */
export type Selector = string | number | readonly (string | number)[] | ((x: Float64Array) => boolean);
