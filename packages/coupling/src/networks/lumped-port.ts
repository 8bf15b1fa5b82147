import { InputError, type SparseMatrix } from '@schwarzkit/core';
import { fromTriplets, product } from '@schwarzkit/linalg';
import type { ModelParticipant } from '../participants/model-participant.js';
import { gaussPoints, type FacetPort } from '../participants/ports.js';

/** The row that takes a state to its mean over a port. Its transpose spreads a flow evenly. */
export function meanOver({ model }: ModelParticipant, { space }: FacetPort): SparseMatrix {
  const points = gaussPoints(space);
  const measure = points.weights.reduce((a, b) => a + b);
  const shares = fromTriplets(
    points.weights.map((weight, q) => [0, q, weight / measure] as const),
    { rows: 1 },
  );
  return product(shares, model.sample(space.surface.inCells(points)));
}

/** Makes the field one unknown over a port, and returns the row that takes a state to it. */
export function constantOver(participant: ModelParticipant, { operator, held }: FacetPort): SparseMatrix {
  function refuse(fault: string): never {
    throw new InputError('port-mismatch', {
      key: 'port',
      message: `csa makes the field of "${participant.name}" constant on the port, but ${fault}.`,
      hint: 'Use port: dsa, which matches the mean.',
    });
  }
  const { rows, columns, index, values } = operator;
  if (index.length !== rows || values.some((value) => value !== 1)) refuse('its trace is not a set of nodal values');
  if (held.includes(1)) refuse('a boundary condition holds the rim of that port');
  if (!participant.tie(index)) refuse('another such port touches this one, and the two would have to be equal');
  return fromTriplets([[0, index[0], 1]], { rows: 1, columns });
}
