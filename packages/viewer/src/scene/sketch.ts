import { InputError, type Mesh, type MeshData } from '@schwarzkit/core';
import { type Clusters, clustersOf } from './clusters.js';
import { byType, type Cells, simplicesOf, splitCells } from './corners.js';
import { List } from './list.js';
import { forOuterTriangles, inBatches, nodeKinds } from './outer.js';
import { componentsOf, quantitiesOf } from './quantities.js';
import type { Indices, Patch, Quantity, Scene } from './scene.js';

/** A mesh and its fields, as `Solution.picture` gives them. The cell data `subdomain` is taken for that. */
export interface Picture {
  readonly mesh: Mesh;
  readonly data: readonly MeshData[];
}

export interface SketchOptions {
  readonly name: string;
  /** Its share of what a scene may hold. Default: 1. */
  readonly share?: number;
  /** How many times it must have room for. Default: 1. */
  readonly frames?: number;
}

/** A thinned mesh, which can take the fields of the same mesh at any time. */
export interface Sketch {
  patch(data: Picture['data']): Patch;
  quantities(data: Picture['data']): Quantity[];
}

/** What a scene may hold: by dimension, about as many nodes as a view can tell apart; and values, over all times. */
const NODES = [0, 10_000, 42_000, 24_000];
const VALUES = 2_500_000;
const FEWEST_NODES = 200;
/** By dimension, about how many simplices there are to a node. */
const CELLS_PER_NODE = [1, 1, 2, 7];

const isSubdomain = ({ name, on }: MeshData): boolean => name === 'subdomain' && on === 'cells';

function mostNodes({ mesh, data }: Picture, { share = 1, frames = 1 }: SketchOptions): number {
  const { dimension, spaceDimension } = mesh;
  const perNode = data
    .filter((field) => !isSubdomain(field))
    .map(
      (field) =>
        (1 + componentsOf(field, spaceDimension).length) * CELLS_PER_NODE[field.on === 'cells' ? dimension : 0],
    )
    .reduce((sum, count) => sum + count, 0);
  const room = Math.min(NODES[dimension], VALUES / (frames * perNode));
  return Math.max(Math.floor(share * room), FEWEST_NODES);
}

function compact(numbers: ArrayLike<number>, greatest: number): Indices {
  return new (greatest < 2 ** 16 ? Uint16Array : Uint32Array)(numbers);
}

/** The simplices, and then a solid's outer triangles, whose corners lie in different clusters; and the cell of each. */
function survivors(
  cells: Cells,
  kinds: Uint8Array,
  { of, nodes }: Clusters,
  dimension: number,
): Record<'corners' | 'surface' | 'sources', Int32Array> {
  const {
    types,
    nodes: { start, index },
    parents,
  } = cells;
  const tables = byType(({ shape, reference }) => Uint8Array.from(simplicesOf(shape, reference.cornerCount).flat()));
  const expected = CELLS_PER_NODE[dimension] * nodes.length;
  const [corners, surface, sources] = [new List((dimension + 1) * expected), new List(0), new List(expected)];
  inBatches(types.length, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      const table = tables[types[cell]];
      const first = start[cell];
      for (let k = 0; k < table.length; k += dimension + 1) {
        const a = of[index[first + table[k]]];
        const b = of[index[first + table[k + 1]]];
        if (a === b) continue;
        const c = dimension > 1 ? of[index[first + table[k + 2]]] : -1;
        if (c === a || c === b) continue;
        const d = dimension > 2 ? of[index[first + table[k + 3]]] : -2;
        if (d === a || d === b || d === c) continue;
        corners.push(a);
        corners.push(b);
        if (c >= 0) corners.push(c);
        if (d >= 0) corners.push(d);
        sources.push(parents ? parents[cell] : cell);
      }
    }
  });
  if (dimension === 3) {
    forOuterTriangles(cells, kinds, (a, b, c, cell) => {
      if (of[a] === of[b] || of[b] === of[c] || of[c] === of[a]) return;
      surface.push(of[a]);
      surface.push(of[b]);
      surface.push(of[c]);
      sources.push(parents ? parents[cell] : cell);
    });
  }
  return { corners: corners.values, surface: surface.values, sources: sources.values };
}

