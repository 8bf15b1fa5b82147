import { InputError, type Mesh } from '@schwarzkit/core';
import { requireVector } from '../arguments.js';
import { findSpaceDimension, type Bounds } from '../geometry/bounds.js';
import { outerFacets } from '../structure/topology.js';

/** x ↦ scale · x + translate. Lists have an entry for each axis of the space, and may go on to z. */
export interface TransformOptions {
  /** One factor for all axes, or one each. A negative one mirrors. */
  readonly scale?: number | readonly number[];
  readonly translate?: readonly number[];
}

/** Scales a mesh about the origin, then moves it. The grid and coarser meshes follow; data is unchanged. */
export function transform(mesh: Mesh, { scale = 1, translate = [0, 0, 0] }: TransformOptions): Mesh {
  const factors = typeof scale === 'number' ? [scale, scale, scale] : scale;
  requireVector('scale', factors, mesh.spaceDimension, 3);
  requireVector('translate', translate, mesh.spaceDimension, 3);
  if (factors.includes(0)) {
    throw new InputError('bad-argument', { key: 'scale', message: 'A factor of 0 would flatten the mesh.' });
  }
  const move = (x: number, axis: number): number => (factors[axis] ?? 1) * x + (translate[axis] ?? 0);
  const { coarser, piece } = mesh;
  const moveBox = ({ min, max }: Bounds): Bounds => ({
    min: min.map((x, axis) => Math.min(move(x, axis), move(max[axis], axis))),
    max: max.map((x, axis) => Math.max(move(x, axis), move(min[axis], axis))),
  });
  return {
    ...mesh,
    ...(coarser && { coarser: { ...coarser, mesh: transform(coarser.mesh, { scale, translate }) } }),
    ...(piece && { piece: { ...piece, whole: { ...piece.whole, bounds: moveBox(piece.whole.bounds) } } }),
    coordinates: mesh.coordinates.map((x, at) => move(x, at % 3)),
    ...(mesh.grid && { grid: mesh.grid.map((planes, axis) => planes.map((x) => move(x, axis)).sort()) }),
  };
}

/**
 * Moves every node. `map` gets x, y and z in an array that is reused, and returns one to three coordinates; the rest
 * stay. The result has no grid and no coarser mesh. Periodic sides must remain translates of each other.
 */
export function mapNodes(mesh: Mesh, map: (x: Float64Array) => ArrayLike<number>): Mesh {
  if (mesh.piece) {
    const message = 'A piece cannot tell the extent of its whole once the nodes have moved.';
    throw new InputError('bad-argument', { key: 'mesh', message, hint: 'Move the nodes before cutting the mesh.' });
  }
  const { dimension, elements, groups, data, periodic } = mesh;
  const coordinates = mesh.coordinates.slice();
  const x = new Float64Array(3);
  for (let at = 0; at < coordinates.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) x[axis] = coordinates[at + axis];
    const image = map(x);
    requireVector('map', image, 1, 3);
    coordinates.set(image, at);
  }
  const spaceDimension = findSpaceDimension({ dimension, coordinates, elements });
  const moved = { dimension, spaceDimension, coordinates, elements, groups, data, ...(periodic && { periodic }) };
  if (!periodic || outerFacets(moved).cells.length === outerFacets(mesh).cells.length) return moved;
  throw new InputError('bad-argument', {
    key: 'map',
    message: 'The periodic sides are no longer translates of each other.',
    hint: 'Move a node and its periodic images alike.',
  });
}
