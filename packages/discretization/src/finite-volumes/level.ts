import { InputError } from '@schwarzkit/core';
import { DisjointSets } from '../disjoint-sets.js';
import { describePosition } from '../integration/cell-point.js';
import { isBalanced } from '../problem/level.js';
import type { Stencil } from './stencil.js';
import type { Weights } from './weights.js';

const REMEDY = 'Hold its value on a boundary, or add a Robin (convection) condition or a reaction.';

/** A cell of a connected piece on which a constant can be added to any solution, or −1. `anchors` are coefficients. */
export function floatingCell(
  stencil: Stencil,
  { reaction, source, transfer }: Weights,
  anchors: Iterable<number>,
): number {
  const { geometry, volumeOf, unknownOf, size } = stencil;
  if (source.state) return -1;
  const pieces = new DisjointSets(size + 1);
  for (const coefficient of anchors) pieces.join(coefficient, size);
  geometry.cellOf.forEach((cell, side) => {
    pieces.join(volumeOf[cell], unknownOf[side]);
    if (reaction.typical[cell] !== 0 || transfer.typical[side] !== 0) pieces.join(volumeOf[cell], size);
  });
  return volumeOf.findIndex((volume) => pieces.find(volume) !== pieces.find(size));
}

/** Refuses a steady problem that floats at a cell. */
export function refuseFloating({ geometry: { mesh, centroids } }: Stencil, field: string, cell: number): never {
  const place = describePosition(centroids.subarray(3 * cell), mesh.spaceDimension);
  const message = `Nothing fixes the level of ${field} around ${place}: with only fluxes given (pure Neumann), the problem is singular.`;
  throw new InputError('level-not-fixed', { key: 'boundaries', message, hint: REMEDY });
}

/** The uniform source that makes up for what the loads of a pure Neumann problem miss of a balance. Too much is refused. */
export function balancingSource({ geometry }: Stencil, field: string, loads: readonly Float64Array[]): number {
  let [net, gross] = [0, 0];
  for (const load of loads) {
    for (const value of load) {
      net += value;
      gross += Math.abs(value);
    }
  }
  if (isBalanced(net, gross, geometry.mesh)) return -net / geometry.measures.reduce((a, b) => a + b);
  const message = `Nothing fixes the level of ${field}: with only fluxes given (pure Neumann), a steady state needs them and the sources to sum to zero, but they sum to ${Number(net.toPrecision(4))}.`;
  throw new InputError('level-not-fixed', { key: 'boundaries', message, hint: REMEDY });
}

/** A state moved to zero mean. */
export function centred({ measures }: Stencil, state: Float64Array): Float64Array {
  const mean = measures.reduce((sum, measure, K) => sum + measure * state[K], 0) / measures.reduce((a, b) => a + b);
  return state.map((value) => value - mean);
}
