import type { Group, Mesh, MeshData } from '@schwarzkit/core';
import { requireCount, requireIndexable } from '../arguments.js';
import { childPiece } from '../pieces/children.js';
import { cellCount, nodeCount, pickRows, range } from '../structure/elements.js';
import { isTranslate } from '../structure/periodic.js';
import { patternsOf } from './pattern.js';
import { splitElements, type Split } from './split.js';

/** A refined mesh, and where each of its cells came from. */
export interface Refinement {
  readonly mesh: Mesh;
  /** The coarse cell of each fine cell. */
  readonly parent: Int32Array;
  /** Which child it is: `childCorners` gives its place in the parent. */
  readonly position: Uint8Array;
}

/** Extends values at the coarse nodes to the new ones, by the basis of the geometry. */
function interpolate(coarse: Mesh, split: Split, values: Float64Array, width: number): Float64Array {
  const fine = new Float64Array(width * split.nodeCount);
  fine.set(values);
  const done = new Uint8Array(split.nodeCount).fill(1, 0, nodeCount(coarse));
  for (let dimension = coarse.dimension; dimension > 0; dimension--) {
    const { types, nodes } = coarse.elements[dimension];
    const { index } = split.elements[dimension].nodes;
    for (let element = 0, at = 0; element < types.length; element++) {
      const { points, children } = patternsOf(types[element])[split.turns[dimension][element]];
      const first = nodes.start[element];
      for (const child of children) {
        for (let k = 0; k < child.length; k++) {
          const node = index[at++];
          if (done[node]) continue;
          done[node] = 1;
          const { nodes: sources, weights } = points[child[k]];
          for (let c = 0; c < width; c++) {
            // Summing differences keeps a value exact where it is constant, as a coordinate is on a flat side.
            const origin = values[width * nodes.index[first + sources[0]] + c];
            let sum = 0;
            for (let m = 1; m < sources.length; m++) {
              sum += weights[m] * (values[width * nodes.index[first + sources[m]] + c] - origin);
            }
            fine[width * node + c] = origin + sum;
          }
        }
      }
    }
  }
  return fine;
}

/** Two new nodes are identified when the corners around one are, by one translation, those around the other. */
function extendPeriodic(coarse: Int32Array, { midpoints, nodeCount }: Split, coordinates: Float64Array): Int32Array {
  const periodic = range(nodeCount);
  periodic.set(coarse);
  const hasImage = new Uint8Array(nodeCount);
  coarse.forEach((standsFor, node) => {
    if (standsFor !== node) hasImage[node] = hasImage[standsFor] = 1;
  });
  // Only nodes on the periodic sides get this far.
  const seen = new Map<string, { node: number; corners: number[] }[]>();
  for (let entry = 0; entry < midpoints.size; entry++) {
    const node = midpoints.nodeOf(entry);
    if (node < coarse.length || !midpoints.cornersOf(entry).every((corner) => hasImage[corner])) continue;
    hasImage[node] = 1;
    const corners = [...midpoints.cornersOf(entry)].sort((a, b) => periodic[a] - periodic[b]);
    const key = corners.map((corner) => periodic[corner]).join();
    const candidates = seen.get(key) ?? [];
    const image = candidates.find((other) => isTranslate(coordinates, other.corners, corners));
    if (image) periodic[node] = image.node;
    else seen.set(key, [...candidates, { node, corners }]);
  }
  return periodic;
}

function refineGroup(group: Group): Group {
  const { dimension, members } = group;
  const children = range(members.length << dimension);
  return { ...group, members: children.map((k) => (members[k >> dimension] << dimension) + (k % (1 << dimension))) };
}

function halvePlanes(planes: Float64Array): Float64Array {
  return Float64Array.from({ length: 2 * planes.length - 1 }, (_, k) => (planes[k >> 1] + planes[(k + 1) >> 1]) / 2);
}

function requireRoom(mesh: Mesh, times: number): void {
  const cells = cellCount(mesh);
  requireIndexable(
    'times',
    cells * 2 ** (mesh.dimension * times),
    mesh.elements[mesh.dimension].nodes.index.length / cells,
  );
}

/** Refines once, as `refine` does, and tells where each fine cell lies in the coarse mesh. */
export function refineWithParents(coarse: Mesh): Refinement {
  requireRoom(coarse, 1);
  const { dimension, spaceDimension, grid, periodic } = coarse;
  const split = splitElements(coarse);
  const parent = new Int32Array(cellCount(coarse) << dimension);
  const position = new Uint8Array(parent.length);
  for (let cell = 0; cell < parent.length; cell++) {
    parent[cell] = cell >> dimension;
    position[cell] = (split.turns[dimension][parent[cell]] << dimension) + (cell % (1 << dimension));
  }
  const refineData = ({ on, components, values }: MeshData): Float64Array =>
    on === 'cells' ? pickRows(values, components, parent) : interpolate(coarse, split, values, components);
  const coordinates = interpolate(coarse, split, coarse.coordinates, 3);
  const mesh = {
    dimension,
    spaceDimension,
    coordinates,
    elements: split.elements,
    groups: coarse.groups.map(refineGroup),
    data: coarse.data.map((data) => ({ ...data, values: refineData(data) })),
    ...(grid && { grid: grid.map(halvePlanes) }),
    ...(periodic && { periodic: extendPeriodic(periodic, split, coordinates) }),
    ...(coarse.piece && { piece: childPiece(coarse, coarse.piece, position) }),
    coarser: { mesh: coarse, position },
  };
  return { mesh, parent, position };
}

/**
 * Halves every edge, `times` over. Children have their parent's type and orientation and fill exactly its curved shape.
 * Groups, data, the grid and periodicity carry over, and the coarse nodes keep their numbers. A piece keeps all the
 * children of its ghosts, so that each level stays a piece; `refinePiece` keeps only those that it needs.
 */
export function refine(mesh: Mesh, times = 1): Mesh {
  requireCount('times', times, 0);
  requireRoom(mesh, times);
  let fine = mesh;
  for (let level = 0; level < times; level++) fine = refineWithParents(fine).mesh;
  return fine;
}
