import {
  CONTRACT,
  defineLaw,
  dot,
  InputError,
  type Coefficient,
  type LawSide,
  type Terms,
  type VectorArgument,
} from '@schwarzkit/core';
import { coefficient, strict } from '../schemas.js';
import { describeSide, isFluid, isPorous } from './alike.js';

/** What the fluid lets out enters the bed, whose pressure is the fluid's normal stress: p = −q′ and q = u′ · n. */
const BED: LawSide = { trace: 'value', relation: [0, -1, 1, 0] };

/** ξ u_τ · v_τ */
function drag(friction: Coefficient): Terms<VectorArgument> {
  let xi = NaN;
  return {
    varies: 'by-point',
    prepare: (at) => void (xi = friction.value(at)),
    bilinear: (u, v, { normal }) => xi * (dot(u.value, v.value) - dot(u.value, normal) * dot(v.value, normal)),
  };
}

/**
 * A fluid over a porous medium (Saffman, Stud. Appl. Math. 50, 1971). With n out of the fluid, u · n is the Darcy flux,
 * −n · σ n is the porous pressure, and the tangential stress is −friction times the tangential velocity.
 * An infinite friction holds that velocity at zero.
 */
export const beaversJosephSaffman = defineLaw({
  name: 'beavers-joseph-saffman',
  contract: CONTRACT,
  description: 'A free fluid beside a porous medium.',
  options: strict({
    friction: coefficient().describe(
      'The tangential stress for a unit slip: α √(viscosity / conductivity), with α near 1. Not negative; .inf allows no slip.',
    ),
  }),
  create(options, sides) {
    const fluid = sides.find(isFluid);
    if (!fluid || !sides.some(isPorous)) {
      throw new InputError('law-mismatch', {
        message: `The law "beavers-joseph-saffman" joins a fluid to a porous medium, not ${describeSide(sides[0])} to ${describeSide(sides[1])}.`,
        hint: 'One domain must be stokes or navier-stokes, and the other darcy. Like models are joined by continuity.',
      });
    }
    const terms =
      options.friction === Infinity
        ? { grip: true }
        : drag(fluid.coefficients.scalar(options.friction, 'friction', 'nonnegative'));
    const wet: LawSide = { trace: 'normal', relation: [0, 1, -1, 0], terms };
    return fluid === sides[0] ? [wet, BED] : [BED, wet];
  },
});
