import { InputError, type Mesh, type MeshData } from '@schwarzkit/core';
import { clustersOf } from './clusters.js';
import { byType, type Cells, nodeKinds, outerTriangles, simplicesOf, splitCells } from './corners.js';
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

/** What a scene may hold: about as many nodes as a view can tell apart, and so many values over all times. */
const [NODES, VALUES] = [60_000, 2_500_000];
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
  const room = Math.min(NODES, VALUES / (frames * perNode)) / (dimension === 1 ? 4 : 1);
  return Math.max(Math.floor(share * room), FEWEST_NODES);
}

function compact(numbers: ArrayLike<number>, greatest: number): Indices {
  return new (greatest < 2 ** 16 ? Uint16Array : Uint32Array)(numbers);
}

/** The simplices whose corners lie in different clusters, and the cell that each is part of. */
function survivors(
  { types, nodes: { start, index } }: Cells,
  of: Int32Array,
  dimension: number,
): Record<'corners' | 'sources', number[]> {
  const tables = byType(({ shape, reference }) => Uint8Array.from(simplicesOf(shape, reference.cornerCount).flat()));
  const [corners, sources]: number[][] = [[], []];
  for (let cell = 0; cell < types.length; cell++) {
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
      corners.push(a, b);
      if (dimension > 1) corners.push(c);
      if (dimension > 2) corners.push(d);
      sources.push(cell);
    }
  }
  return { corners, sources };
}

/** The centre and the longest side of the box around the corners. */
function extentOf(coordinates: Float64Array, kinds: Uint8Array): { centre: number[]; size: number } {
  const ends = [0, 1, 2].map((axis) => {
    let [min, max] = [Infinity, -Infinity];
    for (let node = 0; node < kinds.length; node++) {
      if (!kinds[node]) continue;
      const place = coordinates[3 * node + axis];
      if (place < min) min = place;
      if (place > max) max = place;
    }
    return [min, max];
  });
  return {
    centre: ends.map(([min, max]) => min / 2 + max / 2),
    size: Math.max(...ends.map(([min, max]) => max - min)) || 1,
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
  const { of, nodes, thinned } = clustersOf(mesh, cells, kinds, { centre, most });
  const { corners, sources } = survivors(cells, of, dimension);

  const outer = dimension === 3 ? outerTriangles(cells, kinds) : [];
  const surface: number[] = [];
  for (let k = 0; k < outer.length; k += 4) {
    const [a, b, c] = [of[outer[k]], of[outer[k + 1]], of[outer[k + 2]]];
    if (a === b || b === c || c === a) continue;
    surface.push(a, b, c);
    sources.push(outer[k + 3]);
  }
  const points = new Float32Array(3 * nodes.length);
  for (let k = 0; k < points.length; k++)
    points[k] = (coordinates[3 * nodes[(k / 3) | 0] + (k % 3)] - centre[k % 3]) / size;

  const { parents } = cells;
  const picked = {
    nodes: new Int32Array(nodes),
    cells: new Int32Array(parents ? sources.map((cell) => parents[cell]) : sources),
  };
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