/** The centre and the longest side of the box around the corners. */
function extentOf(coordinates: Float64Array, kinds: Uint8Array): { centre: number[]; size: number } {
  const [min, max] = [new Float64Array(3).fill(Infinity), new Float64Array(3).fill(-Infinity)];
  inBatches(kinds.length, (from, to) => {
    for (let node = from; node < to; node++) {
      for (let axis = 0; kinds[node] && axis < 3; axis++) {
        const place = coordinates[3 * node + axis];
        if (place < min[axis]) min[axis] = place;
        if (place > max[axis]) max[axis] = place;
      }
    }
  });
  return {
    centre: Array.from(min, (start, axis) => start / 2 + max[axis] / 2),
    size: Math.max(...max.map((end, axis) => end - min[axis])) || 1,
  };
}

/** Thins a picture's mesh, in a time that is linear in its size. The nodes that are left keep their places and values. */
export function sketch(picture: Picture, options: SketchOptions): Sketch {
  const { mesh } = picture;
  const { dimension, spaceDimension, coordinates } = mesh;
  if (!(dimension > 0 && mesh.elements[dimension].types.length > 0))
    throw new InputError('invalid-argument', {
      key: options.name,
      message: 'It has no lines, faces or solids to draw.',
    });
  const [meshNodes, most] = [coordinates.length / 3, mostNodes(picture, options)];
  const cells: Cells = meshNodes <= most ? splitCells(mesh) : mesh.elements[dimension];
  const kinds = nodeKinds(cells, meshNodes);
  const { centre, size } = extentOf(coordinates, kinds);
  const clusters = clustersOf(mesh, cells, kinds, { centre, most });
  const { corners, surface, sources } = survivors(cells, kinds, clusters, dimension);
  const { nodes, thinned } = clusters;
  const points = new Float32Array(3 * nodes.length);
  inBatches(nodes.length, (from, to) => {
    for (let k = from; k < to; k++) {
      for (let axis = 0; axis < 3; axis++)
        points[3 * k + axis] = (coordinates[3 * nodes[k] + axis] - centre[axis]) / size;
    }
  });

  const picked = { nodes: new Int32Array(nodes), cells: sources };
  const patch: Patch = {
    ...{ name: options.name, dimension, spaceDimension, origin: centre, size, points },
    ...{ cells: compact(corners, nodes.length), surface: compact(surface, nodes.length) },
    ...{ meshNodes, thinned: thinned || (meshNodes > most && nodes.length < meshNodes) },
  };
  return {
    patch(data) {
      const values = data.find(isSubdomain)?.values;
      if (!values) return patch;
      const subdomains = new Uint32Array(picked.cells.length);
      let greatest = 0;
      for (let k = 0; k < subdomains.length; k++)
        greatest = Math.max(greatest, (subdomains[k] = values[picked.cells[k]]));
      return greatest > 0 ? { ...patch, subdomains: compact(subdomains, greatest) } : patch;
    },
    quantities: (data) =>
      data.flatMap((field) => (isSubdomain(field) ? [] : quantitiesOf(field, picked[field.on], patch))),
  };
}

/** A scene of one time, from pictures by the names of their domains. */
export function sceneOf(pictures: Readonly<Record<string, Picture>>): Scene {
  const all = Object.entries(pictures);
  const total = all.reduce((sum, [, { mesh }]) => sum + mesh.coordinates.length, 0);
  const drawn = all.map(([name, picture]) => {
    const made = sketch(picture, { name, share: picture.mesh.coordinates.length / total });
    return { patch: made.patch(picture.data), quantities: made.quantities(picture.data) };
  });
  return {
    patches: drawn.map(({ patch }) => patch),
    frames: [{ time: 0, quantities: drawn.map(({ quantities }) => quantities) }],
  };
}
