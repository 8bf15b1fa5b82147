import type { Mesh } from '@schwarzkit/core';
import { elementType, topology } from '@schwarzkit/mesh';

/**
 * A mesh cut into straight simplices that meet face to face. Entry `size * s + k` belongs to vertex k of simplex s,
 * and to the face opposite.
 */
export interface Simplices {
  readonly mesh: Mesh;
  /** The vertices of a simplex. */
  readonly size: number;
  readonly cellOf: Int32Array;
  readonly nodes: Int32Array;
  /** Each vertex in its cell's reference element, by three coordinates. */
  readonly references: Float64Array;
  /** The simplex across each face, or −1. */
  readonly across: Int32Array;
  /** The side of the cell that a face lies on, or −1. */
  readonly sides: Int8Array;
  /** The node that stands for each node and its periodic images. */
  readonly same: Int32Array;
}

/** Cones from the lowest corner over the faces that lack it. Two cells thus cut the face that they share alike. */
function cones(corners: number[], dimension: number, faces: number[][], rank: (corner: number) => number): number[][] {
  if (corners.length === dimension + 1) return [corners];
  const apex = corners.reduce((a, b) => (rank(b) < rank(a) ? b : a));
  const edgesOf = (face: number[]): number[][] => face.map((corner, k) => [corner, face[(k + 1) % face.length]]);
  return faces
    .filter((face) => !face.includes(apex))
    .flatMap((face) => cones(face, dimension - 1, edgesOf(face), rank).map((base) => [apex, ...base]));
}

export function simplicesOf(mesh: Mesh): Simplices {
  const { dimension, periodic, coordinates } = mesh;
  const { types, nodes: cellNodes } = mesh.elements[dimension];
  const { facetStart, neighbour, neighbourSide } = topology(mesh);
  const same = periodic ?? new Int32Array(coordinates.length / 3).map((_, node) => node);
  const [cellOf, nodes, references, across, sides]: number[][] = [[], [], [], [], []];
  const unpaired = new Map<string, number>();
  const size = dimension + 1;

  types.forEach((type, cell) => {
    const { facets, corners: places, cornerCount } = elementType(type).reference;
    const nodeAt = (corner: number): number => cellNodes.index[cellNodes.start[cell] + corner];
    const rank = (corner: number): number => same[nodeAt(corner)];
    const faces = facets.map(({ corners }) => corners);
    for (const simplex of cones([...Array(cornerCount).keys()], dimension, faces, rank)) {
      cellOf.push(cell);
      for (const corner of simplex) {
        const face = simplex.filter((other) => other !== corner);
        const side = faces.findIndex((corners) => face.every((one) => corners.includes(one)));
        const entry = nodes.push(nodeAt(corner)) - 1;
        references.push(...places.subarray(3 * corner, 3 * corner + 3));
        sides.push(side);
        across.push(-1);
        const own = facetStart[cell] + side;
        if (side >= 0 && neighbour[own] < 0) continue;
        const host = side < 0 ? -1 - cell : Math.min(own, facetStart[neighbour[own]] + neighbourSide[own]);
        const key = `${host} ${face.map(rank).sort().join()}`;
        const other = unpaired.get(key);
        if (other === undefined) unpaired.set(key, entry);
        else [across[entry], across[other]] = [Math.floor(other / size), Math.floor(entry / size)];
        if (other !== undefined) unpaired.delete(key);
      }
    }
  });
  return {
    ...{ mesh, size, same },
    cellOf: Int32Array.from(cellOf),
    nodes: Int32Array.from(nodes),
    references: Float64Array.from(references),
    across: Int32Array.from(across),
    sides: Int8Array.from(sides),
  };
}

/** The simplices with their nodes at some positions. */
export interface Placement {
  /** Of each vertex's barycentric coordinate, three numbers to an entry. */
  readonly gradients: Float64Array;
  /** Of the edges from each first vertex: d! times the signed measure. */
  readonly determinants: Float64Array;
}

export function place({ size, nodes, cellOf }: Simplices, positions: Float64Array): Placement {
  const gradients = new Float64Array(3 * nodes.length);
  const determinants = new Float64Array(cellOf.length);
  // Unit vectors stand in for the edges that a lower dimension lacks.
  const edges = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  const cofactor = (k: number, i: number): number => {
    const [a, b] = [3 * ((k + 1) % 3), 3 * ((k + 2) % 3)];
    return edges[a + ((i + 1) % 3)] * edges[b + ((i + 2) % 3)] - edges[a + ((i + 2) % 3)] * edges[b + ((i + 1) % 3)];
  };
  for (let s = 0, first = 0; s < cellOf.length; s++, first += size) {
    for (let k = 0; k + 1 < size; k++) {
      for (let i = 0; i + 1 < size; i++) {
        edges[3 * k + i] = positions[3 * nodes[first + k + 1] + i] - positions[3 * nodes[first] + i];
      }
    }
    determinants[s] = edges[0] * cofactor(0, 0) + edges[1] * cofactor(0, 1) + edges[2] * cofactor(0, 2);
    for (let k = 0; k + 1 < size; k++) {
      for (let i = 0; i + 1 < size; i++) {
        gradients[3 * first + i] -= gradients[3 * (first + k + 1) + i] = cofactor(k, i) / determinants[s];
      }
    }
  }
  return { gradients, determinants };
}

/** The vertex of simplex `s` that is `node` or a periodic image of it, or −1. */
export function vertexAt({ size, nodes, same }: Simplices, s: number, node: number): number {
  for (let k = 0; k < size; k++) if (same[nodes[size * s + k]] === same[node]) return k;
  return -1;
}

/** Adds to `shift`, from `offset` on, the period that lies between simplex `s` and the one across its face k. */
export function addPeriod(
  simplices: Simplices,
  s: number,
  k: number,
  shift: Float64Array | number[],
  offset = 0,
): void {
  const { mesh, size, nodes, across } = simplices;
  if (!mesh.periodic) return;
  const next = across[size * s + k];
  const mine = nodes[size * s + ((k + 1) % size)];
  const theirs = nodes[size * next + vertexAt(simplices, next, mine)];
  for (let i = 0; i < 3; i++) shift[offset + i] += mesh.coordinates[3 * mine + i] - mesh.coordinates[3 * theirs + i];
}
