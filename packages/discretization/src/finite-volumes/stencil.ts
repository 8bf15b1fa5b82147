import type { Adjacency } from '@schwarzkit/core';
import { DisjointSets } from '../disjoint-sets.js';
import { circumcentres, depths } from './cell-points.js';
import type { VolumeGeometry } from './geometry.js';

/**
 * Where the unknowns of two-point fluxes lie. Control volumes are numbered first, then the faces between them. A control
 * volume is a cell, or several whose points coincide, as the circumcentres of a rectangle's two triangles do.
 */
export interface Stencil {
  readonly geometry: VolumeGeometry;
  readonly size: number;
  readonly volumeCount: number;
  /** By cell: its control volume, and the point at which that has its value. */
  readonly volumeOf: Int32Array;
  readonly points: Float64Array;
  /** By control volume: its measure, and the sides that enclose it. */
  readonly measures: Float64Array;
  readonly volumeSides: Adjacency;
  /** By side: its face's unknown. Inside a control volume it is the volume's own. */
  readonly unknownOf: Int32Array;
  /** By side: the positive distance d in its flux κ (u_K − u_σ) / d. */
  readonly distances: Float64Array;
  /** The mean relative error in the fluxes of a linear field: zero on an admissible mesh. */
  readonly inconsistency: number;
  /** The side that adds most to it. */
  readonly worst: number;
}

/**
 * No distance is less than this share of the centroid's from the face, and points that are closer count as one. A smaller
 * one would make links so strong that they drown the others in the residual.
 */
const LEAST = 0.02;

/** An inconsistency that only rounding causes. */
const ADMISSIBLE = 1e-9;

/** Joins cells whose points are not in order across their face. A volume's cells keep a node in common, so one layer of overlap holds it. */
function mergeCells({ mesh, across, cellOf }: VolumeGeometry, depth: Float64Array, scale: Float64Array): DisjointSets {
  const { start, index } = mesh.elements[mesh.dimension].nodes;
  const volumes = new DisjointSets(start.length - 1);
  const common = new Map<number, Int32Array>();
  const nodesOf = (cell: number): Int32Array => common.get(cell) ?? index.subarray(start[cell], start[cell + 1]);
  across.forEach((other, side) => {
    if (other < side || across[other] !== side) return;
    if (depth[side] + depth[other] > LEAST * (scale[side] + scale[other])) return;
    const [a, b] = [volumes.find(cellOf[side]), volumes.find(cellOf[other])];
    const shared = nodesOf(a).filter((node) => nodesOf(b).includes(node));
    if (shared.length === 0) return;
    volumes.join(a, b);
    common.set(Math.min(a, b), shared);
  });
  return volumes;
}

/**
 * Σ |σ| |e| / (dimension |Ω|), where e is what the vector between a face's two points misses of d κn / (n · κn).
 * The flux of a linear field u is in error by |σ| (n · κn) e · ∇u / d.
 */
function inconsistencyOf(
  { mesh, measures, cellOf, faceOf, across, normals, centres, areas }: VolumeGeometry,
  points: Float64Array,
  distances: Float64Array,
  conormals: Float64Array,
): Pick<Stencil, 'inconsistency' | 'worst'> {
  if (mesh.dimension === 1) return { inconsistency: 0, worst: 0 };
  const miss = (side: number, axis: number): number =>
    points[3 * cellOf[side] + axis] + distances[side] * conormals[3 * side + axis] - centres[3 * side + axis];
  const e = new Float64Array(3);
  let [sum, most, worst] = [0, 0, 0];
  across.forEach((other, side) => {
    // Each side's miss is split along its own normal, since the two normals are not opposite on a curved surface.
    let [own, theirs] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      own += miss(side, axis) * normals[3 * side + axis];
      if (other >= 0) theirs += miss(other, axis) * normals[3 * other + axis];
    }
    for (let axis = 0, k = 3 * side; axis < 3; axis++, k++) {
      e[axis] =
        other < 0
          ? distances[side] * (conormals[k] - normals[k])
          : miss(side, axis) - own * normals[k] - miss(other, axis) + theirs * normals[3 * other + axis];
    }
    const error = (other < 0 ? 1 : 0.5) * areas[faceOf[side]] * Math.hypot(e[0], e[1], e[2], own + theirs);
    sum += error;
    if (error > most * measures[cellOf[side]]) [most, worst] = [error / measures[cellOf[side]], side];
  });
  return { inconsistency: sum / (mesh.dimension * measures.reduce((a, b) => a + b)), worst };
}

function stencilAt(geometry: VolumeGeometry, points: Float64Array, conormals: Float64Array): Stencil {
  const { cellOf, faceOf, across, areas, centroids } = geometry;
  const depth = depths(geometry, points);
  const scale = depths(geometry, centroids).map(Math.abs);
  const volumes = mergeCells(geometry, depth, scale);
  const volumeOf = new Int32Array(geometry.measures.length);
  let size = 0;
  for (let cell = 0; cell < volumeOf.length; cell++) {
    volumeOf[cell] = volumes.find(cell) === cell ? size++ : volumeOf[volumes.find(cell)];
  }
  const volumeCount = size;
  const measures = new Float64Array(volumeCount);
  volumeOf.forEach((volume, cell) => (measures[volume] += geometry.measures[cell]));

  const numbers = new Int32Array(areas.length).fill(-1);
  const unknownOf = new Int32Array(cellOf.length);
  const distances = new Float64Array(cellOf.length);
  const start = new Int32Array(volumeCount + 1);
  cellOf.forEach((cell, side) => {
    const other = across[side] >= 0 && across[across[side]] === side ? across[side] : -1;
    unknownOf[side] = volumeOf[cell];
    if (other >= 0 && volumeOf[cellOf[other]] === volumeOf[cell]) return;
    if (numbers[faceOf[side]] < 0) numbers[faceOf[side]] = size++;
    unknownOf[side] = numbers[faceOf[side]];
    start[volumeOf[cell] + 1]++;
    // A point beyond its face lends to the cell across, so the distance between the two points is kept.
    const lent = other < 0 ? 0 : Math.max(0, LEAST * scale[other] - depth[other]);
    distances[side] = Math.max(depth[side] - lent, LEAST * scale[side]);
  });
  for (let volume = 0; volume < volumeCount; volume++) start[volume + 1] += start[volume];
  const index = new Int32Array(start[volumeCount]);
  const next = start.slice();
  distances.forEach((distance, side) => distance > 0 && (index[next[volumeOf[cellOf[side]]]++] = side));

  const parts = { geometry, size, volumeCount, volumeOf, points, measures, unknownOf, distances };
  return { ...parts, volumeSides: { start, index }, ...inconsistencyOf(geometry, points, distances, conormals) };
}

/** The stencil on circumcentres, or on centroids if they do better. `conormals` has κn / (n · κn) for each side. */
export function twoPointStencil(geometry: VolumeGeometry, conormals: Float64Array): Stencil {
  const first = stencilAt(geometry, circumcentres(geometry), conormals);
  if (first.inconsistency < ADMISSIBLE) return first;
  const second = stencilAt(geometry, geometry.centroids, conormals);
  return second.inconsistency < first.inconsistency ? second : first;
}
