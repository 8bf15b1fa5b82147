import type { Elements, Mesh, MeshData, Shape, Solution } from '@schwarzkit/core';
import { cellCount, elementType, elementTypes, type ElementType } from '@schwarzkit/mesh';
import { COINCIDENT, cornerType } from '../elements/finite-element.js';
import { lagrangeElement } from '../elements/lagrange-element.js';
import { tablesAt, unweighted } from '../integration/table.js';
import { functionPositions } from '../space/positions.js';
import { lagrange, type Space } from '../space/space.js';
import { combine, continuousField, type CellField } from './cell-field.js';
import { subdivide } from './subdivision.js';

/** The cells that draw a Lagrange element, as lists of its nodes. */
function drawing(shape: Shape, degree: number): { type: ElementType; pieces: number[][] } {
  const { size, nodes, lattice } = lagrangeElement(shape, degree);
  if (degree !== 2) {
    const nodeAt = new Map(lattice.map((place, node) => [place.join(), node]));
    const pieces = subdivide(shape, degree).map((piece) => piece.map((place) => nodeAt.get(place.join()) ?? -1));
    return { type: cornerType(shape), pieces };
  }
  const [type] = elementTypes.filter((type) => type.shape === shape && type.nodeCount === size);
  const nodeAt = (k: number): number =>
    lattice.findIndex((_, i) =>
      [0, 1, 2].every((a) => Math.abs(nodes[3 * i + a] - type.referenceNodes[3 * k + a]) < COINCIDENT),
    );
  return { type, pieces: [lattice.map((_, k) => nodeAt(k))] };
}

/** The mesh whose nodes are those of a Lagrange space. */
function meshOfNodes(canvas: Space): { mesh: Mesh; parents: Int32Array } {
  const { dimension, spaceDimension } = canvas.mesh;
  const cellTypes = canvas.mesh.elements[dimension].types;
  const drawings: ReturnType<typeof drawing>[] = [];
  const drawingOf = (cell: number): ReturnType<typeof drawing> =>
    (drawings[cellTypes[cell]] ??= drawing(canvas.element(cell).shape, canvas.degree));
  const count = cellCount(canvas.mesh);
  const piecesPerCell = drawingOf(0).pieces.length;
  const parents = new Int32Array(count * piecesPerCell);
  const types = new Uint8Array(parents.length);
  const start = new Int32Array(parents.length + 1);
  for (let piece = 0; piece < parents.length; piece++) {
    parents[piece] = Math.floor(piece / piecesPerCell);
    const { type } = drawingOf(parents[piece]);
    types[piece] = type.code;
    start[piece + 1] = start[piece] + type.nodeCount;
  }
  const index = new Int32Array(start[parents.length]);
  const functions = canvas.cellFunctions;
  for (let cell = 0, to = 0; cell < count; cell++) {
    const { pieces } = drawingOf(cell);
    const first = functions.start[cell];
    for (let p = 0; p < pieces.length; p++) {
      for (let piece = pieces[p], k = 0; k < piece.length; k++) index[to++] = functions.index[first + piece[k]];
    }
  }
  const none: Elements = { types: new Uint8Array(0), nodes: { start: new Int32Array(1), index: new Int32Array(0) } };
  const elements = [...Array.from({ length: dimension }, () => none), { types, nodes: { start, index } }];
  const coordinates = functionPositions(canvas);
  return { mesh: { dimension, spaceDimension, coordinates, elements, groups: [], data: [] }, parents };
}

/** A field's values at the nodes of another space on the same cells. */
export function valuesOn(canvas: Space, space: Space, field: CellField): Float64Array {
  if (canvas === space) return field.atNodes();
  const width = field.components * field.parts;
  const smooth = continuousField(space, field.name, field, field.atNodes());
  const tables = tablesAt(space, ({ shape }) => unweighted(lagrangeElement(shape, canvas.degree).nodes));
  const { start, index } = canvas.cellFunctions;
  const values = new Float64Array(width * canvas.size);
  for (let cell = 0; cell + 1 < start.length; cell++) {
    const table = tables(cell);
    const local = smooth.inCell(cell);
    for (let q = 0; q < table.count; q++) {
      for (let w = 0; w < width; w++) values[width * index[start[cell] + q] + w] = combine(table, q, 0, local, w);
    }
  }
  const { floor } = field;
  return floor === undefined ? values : values.map((value) => Math.max(value, floor));
}

/** A real field as it is; a complex one as NAME_re, NAME_im and NAME_abs. Plane vectors get a third component. */
function dataOf({ name, components, parts }: CellField, values: Float64Array): MeshData[] {
  const nodes = values.length / (components * parts);
  const shown = components === 2 ? 3 : components;
  const byPart = (parts === 1 ? [name] : [`${name}_re`, `${name}_im`]).map((name, part): MeshData => {
    const picked = new Float64Array(shown * nodes);
    for (let i = 0; i < nodes; i++) {
      for (let c = 0; c < components; c++) picked[shown * i + c] = values[parts * (components * i + c) + part];
    }
    return { name, on: 'nodes', components: shown, values: picked };
  });
  if (parts === 1) return byPart;
  const modulus = new Float64Array(nodes);
  for (let k = 0; k < values.length; k++) modulus[Math.floor(k / (2 * components))] += values[k] ** 2;
  return [...byPart, { name: `${name}_abs`, on: 'nodes', components: 1, values: modulus.map(Math.sqrt) }];
}

/** Degrees 1 and 2 are drawn by cells of that order (2 on curved meshes), and higher ones by first-order pieces. */
export function pictureOf(space: Space, fields: readonly CellField[]): ReturnType<Solution['picture']> {
  const { periodic, ...mesh } = space.mesh;
  const { types } = mesh.elements[mesh.dimension];
  const firstOfType = elementTypes.map(({ code }) => types.indexOf(code)).filter((cell) => cell >= 0);
  const degree = Math.max(space.degree, ...firstOfType.map((cell) => elementType(types[cell]).order));
  const isOwnCanvas =
    !periodic &&
    firstOfType.every((cell) => space.element(cell) === lagrangeElement(space.element(cell).shape, degree));
  const canvas = isOwnCanvas ? space : lagrange(mesh, { degree });
  return { ...meshOfNodes(canvas), data: fields.flatMap((field) => dataOf(field, valuesOn(canvas, space, field))) };
}
