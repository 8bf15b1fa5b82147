import type { Adjacency, CellPoints } from '@schwarzkit/core';
import { cellCount, cellMap, elementType, outerFacets, type Surface } from '@schwarzkit/mesh';
import { entitiesOf, sideNodes } from '../elements/finite-element.js';
import { lagrange, type Space } from '../space/space.js';

/** Scalar functions on a surface: what a domain's fields are where it touches another. */
export interface TraceSpace<On extends Surface = Surface> {
  readonly surface: On;
  /** Zero for a constant on each cell; otherwise the functions are continuous. */
  readonly degree: number;
  readonly size: number;
  /** The functions of each cell, in the order of `basis`. */
  readonly cellFunctions: Adjacency;
  /** The point where each function is one and the others vanish. */
  readonly nodes: CellPoints;
  /** x, y and z of each node. */
  readonly positions: Float64Array;
  /** One for each function whose node lies on the surface's own boundary. */
  readonly rim: Uint8Array;
  /** Writes the value of each of a cell's functions at `xi`, and its three reference derivatives. */
  basis(cell: number, xi: ArrayLike<number>, values: Float64Array, gradients: Float64Array): void;
}

type Functions = Omit<TraceSpace, 'surface' | 'positions'>;

function constants({ mesh }: Surface): Functions {
  const size = cellCount(mesh);
  const cells = new Int32Array(size).map((_, cell) => cell);
  const reference = new Float64Array(3 * size);
  mesh.elements[mesh.dimension].types.forEach((code, k) => reference.set(elementType(code).reference.centre, 3 * k));
  return {
    degree: 0,
    size,
    cellFunctions: { start: new Int32Array(size + 1).map((_, cell) => cell), index: cells },
    nodes: { cells, reference },
    rim: new Uint8Array(size),
    basis(_cell, _xi, values, gradients) {
      values[0] = 1;
      gradients.fill(0, 0, 3);
    },
  };
}

/** The functions of a space of degree one, each numbered as the node that it stands on. */
function asNodes(space: Space): Adjacency {
  const { start, index } = space.mesh.elements[space.mesh.dimension].nodes;
  const functions = new Int32Array(index.length);
  for (let cell = 0; cell + 1 < start.length; cell++) {
    for (const { corners, nodes } of entitiesOf(space.element(cell))) {
      functions[start[cell] + nodes[0]] = index[start[cell] + corners[0]];
    }
  }
  return { start, index: functions };
}

function polynomials({ mesh }: Surface, degree: number): Functions {
  const space = lagrange(mesh, { degree });
  const { size } = space;
  const cellFunctions = degree === 1 && 3 * size === mesh.coordinates.length ? asNodes(space) : space.cellFunctions;
  const { start, index } = cellFunctions;
  const nodes = { cells: new Int32Array(size), reference: new Float64Array(3 * size) };
  for (let cell = 0; cell + 1 < start.length; cell++) {
    for (let k = start[cell], local = 0; k < start[cell + 1]; k++, local += 3) {
      nodes.cells[index[k]] = cell;
      nodes.reference.set(space.element(cell).nodes.subarray(local, local + 3), 3 * index[k]);
    }
  }
  const rim = new Uint8Array(size);
  const ends = outerFacets(mesh);
  ends.cells.forEach((cell, k) => {
    for (const node of sideNodes(space.element(cell))[ends.sides[k]]) rim[index[start[cell] + node]] = 1;
  });
  return { degree, size, cellFunctions, nodes, rim, basis: (cell, ...rest) => space.element(cell).basis(...rest) };
}

/** Polynomials on a surface. Of degree zero they are numbered as its cells; of degree one on flat cells, as its nodes. */
export function traceSpace<On extends Surface>(surface: On, degree = 1): TraceSpace<On> {
  const functions = degree === 0 || surface.mesh.dimension === 0 ? constants(surface) : polynomials(surface, degree);
  const map = cellMap(surface.mesh);
  const positions = new Float64Array(3 * functions.size);
  const { cells, reference } = functions.nodes;
  cells.forEach((cell, k) => positions.set(map.setCell(cell).at(reference, 3 * k).x, 3 * k));
  return { ...functions, surface, positions };
}
