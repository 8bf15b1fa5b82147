import {
  configureTransmission,
  defineTransmission,
  InputError,
  suggest,
  type FrozenModel,
  type InterfaceSide,
  type Transmission,
} from '@schwarzkit/core';
import * as z from 'zod';

function refuse(message: string, hint: string, key = 'transmission'): never {
  throw new InputError('transmission-mismatch', { key, message, hint });
}

/**
 * A sweep multiplies a mode's error by σ_Dirichlet / σ_Neumann, so the side that responds less takes the values.
 * A side that only the interface holds in place must take them, whatever that costs. A law that ties each trace to the
 * other's flux, as between a fluid and a porous bed, gives both sides the same kind of data.
 */
function takesValues(side: InterfaceSide, chosen: string | undefined): boolean {
  const { index, domains, wavenumbers, frequencies, own, other, beyond } = side;
  if (!domains) return refuse('"dirichlet-neumann" is for domains that are coupled.', 'Use robin or dirichlet.');
  const names = [domains.own.name, domains.other.name];
  if (chosen !== undefined) {
    if (!names.includes(chosen)) {
      refuse(`"${chosen}" is not on this interface.`, suggest(chosen, names), 'transmission.dirichlet');
    }
    return chosen === domains.own.name || !beyond;
  }
  if (domains.own.floating !== domains.other.floating) return domains.own.floating || !beyond;
  const response = (model: FrozenModel): number => {
    const { re, im } = model.symbol(Math.sqrt(wavenumbers.min * wavenumbers.max), frequencies?.max);
    return Math.hypot(re, im);
  };
  if (!beyond) return response(own) < response(other);
  // Through a resistance each side may feel the other to be the weaker, so both compare the bare models.
  return response(own) === response(beyond) ? index === 0 : response(own) < response(beyond);
}

/** One side takes its neighbour's values, and gives back its flux (Bjørstad and Widlund, 1986). */
export const dirichletNeumannPlugin = defineTransmission({
  name: 'dirichlet-neumann',
  contract: 1,
  description: 'One coupled domain takes values and the other fluxes. Unless told, the poorer conductor takes values.',
  options: z.strictObject({ dirichlet: z.string().optional().describe('The domain that takes the values.') }),
  create({ dirichlet }, side) {
    if (takesValues(side, dirichlet)) return { dirichlet: true };
    return { form: () => 0, symbol: () => 0 };
  },
});

/** The Dirichlet-Neumann condition, ready for the coupling engine. */
export function dirichletNeumann(options: { readonly dirichlet?: string } = {}): Transmission {
  return configureTransmission(dirichletNeumannPlugin, options);
}
