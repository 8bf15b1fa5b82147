import type { OpenLevel } from '@schwarzkit/core';
import { DisjointSets } from '../disjoint-sets.js';
import { cellsByPiece, opened, requireBalanced, type Balance } from '../problem/level.js';
import type { Stencil } from './stencil.js';
import type { Weight, Weights } from './weights.js';

/** A connected piece of the mesh on which a constant can be added to any solution. */
export interface VolumePiece {
  readonly cells: readonly number[];
  readonly sides: readonly number[];
  /** Its volumes, ascending, with their measures and the sum of those. */
  readonly coefficients: Int32Array;
  readonly integrals: Float64Array;
  readonly measure: number;
  /** Whether no link has a flow along it, so that its equations sum to zero. */
  readonly conserving: boolean;
}

/** The pieces that float. `anchors` are coefficients. */
export function floatingPieces(stencil: Stencil, weights: Weights, anchors: Iterable<number>): VolumePiece[] {
  const { geometry, volumeOf, unknownOf, size, measures } = stencil;
  const { reaction, source, transfer, links } = weights;
  if (source.state) return [];
  const sets = new DisjointSets(size + 1);
  for (const coefficient of anchors) sets.join(coefficient, size);
  geometry.cellOf.forEach((cell, side) => {
    sets.join(volumeOf[cell], unknownOf[side]);
    if (reaction.typical[cell] !== 0 || transfer.typical[side] !== 0) sets.join(volumeOf[cell], size);
  });
  const pieceOf = (cell: number): number | undefined =>
    sets.find(volumeOf[cell]) === sets.find(size) ? undefined : sets.find(volumeOf[cell]);
  return cellsByPiece(geometry.mesh, pieceOf).map((cells) => {
    const { sideStart } = geometry;
    const sides = cells.flatMap((K) =>
      Array.from({ length: sideStart[K + 1] - sideStart[K] }, (_, i) => sideStart[K] + i),
    );
    const coefficients = Int32Array.from(new Set(cells.map((cell) => volumeOf[cell]))).sort();
    const integrals = Float64Array.from(coefficients, (volume) => measures[volume]);
    const conserving = sides.every((side) => links.typical[2 * side] === links.typical[2 * side + 1]);
    return { cells, sides, coefficients, integrals, measure: integrals.reduce((a, b) => a + b), conserving };
  });
}

function entering({ cells, sides }: VolumePiece, source: Float64Array, influx: Float64Array): Balance {
  const loads = [...cells.map((cell) => source[cell]), ...sides.map((side) => influx[side])];
  return { net: loads.reduce((a, b) => a + b), gross: loads.reduce((sum, load) => sum + Math.abs(load), 0) };
}

/** The source, with a uniform one on each piece that makes up for what its loads miss of a balance. Too much is refused. */
export function balancedSource(
  { geometry }: Stencil,
  { source, influx }: Weights,
  field: string,
  pieces: readonly VolumePiece[],
): Weight {
  return {
    ...source,
    at(instant) {
      const [balanced, fluxes] = [source.at(instant).slice(), influx.at(instant)];
      const balances = pieces.map((piece) => ({ ...piece, ...entering(piece, balanced, fluxes) }));
      requireBalanced(geometry.mesh, field, balances);
      for (const { cells, net, measure } of balances) {
        for (const cell of cells) balanced[cell] -= (net * geometry.measures[cell]) / measure;
      }
      return balanced;
    },
  };
}

/** A piece as its neighbours see it. */
export function openLevel({ geometry, size }: Stencil, { source, influx }: Weights, piece: VolumePiece): OpenLevel {
  return opened(geometry.mesh, piece, false, (time) => {
    const zero = { time, state: new Float64Array(size) };
    return entering(piece, source.at(zero), influx.at(zero));
  });
}

/** A state moved to zero mean on each piece. */
export function centred({ unknownOf }: Stencil, pieces: readonly VolumePiece[], state: Float64Array): Float64Array {
  const moved = pieces.length > 0 ? state.slice() : state;
  for (const { coefficients, integrals, measure, sides } of pieces) {
    const mean = integrals.reduce((sum, integral, i) => sum + integral * state[coefficients[i]], 0) / measure;
    for (const volume of coefficients) moved[volume] = state[volume] - mean;
    for (const side of sides) moved[unknownOf[side]] = state[unknownOf[side]] - mean;
  }
  return moved;
}
