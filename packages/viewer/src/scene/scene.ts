// Fields as plain data, small enough to show: what a view draws, and a report holds.

export type Indices = Uint16Array | Uint32Array;

/** One domain, or one rank's piece of it, in lines, triangles or tetrahedra. */
export interface Patch {
  /** The domain's. */
  readonly name: string;
  readonly dimension: number;
  readonly spaceDimension: number;
  /** A node is at `origin` plus `size` times its three numbers in `points`, which keeps single precision enough. */
  readonly origin: readonly number[];
  readonly size: number;
  readonly points: Float32Array;
  /** `dimension` + 1 nodes each. */
  readonly cells: Indices;
  /** In 3D, the outer triangles. They close, and count as further cells wherever there is a value to each cell. */
  readonly surface: Indices;
  /** The subdomain of each cell, unless all are in the first. */
  readonly subdomains?: Indices;
  /** The nodes of the mesh that it was made from. */
  readonly meshNodes: number;
  readonly thinned: boolean;
}

/** The level of a quantity's greatest value. The next marks one that is not finite. */
export const TOP = 65534;

/** A scalar on a patch: a field, or a component or the magnitude of one. */
export interface Quantity {
  readonly name: string;
  readonly on: 'nodes' | 'cells';
  /** Over the mesh that the patch was made from. If no value is finite, `min` is above `max`. */
  readonly min: number;
  readonly max: number;
  /** From 0 at `min` to 65534 at `max`. Those of a curve keep their fractions. */
  readonly levels: Uint16Array | Float32Array;
}

export interface SceneFrame {
  readonly time: number;
  /** By patch. */
  readonly quantities: readonly (readonly Quantity[])[];
}

export interface Scene {
  readonly patches: readonly Patch[];
  /** In order of time. A steady result has one. */
  readonly frames: readonly SceneFrame[];
}

/** The value at a node or cell, or NaN. */
export function valueOf({ min, max, levels }: Quantity, k: number): number {
  const share = levels[k] / TOP;
  return share > 1 ? NaN : min === max ? min : (1 - share) * min + share * max;
}
