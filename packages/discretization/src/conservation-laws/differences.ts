import type { VolumeGeometry } from '../finite-volumes/geometry.js';
import { positiveWeights } from './cones.js';
import { depthsOf, type Faces } from './faces.js';

/** The tangent of an angle that is only rounding. */
const ORTHOGONAL = 1e-9;

/** For each side, Σ w (u − the value beyond a side of the same cell), with weights that are never negative. */
export class Differences {
  /** By side: the sum last formed, and the total of its weights. */
  readonly values: Float64Array;
  readonly totals: Float64Array;
  private readonly start: Int32Array;
  private readonly sides: Int32Array;
  private readonly weights: Float64Array;

  /** `aim` writes the vector that a side's weights are to make of the `offsets` of its cell. */
  constructor(geometry: VolumeGeometry, offsets: Float64Array, aim: (side: number, target: Float64Array) => void) {
    const { cellOf, sideStart, mesh } = geometry;
    const [sides, weights]: number[][] = [[], []];
    const [target, found] = [new Float64Array(3), new Float64Array(6)];
    this.start = new Int32Array(cellOf.length + 1);
    this.values = new Float64Array(cellOf.length);
    this.totals = this.values.map((_, side) => {
      const [first, end] = [sideStart[cellOf[side]], sideStart[cellOf[side] + 1]];
      aim(side, target);
      positiveWeights(offsets.subarray(3 * first, 3 * end), end - first, mesh.dimension, target, found);
      found.forEach((weight, k) => weight > 0 && (sides.push(first + k), weights.push(weight)));
      this.start[side + 1] = sides.length;
      return found.reduce((sum, weight) => sum + weight);
    });
    [this.sides, this.weights] = [Int32Array.from(sides), Float64Array.from(weights)];
  }

  get isEmpty(): boolean {
    return this.sides.length === 0;
  }

  /** `jumps` has, for each side, its cell's value less that beyond it. */
  update(jumps: Float64Array): void {
    const { values, start, sides, weights } = this;
    for (let side = 0, k = 0; side < values.length; side++) {
      let sum = 0;
      for (const end = start[side + 1]; k < end; k++) sum += weights[k] * jumps[sides[k]];
      values[side] = sum;
    }
  }
}

/**
 * By side: the vector from its cell's centroid to where the value beyond it stands. That is a neighbour's centroid,
 * unfolded into the cell's plane; on a wall, the cell's mirror image; and for a held value, `reach` times as far as the face.
 */
function offsetsOf(geometry: VolumeGeometry, faces: Faces, reach: number): Float64Array {
  const { cellOf, centres, centroids, normals, across, faceOf, areas } = geometry;
  const depth = depthsOf(geometry);
  const inward = (of: VolumeGeometry, side: number, axis: number): number =>
    of.centroids[3 * of.cellOf[side] + axis] - of.centres[3 * side + axis];
  const toward = (side: number, other: VolumeGeometry, far: number, axis: number): number =>
    inward(other, far, axis) -
    inward(geometry, side, axis) +
    depthsOf(other)[far] * (normals[3 * side + axis] + other.normals[3 * far + axis]);
  const mirror = (side: number, axis: number): number => 2 * depth[side] * normals[3 * side + axis];

  const offsets = normals.map((_, k) => {
    const side = Math.floor(k / 3);
    return across[side] < 0 ? mirror(side, k % 3) : toward(side, geometry, across[side], k % 3);
  });
  for (let axis = 0; axis < 3; axis++) {
    for (const { start, end } of faces.boundaries.filter(({ kind }) => kind === 'dirichlet')) {
      for (const side of faces.near.subarray(start, end)) {
        offsets[3 * side + axis] = reach * (centres[3 * side + axis] - centroids[3 * cellOf[side] + axis]);
      }
    }
    for (const { sides, otherSides, other, areas: shared } of faces.seams) {
      sides.forEach((side, k) => {
        const shift = other.geometry.centres[3 * otherSides[k] + axis] - centres[3 * side + axis];
        const offset = toward(side, other.geometry, otherSides[k], axis) + shift;
        offsets[3 * side + axis] += (shared[k] / areas[faceOf[side]]) * (offset - mirror(side, axis));
      });
    }
  }
  return offsets;
}

/** What the cells behind a side extrapolate from its cell to its centre. On a uniform line it is (uᵢ − uᵢ₋₁) / 2. */
export function extrapolations(geometry: VolumeGeometry, faces: Faces): Differences {
  const { cellOf, centres, centroids } = geometry;
  return new Differences(geometry, offsetsOf(geometry, faces, 2), (side, target) => {
    for (let axis = 0; axis < 3; axis++) target[axis] = centroids[3 * cellOf[side] + axis] - centres[3 * side + axis];
  });
}

/**
 * What the jump across a side misses of −d ∂u/∂n, where the line between the two centroids is not normal to it and d is
 * their distance along the normal. Undefined on a mesh where it misses nothing.
 */
export function skewCorrections(geometry: VolumeGeometry, faces: Faces): Differences | undefined {
  const { normals, mesh } = geometry;
  if (mesh.dimension === 1) return undefined;
  const offsets = offsetsOf(geometry, faces, 1);
  const found = new Differences(geometry, offsets, (side, target) => {
    let distance = 0;
    for (let k = 3 * side; k < 3 * side + 3; k++) distance += offsets[k] * normals[k];
    for (let axis = 0; axis < 3; axis++) target[axis] = distance * normals[3 * side + axis] - offsets[3 * side + axis];
    if (Math.hypot(target[0], target[1], target[2]) < ORTHOGONAL * distance) target.fill(0);
  });
  return found.isEmpty ? undefined : found;
}
