import type { Adjacency, DiscreteProblem } from '@schwarzkit/core';
import { memoize, once } from '../memoize.js';
import { functionPositions } from '../space/positions.js';
import type { Layout } from './layout.js';

/** What a problem tells of its unknowns. */
interface Unknowns extends Pick<DiscreteProblem, 'components' | 'positions' | 'nearNullSpace'> {
  readonly cellUnknowns: () => Adjacency;
}

function unknownsOfCells({ cellCoefficients, constraints: { unknownOf } }: Layout): Adjacency {
  const start = new Int32Array(cellCoefficients.start.length);
  const index = new Int32Array(cellCoefficients.index.length);
  let end = 0;
  for (let cell = 0; cell + 1 < start.length; start[++cell] = end) {
    for (let k = cellCoefficients.start[cell]; k < cellCoefficients.start[cell + 1]; k++) {
      const unknown = unknownOf[cellCoefficients.index[k]];
      if (unknown >= 0) index[end++] = unknown;
    }
  }
  return { start, index: index.subarray(0, end) };
}

/** Constants, and for a vector field the rotations about the mean of the nodes. They leave modes at zero. */
function rigidMotions(layout: Layout, positions: () => Float64Array): Float64Array[] {
  const { space, kind, constraints, frames, pressure } = layout;
  const { components } = kind;
  const { start, index } = space.cellFunctions;
  const isMode = new Uint8Array(space.size);
  for (let cell = 0; cell + 1 < start.length; cell++) {
    for (let k = start[cell] + space.element(cell).nodes.length / 3; k < start[cell + 1]; k++) isMode[index[k]] = 1;
  }
  function motion(value: (basisFunction: number, component: number) => number, level = 0): Float64Array {
    const all = new Float64Array(layout.size).fill(level);
    for (let f = 0; f < space.size; f++) {
      for (let c = 0; c < components; c++) all[components * f + c] = isMode[f] ? 0 : value(f, c);
    }
    frames?.turnAll(all, 1);
    const vector = new Float64Array(constraints.size);
    for (let k = 0; k < all.length; k++) if (constraints.unknownOf[k] >= 0) vector[constraints.unknownOf[k]] = all[k];
    return vector;
  }
  const motions = Array.from({ length: components }, (_, axis) => motion((_, c) => Number(c === axis)));
  if (components === 1) return motions;
  const x = positions();
  const centre = [0, 0, 0];
  const box = space.mesh.piece?.whole.bounds;
  // Pieces must all turn about one point.
  if (box) box.min.forEach((low, axis) => (centre[axis] = (low + box.max[axis]) / 2));
  else for (let k = 0; k < x.length; k++) centre[k % 3] += x[k] / space.size;
  for (let a = 0; a < components; a++) {
    for (let b = a + 1; b < components; b++) {
      motions.push(motion((f, c) => (c === a ? centre[b] - x[3 * f + b] : c === b ? x[3 * f + a] - centre[a] : 0)));
    }
  }
  return pressure ? [...motions, motion(() => 0, 1)] : motions;
}

/** Describes the unknowns, once for all the problems of a layout. A pressure counts as one more component. */
export const unknownsOf = memoize((layout: Layout): Unknowns => {
  const { space, kind, constraints, pressure } = layout;
  const { unknownOf } = constraints;
  const end = kind.components * space.size;
  const nodePositions = once(() => functionPositions(space));
  const components = kind.rank === 'vector' ? new Uint8Array(constraints.size) : undefined;
  for (let k = 0; components && k < unknownOf.length; k++) {
    if (unknownOf[k] >= 0) components[unknownOf[k]] = k < end ? k % kind.components : kind.components;
  }
  return {
    components,
    cellUnknowns: once(() => unknownsOfCells(layout)),
    nearNullSpace: () => rigidMotions(layout, nodePositions),
    positions() {
      const own = nodePositions();
      const others = pressure ? functionPositions(pressure.space) : own;
      const positions = new Float64Array(3 * constraints.size);
      for (let k = 0; k < unknownOf.length; k++) {
        const from = k < end ? own : others;
        const f = k < end ? Math.floor(k / kind.components) : k - end;
        for (let axis = 0; unknownOf[k] >= 0 && axis < 3; axis++)
          positions[3 * unknownOf[k] + axis] = from[3 * f + axis];
      }
      return positions;
    },
  };
});
