// Cuts cells or rows into a chain: strips that each touch only the one before and the one after.
import { InputError, within, type Mesh, type SparseMatrix } from '@schwarzkit/core';
import { graphOf, overlapGrower, partMembers, reverseCuthillMcKee } from '@schwarzkit/graph';
import { bounds, boxPartition, cellCentres, cellCount, cellGrower, selectCells } from '@schwarzkit/mesh';
import { bands } from '../decomposition/row-bands.js';
import { pick, range } from '../distributed/indices.js';

export interface ChainOptions {
  /** How many strips. One that is too thin to part its neighbours grows, so fewer may come out. Default: 8. */
  readonly strips?: number;
  /** The direction in which they follow each other. Default: the mesh's longest. */
  readonly axis?: 'x' | 'y' | 'z';
  /** In place of both: a region of the mesh for each strip, in order, or the strip of each cell or row. */
  readonly layers?: readonly string[] | Int32Array;
}

export interface Chain {
  readonly count: number;
  /** The strip of each cell, or of each row. */
  readonly stripOf: Int32Array;
}

/** Gives some cells or rows with all that touch them. */
type Reach = (members: Int32Array) => Int32Array;

function refuse(key: string, message: string, hint: string): never {
  throw new InputError('invalid-strips', { key, message, hint });
}

function reachIn(source: Mesh | SparseMatrix): Reach {
  if ('elements' in source) {
    const grow = cellGrower(source);
    return (cells) => grow(cells, 1).cells;
  }
  const grow = overlapGrower(graphOf(source));
  return (rows) => grow(rows, 1).vertices;
}

function runsOf(order: Int32Array, count: number): Int32Array {
  const stripOf = new Int32Array(order.length);
  bands(order.length, count).forEach((band, k) => (stripOf[order[k]] = band));
  return stripOf;
}

/** Slabs of equally many cells; on a grid, of equally many planes. */
function slabs(mesh: Mesh, count: number, name?: string): Int32Array {
  const { min, max } = bounds(mesh);
  const lengths = Array.from({ length: mesh.spaceDimension }, (_, axis) => max[axis] - min[axis]);
  const axis = name === undefined ? lengths.indexOf(Math.max(...lengths)) : ['x', 'y', 'z'].indexOf(name);
  if (!(lengths[axis] > 0)) refuse('axis', `The mesh has no extent along ${name}.`, 'Choose another axis.');
  const planes = mesh.grid?.[axis];
  const counts = planes && mesh.grid.map((_, a) => (a === axis ? Math.min(count, planes.length - 1) : 1));
  const boxes = counts && boxPartition(mesh, counts);
  if (boxes) return boxes;
  const centres = cellCentres(mesh);
  const order = range(cellCount(mesh)).sort((a, b) => centres[3 * a + axis] - centres[3 * b + axis] || a - b);
  return runsOf(order, count);
}

/** Moves whatever touches strip k from later strips into strip k + 1. Strips that are left empty are dropped. */
function repaired(stripOf: Int32Array, wanted: number, reach: Reach): Chain {
  const { start, index } = partMembers(stripOf, wanted);
  const renumber = new Int32Array(wanted);
  let count = 0;
  let moved = new Int32Array();
  for (let k = 0; k < wanted; k++) {
    const kept = index.subarray(start[k], start[k + 1]).filter((item) => stripOf[item] === k);
    const members = Int32Array.from([...kept, ...moved]);
    if (members.length > 0) renumber[k] = count++;
    moved = reach(members).filter((item) => stripOf[item] > k + 1);
    for (const item of moved) stripOf[item] = k + 1;
  }
  return { count, stripOf: pick(renumber, stripOf) };
}

function regionStrips(mesh: Mesh, names: readonly string[]): Int32Array {
  const hint = 'List regions that cover the mesh once, in the order in which they lie.';
  const stripOf = new Int32Array(cellCount(mesh)).fill(-1);
  names.forEach((name, strip) => {
    for (const cell of within({ key: `layers.${strip}` }, () => selectCells(mesh, name))) {
      if (stripOf[cell] >= 0) refuse('layers', `"${names[stripOf[cell]]}" and "${name}" share cell ${cell}.`, hint);
      stripOf[cell] = strip;
    }
  });
  if (stripOf.includes(-1)) refuse('layers', `Cell ${stripOf.indexOf(-1)} is in none of them.`, hint);
  return stripOf;
}

function givenChain(source: Mesh | SparseMatrix, layers: readonly string[] | Int32Array, items: number): Chain {
  const named = !ArrayBuffer.isView(layers);
  if (named && !('elements' in source)) refuse('layers', 'A bare matrix has no regions.', 'Give a number of strips.');
  const stripOf = named ? regionStrips(source as Mesh, layers) : layers;
  const count = new Set(stripOf).size;
  if (stripOf.length !== items || stripOf.some((strip) => strip < 0 || strip >= count)) {
    refuse('layers', 'These are no strips.', `Give each of the ${items} cells or rows one, from 0 without gaps.`);
  }
  const label = (strip: number): string => (named ? `"${layers[strip]}"` : String(strip));
  const reach = reachIn(source);
  const { start, index } = partMembers(stripOf, count);
  for (let k = 0; k < count; k++) {
    const far = reach(index.subarray(start[k], start[k + 1])).find((item) => stripOf[item] > k + 1);
    if (far === undefined) continue;
    const hint = 'Each may touch only its two neighbours in the list. Reorder them, or give a number of strips.';
    refuse('layers', `Layer ${label(k)} touches layer ${label(stripOf[far])}.`, hint);
  }
  return { count, stripOf };
}

/** Cuts a mesh into slabs, or a matrix into bands in reverse Cuthill-McKee order. Throws an InputError if it cannot. */
export function stripChain(source: Mesh | SparseMatrix, { strips, axis, layers }: ChainOptions = {}): Chain {
  const isMesh = 'elements' in source;
  const items = isMesh ? cellCount(source) : source.rows;
  if (layers) {
    if (strips === undefined && axis === undefined) return givenChain(source, layers, items);
    refuse('layers', 'Layers settle the number of strips and their direction.', 'Leave out strips and axis.');
  }
  if (strips !== undefined && !(Number.isInteger(strips) && strips >= 1 && strips <= items)) {
    const noun = isMesh ? 'cells' : 'rows';
    refuse('strips', `Cannot cut ${items} ${noun} into ${strips} strips.`, `Give a whole number from 1 to ${items}.`);
  }
  if (!isMesh && axis) refuse('axis', 'A bare matrix has no axes.', 'Leave it out.');
  const count = strips ?? Math.max(1, Math.min(8, items));
  const stripOf = isMesh ? slabs(source, count, axis) : runsOf(reverseCuthillMcKee(graphOf(source)), count);
  return repaired(stripOf, count, reachIn(source));
}
