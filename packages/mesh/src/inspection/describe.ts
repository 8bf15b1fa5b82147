import type { Mesh } from '@schwarzkit/core';
import { bounds, type Bounds } from '../geometry/bounds.js';
import { measure, measuredCells, measureElements } from '../geometry/measures.js';
import { elementTypes } from '../reference/element-types.js';
import { cellCount, nodeCount, usedNodes } from '../structure/elements.js';
import { cellQualities } from './quality.js';

/** A group in figures. `cells` counts its elements, whatever their dimension. A point measures 1. */
export interface GroupDescription {
  readonly dimension: number;
  readonly tag: number;
  readonly name: string | null;
  readonly cells: number;
  readonly measure: number;
}

/** A mesh in figures, ready for JSON. */
export interface MeshDescription {
  readonly dimension: number;
  readonly spaceDimension: number;
  readonly nodes: number;
  /** Those that belong to a cell. */
  readonly nodesUsed: number;
  readonly cells: number;
  /** Counts by type name, in every dimension. */
  readonly elements: Record<string, number>;
  /** Cells of negative signed measure, clockwise in 2D. They are valid. Null for a curve or surface. */
  readonly invertedCells: number | null;
  readonly measure: number;
  readonly bounds: Bounds;
  /** See `cellQualities`. */
  readonly quality: { readonly min: number; readonly mean: number };
  /** By dimension, then by number. */
  readonly groups: GroupDescription[];
}

function countElements(mesh: Mesh): Record<string, number> {
  const counts = new Int32Array(256);
  for (const { types } of mesh.elements) for (let k = 0; k < types.length; k++) counts[types[k]]++;
  return Object.fromEntries(
    elementTypes.filter(({ code }) => counts[code] > 0).map(({ name, code }) => [name, counts[code]]),
  );
}

/** Counts, measures, bounds and quality. It describes a faulty mesh too: `checkMesh` is what refuses one. */
export function describeMesh(mesh: Mesh): MeshDescription {
  const qualities = cellQualities(mesh);
  return {
    dimension: mesh.dimension,
    spaceDimension: mesh.spaceDimension,
    nodes: nodeCount(mesh),
    nodesUsed: usedNodes(nodeCount(mesh), [mesh.elements[mesh.dimension]]).length,
    cells: cellCount(mesh),
    elements: countElements(mesh),
    invertedCells: mesh.dimension === mesh.spaceDimension ? measuredCells(mesh).inverted : null,
    measure: measure(mesh),
    bounds: bounds(mesh),
    quality: {
      min: qualities.reduce((a, b) => Math.min(a, b)),
      mean: qualities.reduce((a, b) => a + b) / qualities.length,
    },
    groups: mesh.groups
      .toSorted((a, b) => a.dimension - b.dimension || a.tag - b.tag)
      .map(({ dimension, tag, name, members }) => ({
        dimension,
        tag,
        name,
        cells: members.length,
        measure: measureElements(mesh, dimension, members),
      })),
  };
}
