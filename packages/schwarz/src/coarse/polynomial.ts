import { InputError } from '@schwarzkit/core';
import { pick } from '../distributed/indices.js';
import type { CoarseSpace } from './coarse-space.js';
import { localBasis, subdomainStack } from './local-basis.js';

/** The near-null space on each subdomain: constants (Nicolaides's space), or rigid motions. */
export function nearNullSpace(): CoarseSpace {
  return {
    basis(parts) {
      const stack = subdomainStack(parts);
      const spread = parts.nearNullSpace.map((vector) => stack.spread(vector));
      return localBasis(
        parts,
        parts.subdomains.map((_, s) => spread.map((vector) => vector[s])),
      );
    },
  };
}

/**
 * The functions 1, x, y and z on each subdomain, for each component of the field. Constants alone jump between
 * neighbours by the whole variation of a smooth error; these leave jumps of second order.
 */
export function linearFunctions(): CoarseSpace {
  return {
    basis(parts) {
      const { problem } = parts;
      if (!problem) {
        throw new InputError('needs-mesh', {
          key: 'coarse',
          message: 'Linear functions need the positions of the unknowns, which a bare matrix does not have.',
          hint: 'Use aggregation.',
        });
      }
      const positions = problem.positions();
      const vectors = parts.subdomains.map(({ assembled }) => {
        const unknowns = assembled?.unknowns ?? new Int32Array(0);
        const x = pick(positions, unknowns, 3);
        const component = problem.components ? pick(problem.components, unknowns) : new Uint8Array(unknowns.length);
        // Measured from a point of the subdomain, so that one far from the origin keeps its digits.
        const monomials = [() => 1, ...[0, 1, 2].map((axis) => (k: number) => x[3 * k + axis] - x[axis])];
        return [...new Set(component)].flatMap((c) =>
          monomials.map((monomial) => Float64Array.from(component, (own, k) => (own === c ? monomial(k) : 0))),
        );
      });
      return localBasis(parts, vectors);
    },
  };
}
