import { InputError, type Elements, type Group, type Mesh, type MeshData } from '@schwarzkit/core';
import { requireVector } from '../arguments.js';
import { findSpaceDimension } from '../geometry/bounds.js';
import { elementTypes, typeWithNodes } from '../reference/element-types.js';
import { allocateElements } from '../structure/elements.js';
import { validateMesh } from './validate.js';

/** A mesh in its own layout. The arrays are kept, not copied. */
export interface MeshArrays {
  /** x, y and z of each node. */
  readonly coordinates: Float64Array;
  /** By dimension. The highest that has any holds the cells. */
  readonly elements: readonly (Elements | undefined)[];
  readonly groups?: readonly Group[];
  readonly data?: readonly MeshData[];
  readonly periodic?: Int32Array;
}

/** A mesh written out by hand. Nodes count from zero. */
export interface MeshLists {
  /** One to three coordinates each. */
  readonly nodes: readonly (readonly number[])[];
  /** The nodes of each cell, in Gmsh's order. Their number tells its type. */
  readonly cells: readonly (readonly number[])[];
  /** That of the cells. Default: the number of coordinates, so a curve or a surface must give it. */
  readonly dimension?: number;
  /** By name: positions in `cells`, or the nodes of each facet. They are numbered from 1. */
  readonly groups?: Readonly<
    Record<string, { readonly cells: readonly number[] } | { readonly facets: readonly (readonly number[])[] }>
  >;
  readonly data?: readonly MeshData[];
}

function wholeNumbers(key: string, values: readonly number[]): Int32Array {
  const bad = values.findIndex((value) => value !== (value | 0));
  if (bad < 0) return Int32Array.from(values);
  throw new InputError('bad-mesh', { key, message: `Expected whole numbers, got ${values[bad]}.` });
}

function packElements(key: string, dimension: number, lists: readonly (readonly number[])[]): Elements {
  const types = Uint8Array.from(lists, (list, k) => {
    const type = typeWithNodes(dimension, list.length);
    if (type) return type.code;
    const known = elementTypes.filter((other) => other.dimension === dimension).map(({ name }) => name);
    throw new InputError('unsupported-element', {
      key: `${key}.${k}`,
      message: `No element of dimension ${dimension} has ${list.length} nodes.`,
      hint: `There are ${known.join(', ')}. For a curve or a surface, give "dimension".`,
    });
  });
  const elements = allocateElements(types);
  elements.nodes.index.set(wholeNumbers(key, lists.flat()));
  return elements;
}

function packLists({ nodes, cells, dimension = nodes[0]?.length, groups = {}, data }: MeshLists): MeshArrays {
  const coordinates = new Float64Array(3 * nodes.length);
  nodes.forEach((node, k) => {
    requireVector(`nodes.${k}`, node, 1, 3);
    coordinates.set(node, 3 * k);
  });
  if (![1, 2, 3].includes(dimension)) {
    throw new InputError('bad-mesh', { key: 'dimension', message: `Expected 1, 2 or 3, got ${dimension}.` });
  }
  const facets: (readonly number[])[] = [];
  const positions = new Map<string, number>();
  const positionOf = (facet: readonly number[]): number => {
    const key = facet.toSorted().join();
    if (!positions.has(key)) positions.set(key, facets.push(facet) - 1);
    return positions.get(key) as number;
  };
  const packed = Object.entries(groups).map(([name, group], k): Group => {
    const members = 'cells' in group ? group.cells : group.facets.map(positionOf);
    return {
      dimension: 'cells' in group ? dimension : dimension - 1,
      tag: k + 1,
      name,
      members: wholeNumbers(`groups.${name}`, [...new Set(members)]).sort(),
    };
  });
  const elements: Elements[] = [];
  elements[dimension] = packElements('cells', dimension, cells);
  elements[dimension - 1] = packElements('facets', dimension - 1, facets);
  return { coordinates, elements, groups: packed, data };
}

/** Validates a mesh and finds its dimensions. Unused nodes are kept. `checkMesh` tests the geometry. */
export function createMesh(input: MeshArrays | MeshLists): Mesh {
  const arrays = 'nodes' in input && 'cells' in input ? packLists(input) : input;
  if (!arrays.coordinates || !arrays.elements) {
    throw new InputError('bad-mesh', { message: 'A mesh needs "nodes" and "cells", or "coordinates" and "elements".' });
  }
  const { coordinates, groups = [], data = [], periodic } = arrays;
  const dimension = arrays.elements.findLastIndex((elements) => elements !== undefined && elements.types.length > 0);
  if (dimension < 1) {
    throw new InputError('empty-mesh', {
      message: 'The mesh has no cells.',
      hint: 'It needs lines, surface elements or volume elements.',
    });
  }
  const elements = Array.from(
    { length: dimension + 1 },
    (_, d) => arrays.elements[d] ?? allocateElements(new Uint8Array(0)),
  );
  const mesh = { dimension, coordinates, elements, groups, data, ...(periodic && { periodic }) };
  validateMesh(mesh);
  return { ...mesh, spaceDimension: findSpaceDimension(mesh) };
}
