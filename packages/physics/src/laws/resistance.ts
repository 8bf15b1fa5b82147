import { CONTRACT, defineLaw, type LawContext, type LawSide } from '@schwarzkit/core';
import { constantValue } from '../scalar/transport.js';
import { coefficient, strict } from '../schemas.js';
import { requireAlike } from './alike.js';

/** The flux is continuous, and the field falls along it by `value` times the flux: u = u′ + value q′, and q = −q′. */
export const resistance = defineLaw({
  name: 'resistance',
  contract: CONTRACT,
  description: 'Imperfect contact: the field jumps in proportion to the flux.',
  options: strict({
    value: coefficient().describe('The jump for a unit flux, such as m² K/W; not negative.'),
  }),
  create({ value }, sides) {
    requireAlike('resistance', sides);
    function facing({ coefficients }: LawContext): LawSide {
      const given = coefficients.scalar(value, 'value', 'nonnegative');
      const constant = constantValue(given);
      return {
        trace: 'value',
        relation: constant === undefined ? (at) => [1, given.value(at), 0, -1] : [1, constant, 0, -1],
      };
    }
    return [facing(sides[1]), facing(sides[0])];
  },
});
