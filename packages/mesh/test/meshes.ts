import { isInputError, type Mesh, type Shape } from '@schwarzkit/core';
import { box, createMesh, elementTypes, mapNodes, type ElementType } from '../src/index.js';

export const cellTypes = elementTypes.filter(({ dimension }) => dimension > 0);
export const linearTypes = cellTypes.filter(({ order }) => order === 1);
export const typeNamed = (name: string) => elementTypes.filter((type) => type.name === name)[0];
export const repeat = <T>(count: number, value: T) => new Array<T>(count).fill(value);
export const nodeAt = (mesh: Mesh, node: number) => [...mesh.coordinates.subarray(3 * node, 3 * node + 3)];
export const gap = (a: ArrayLike<number>, b: ArrayLike<number>) => Math.hypot(...Array.from(a, (x, k) => x - b[k]));

export function lists({ start, index }: { start: Int32Array; index: Int32Array }) {
  return Array.from(start.subarray(1), (end, k) => [...index.subarray(start[k], end)]);
}

export function unitBox(cell: Shape, cells: number, periodic?: boolean[]) {
  const { dimension } = linearTypes.filter(({ shape }) => shape === cell)[0];
  return box({ min: repeat(dimension, 0), max: repeat(dimension, 1), cells, cell, periodic });
}

/** The unit box in elements of any type, with its sides. Nodes are merged by position. */
export function boxOf(type: ElementType, cells: number) {
  const linear = unitBox(type.shape, cells);
  if (type.order === 1) return linear;
  const nodes: number[][] = [];
  const numbers = new Map<string, number>();
  const raise = (corners: number[], { spans }: ElementType) =>
    spans.map((span) => {
      const x = [0, 1, 2].map((i) => span.reduce((sum, k) => sum + nodeAt(linear, corners[k])[i], 0) / span.length);
      const key = x.map((value) => value.toFixed(9)).join();
      if (!numbers.has(key)) numbers.set(key, nodes.push(x) - 1);
      return numbers.get(key) as number;
    });
  const facets = lists(linear.elements[type.dimension - 1].nodes);
  const quadrilateral = ['hex20', 'prism15'].includes(type.name) ? 'quad8' : 'quad9';
  const raiseFacet = (k: number) =>
    raise(facets[k], typeNamed(['point', 'line3', 'tri6', quadrilateral][facets[k].length - 1]));
  return createMesh({
    dimension: type.dimension,
    cells: lists(linear.elements[type.dimension].nodes).map((corners) => raise(corners, type)),
    groups: Object.fromEntries(
      linear.groups.map(({ name, members }) => [String(name), { facets: Array.from(members, raiseFacet) }]),
    ),
    nodes,
  });
}

/** A quadratic map, which second-order cells follow exactly. It has det J = 1 + x / 2, so the unit box measures 5 / 4. */
export function bend(mesh: Mesh) {
  return mapNodes(mesh, ([x, y, z]) =>
    [x + (x * x) / 4, y + 0.4 * x * (1 - x), z + 0.3 * x * y - 0.2 * y * y].slice(0, mesh.dimension),
  );
}

/** A hexahedron, a prism against its side, and a tetrahedron on the prism. */
export const mixedSolid = () =>
  createMesh({
    nodes: [
      [0, 0, 0],
      [1, 0, 0],
      [1, 1, 0],
      [0, 1, 0],
      [0, 0, 1],
      [1, 0, 1],
      [1, 1, 1],
      [0, 1, 1],
      [2, 0, 0],
      [2, 0, 1],
      [1.2, 0.2, 2],
    ],
    cells: [
      [0, 1, 2, 3, 4, 5, 6, 7],
      [1, 8, 2, 5, 9, 6],
      [5, 6, 9, 10],
    ],
    groups: {
      wedge: { cells: [1] },
      wall: {
        facets: [
          [1, 2, 6, 5],
          [5, 6, 9],
        ],
      },
    },
  });

/** The code and message of the input error that `work` throws. */
export function refusal(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (isInputError(error)) return `${error.code}: ${error.message}`;
    throw error;
  }
  return 'accepted';
}
