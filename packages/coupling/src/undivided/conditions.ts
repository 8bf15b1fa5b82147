import { InputError, type SparseMatrix } from '@schwarzkit/core';
import { identity, multiply, product, toComplex } from '@schwarzkit/linalg';
import type { Channel } from '../engine/link.js';
import { STATE_PORT, type ModelParticipant } from '../participants/model-participant.js';
import { Blocks, probed } from './blocks.js';

/** Probing a port costs the square of its numbers. */
const LARGEST_PORT = 30_000;

export function refuseUndivided(message: string): never {
  throw new InputError('not-undividable', { message });
}

/** The interface conditions of some models, as the affine part K z + c of one system. */
export interface Conditions {
  /** Where each model's state starts in z, and where the last one ends. The ports' fluxes and the ties' forces follow. */
  readonly offsets: readonly number[];
  readonly matrix: SparseMatrix;
  readonly constant: Float64Array;
}

/**
 * Each closed port gets its flux q as unknowns, which load its model by Bᵀ q, and the equations of its closure:
 * q + Λ B u = g, or B u = g. Its datum g is written out in the traces and the fluxes that its channel makes it of.
 */
export function conditionsOf(participants: readonly ModelParticipant[], channels: readonly Channel[]): Conditions {
  const offsets = [0];
  for (const { first } of participants) offsets.push(offsets[offsets.length - 1] + first.state.length);
  let size = offsets[participants.length];
  const take = (count: number): number => (size += count) - count;
  const from = (start: number) => (i: number) => start + i;
  const blocks = new Blocks();

  const sides = participants.map((participant, p) => {
    const { name, complex } = participant;
    const { system, operators, tapped } = participant.equations();
    if (tapped) refuseUndivided(`An interface of "${name}" works on its equations, and is not a matrix of its own.`);
    const width = complex ? 2 : 1;
    const state = from(offsets[p]);
    for (const tie of system.ties) {
      for (let k = width; k < width * tie.length; k++) {
        const force = take(1);
        for (const [coefficient, sign] of [
          [tie[Math.floor(k / width)], 1],
          [tie[0], -1],
        ]) {
          blocks.put(force, state(width * coefficient + (k % width)), sign);
          blocks.put(state(width * coefficient + (k % width)), force, sign);
        }
      }
    }
    const closed = system.ports.map(({ name: port, B, Bt, closure, sets }) => {
      const flux = from(take(width * B.rows));
      const isSet = (i: number): boolean => sets !== undefined && sets[Math.floor(i / width)] >= 0;
      blocks.add(Bt, state, flux, -1);
      if ('matrix' in closure) blocks.add(product(closure.matrix, B), flux, state);
      for (let i = 0; i < width * B.rows; i++) {
        blocks.put(flux(i), sets && isSet(i) ? state(width * sets[Math.floor(i / width)] + (i % width)) : flux(i), 1);
      }
      // Where a Dirichlet port sets nothing, its equation is q = 0.
      return [port, { flux, closure, takesDatum: (i: number) => !sets || isSet(i) }] as const;
    });
    return { name, complex, state, operators, size: participant.model.size, closed: new Map(closed) };
  });

  const constant = new Float64Array(size);
  for (const { to, port, sources } of channels) {
    const receiver = sides.find(({ name }) => name === to)?.closed.get(port);
    if (!receiver) refuseUndivided(`What "${to}" takes at "${port}" is not a boundary condition.`);
    const subtract = (matrix: SparseMatrix, columnOf: (j: number) => number): void => {
      const { rows, start, index, values } = matrix;
      for (let i = 0; i < rows; i++) {
        if (!receiver.takesDatum(i)) continue;
        for (let k = start[i]; k < start[i + 1]; k++) blocks.put(receiver.flux(i), columnOf(index[k]), -values[k]);
      }
    };
    for (const source of sources) {
      const sender = sides.find(({ name }) => name === source.from);
      const operator =
        sender && (source.port === STATE_PORT ? identity(sender.size) : sender.operators.get(source.port));
      if (!sender || !operator) refuseUndivided(`"${source.from}" and "${to}" do not take the same steps.`);
      const length = (sender.complex ? 2 : 1) * operator.rows;
      if (length > LARGEST_PORT) refuseUndivided(`The interface "${port}" is too large to write out as a matrix.`);

      const real = new Blocks();
      real.add(sender.complex ? toComplex(operator) : operator, from(0), from(0));
      const trace = real.matrix(length, (length / operator.rows) * operator.columns);
      const zero = (): Float64Array => new Float64Array(length);
      source
        .map({ trace: zero() })
        .forEach((value, i) => receiver.takesDatum(i) && (constant[receiver.flux(i)] -= value));
      subtract(
        product(
          probed((values) => source.map({ trace: values }), length),
          trace,
        ),
        sender.state,
      );

      const { flux, closure } = sender.closed.get(source.port) ?? {};
      if (!flux || !closure) continue;
      const ofFlux = (values: Float64Array): Float64Array => {
        if ('dirichlet' in closure) closure.complete?.(values);
        return source.map({ trace: zero(), flux: values });
      };
      subtract(probed(ofFlux, length), flux);
    }
  }
  return { offsets, matrix: blocks.matrix(size), constant };
}

/** Overwrites `out` with K z + c. */
export function applyConditions({ matrix, constant }: Conditions, z: Float64Array, out: Float64Array): void {
  multiply(matrix, z, out);
  for (let i = 0; i < out.length; i++) out[i] += constant[i];
}
