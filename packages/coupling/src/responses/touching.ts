import type { Facets, SparseMatrix, Transmission } from '@schwarzkit/core';
import { add, factorize, fromTriplets, product, toComplex } from '@schwarzkit/linalg';
import type { ContactSide } from '../contact/contact-side.js';
import { matrixOfMap } from '../contact/flux-space.js';
import { both, type Pair } from '../contact/tuning.js';
import { coefficientsOn } from '../overlap/form-rim.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import { Responses, type Responding } from './responses.js';

/** A value that the other side holds has an infinite response. This many times the largest finite one stands for it. */
const RIGID = 100;

/** A Robin condition with the same solution, which closes a contact until the responses are known, and scales its data. */
export function standIn(name: string): Transmission {
  return {
    name,
    needs: [],
    free: () => ({}),
    condition({ other, wavenumbers: { min, max } }) {
      const { re, im } = other.symbol(Math.sqrt(min * max));
      const p = Math.hypot(re, im);
      return { form: (u, v) => p * u.value * v.value, symbol: () => p };
    },
  };
}

/** The Schur complements of two models on their ports of this name. `others` are their facets on other interfaces. */
export function touchingResponses(
  transmission: Responding,
  participants: Pair<ModelParticipant>,
  port: string,
  others: Pair<Facets>,
): Responses {
  const stimuli = both((s) => ({
    driven: participants[s].equations().operators.get(port) as SparseMatrix,
    still: coefficientsOn(participants[s].model, others[s]),
  }));
  return new Responses(transmission, participants, stimuli);
}

/**
 * The other side answers its trace u′ with the flux S u′, of which the law makes a trace U u′ and a flux Q u′ here.
 * With Λ = −Q U⁻¹, the datum Λ U u′ + Q u′ does not depend on u′. Under continuity Λ is S itself.
 */
export function feltAcross(side: ContactSide, other: ContactSide, response: SparseMatrix): SparseMatrix {
  const rigid = RIGID * response.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  const held = [...(other.port.held ?? [])].flatMap((flag, k) => (flag ? [[k, k, rigid] as const] : []));
  const stiff = fromTriplets(held, { rows: response.rows, columns: response.columns });
  const S = add(response, response.complex ? toComplex(stiff) : stiff);
  const [U, Q] = (['trace', 'flux'] as const).map((part) => {
    const asked = (trace: Float64Array, flux: Float64Array): Float64Array => side.asked(other, { trace, flux })[part]();
    const zero = (like: Float64Array): Float64Array => new Float64Array(like.length);
    const ofFlux = matrixOfMap((flux) => asked(zero(flux), flux), S);
    return add(
      matrixOfMap((trace) => asked(trace, zero(trace)), S),
      product(ofFlux, S),
    );
  });
  const factors = factorize(U);
  try {
    const negated = matrixOfMap((u) => factors.solveMany(u).map((value) => -value), U);
    return product(Q, negated);
  } finally {
    factors.dispose();
  }
}
