import type { Facets, SparseMatrix } from '@schwarzkit/core';
import { multiply, product, toComplex } from '@schwarzkit/linalg';
import { both, type Pair } from '../contact/tuning.js';
import type { Channel, Link } from '../engine/link.js';
import { coefficientsOn } from '../overlap/form-rim.js';
import type { Rim } from '../overlap/rim.js';
import type { PortData } from '../participants/participant.js';
import { Responses, type Responding } from './responses.js';

/**
 * Two rims that take values, B u = D′ u′, where B is a side's rim and D samples it on the other's. The other side
 * answers its rim's values with D′ u′ = X B′ u′ + c. So each solves
 *
 *     B u − X D u = D′ u′ − X B′ u′,
 *
 * whose right side is c whatever u′ is. The solution is that of plain values, for any X that leaves it unique. In one
 * dimension these are the two Robin conditions of Dong, Tang and Liu, with X = 1/(1 + α) and X′ = 1/(1 − β).
 */
export function respondingRims(
  rims: Pair<Rim>,
  name: string,
  transmission: Responding,
  others: Pair<Facets>,
): Pick<Link, 'channels' | 'refresh' | 'save' | 'restore'> & { readonly responses: Responses } {
  const participants = both((s) => rims[s].participant);
  const picks = both((s) => rims[s].picking(rims[s].rows()));
  const stimuli = both((s) => ({
    driven: product(picks[s], rims[s].port.operator),
    read: rims[1 - s].donor.sampling(rims[1 - s].places, picks[1 - s]),
    still: coefficientsOn(participants[s].model, others[s]),
  }));
  const responses = new Responses(transmission, participants, stimuli);
  const X: (SparseMatrix | undefined)[] = [];
  const channels = rims.map((rim, s): Channel => {
    const [plain] = rim.takeValues(name, rim.rows());
    const map = ({ trace }: PortData): Float64Array =>
      X[s]
        ? multiply(X[s], trace).map((value) => -value)
        : new Float64Array((rim.participant.complex ? 2 : 1) * picks[s].rows);
    return { ...plain, sources: [...plain.sources, { from: participants[1 - s].name, port: name, map }] };
  });
  const close = (matrices: Pair<SparseMatrix | undefined>): void =>
    matrices.forEach((matrix, s) => {
      if (!matrix) return;
      const { read } = stimuli[s];
      const feedback = product((X[s] = matrix), matrix.complex ? toComplex(read) : read);
      participants[s].close(name, { dirichlet: true, feedback });
    });
  return {
    channels,
    responses,
    refresh: (window, onOwners) => close(responses.refresh(window, onOwners)),
    save: () => responses.save(),
    restore: (saved) => close(responses.restore(saved)),
  };
}
