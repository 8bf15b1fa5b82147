import { CONTRACT, definePhysics, dot, frozenModel, type Complex, type FrozenModel } from '@schwarzkit/core';
import { variationOf } from '@schwarzkit/discretization';
import { complexRoot } from './complex-root.js';
import { complexCoefficient, strict } from './schemas.js';

/** With u_t = (shift + i ω) u, the symbol is √(k² − V + ω − i shift). */
function frozenWave(potential: Complex, shift: number): FrozenModel {
  return {
    ...frozenModel({ reaction: shift - potential.re, capacity: 1 }),
    symbol: (k, omega = 0) => complexRoot(k * k - potential.re + omega, -shift - potential.im),
    shifted: (more) => frozenWave(potential, shift + more),
  };
}

/**
 * i u_t + Δu + potential u = 0, as −i ∫ u_t v + ∫ ∇u·∇v − potential u v = 0, so that the flux is ∂u/∂n.
 * A real potential conserves the L2 norm.
 */
export const schrodinger = definePhysics({
  name: 'schrodinger',
  contract: CONTRACT,
  description: 'The linear or nonlinear Schrödinger equation for a complex u.',
  options: strict({
    potential: complexCoefficient()
      .default(0)
      .describe('It may depend on t and on abs(u). A positive imaginary part absorbs.'),
  }),
  boundary: strict({ dirichlet: complexCoefficient().optional().describe('The value held.') }),
  create(options, { coefficients, boundaries }) {
    const potential = coefficients.complex(options.potential, 'physics.potential');
    const here = { re: NaN, im: NaN };
    return {
      field: 'u',
      rank: 'scalar',
      boundaries: boundaries.map(({ name, facets, condition: { dirichlet } }) => ({
        name,
        facets,
        dirichlet:
          dirichlet === undefined ? undefined : [coefficients.complex(dirichlet, `boundaries.${name}.dirichlet`)],
      })),
      traits: {},
      varies: variationOf([potential.re, potential.im]),
      prepare(at) {
        here.re = potential.re.value(at);
        here.im = potential.im.value(at);
      },
      bilinear: {
        re: (u, v) => dot(u.grad, v.grad) - here.re * u.value * v.value,
        im: (u, v) => -here.im * u.value * v.value,
      },
      mass: { varies: 'nowhere', bilinear: { re: () => 0, im: (u, v) => -u.value * v.value } },
      frozen: (at) => frozenWave({ re: potential.re.value(at), im: potential.im.value(at) }, 0),
    };
  },
});
