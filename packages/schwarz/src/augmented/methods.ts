import { InputError } from '@schwarzkit/core';
import type { TransmissionSource } from '../corrections/conditions.js';
import type { LocalOptions } from '../corrections/local-problems.js';
import type { DecomposedSystem } from '../decomposition/decomposition.js';
import { SAFE_SHARE, type CrossPointRule } from './cross-points.js';
import { splitOverlapping } from './overlapping.js';
import { augment, type AugmentedSystem } from './system.js';
import { splitTouching } from './touching.js';

export interface AugmentedOptions extends Omit<LocalOptions, 'coarse'> {
  /** The weight where three or more subdomains without overlap meet. Default: 0.75 for `robinRobin`, else 0. */
  readonly crossPoints?: CrossPointRule;
}

/**
 * Collective. OAS on the augmented system (St-Cyr, Gander and Thomas, SIAM J. Sci. Comput. 29, 2007, (3.21) and (4.8)).
 * Without overlap, the condition on each face gives a matrix Tᵢₗ that acts on the values of the neighbour l across it:
 *
 *     (Nᵢ + Σ Tᵢₗ) uᵢ = Rᵢ b + Σ (Tᵢₗ − Rᵢ Rₗᵀ Nₗ) uₗ.
 *
 * With overlap, or for a bare matrix, a subdomain reads each unknown from its owner. With no `transmission` the
 * method is the classical one, Ãᵢ = Rᵢ A Rᵢᵀ.
 */
export function augmentedSchwarz(parts: DecomposedSystem, options: AugmentedOptions = {}): AugmentedSystem {
  if (parts.overlap > 0 || !parts.problem) return augment(parts, splitOverlapping(parts, options));
  return augment(parts, splitTouching(parts, { ...options, crossPoints: options.crossPoints ?? 0, lump: false }));
}

/**
 * Collective. Robin-Robin without overlap (Gander and Kwok, SIAM J. Sci. Comput. 34, 2012, (2.3) and (2.4)):
 *
 *     (Nᵢ + Wᵢ) uᵢ = Rᵢ b − Σ Rᵢ Rₗᵀ Nₗ uₗ + Wᵢ (the mean of the other copies).
 *
 * Wᵢ is the lumped term p u v of the condition, raised at cross points. Its other terms act face by face, as in OAS.
 */
export function robinRobin(
  parts: DecomposedSystem,
  options: AugmentedOptions & { readonly transmission: TransmissionSource },
): AugmentedSystem {
  if (!options?.transmission) {
    const message = 'Robin-Robin needs a transmission condition.';
    throw new InputError('invalid-option', { key: 'transmission', message, hint: 'Pass one, such as robin().' });
  }
  if (parts.problem && parts.overlap > 0) {
    const message = `Robin-Robin needs subdomains without overlap, but these have ${parts.overlap}.`;
    throw new InputError('has-overlap', { key: 'overlap', message, hint: 'Set overlap to 0.' });
  }
  const crossPoints = options.crossPoints ?? SAFE_SHARE;
  return augment(parts, splitTouching(parts, { ...options, crossPoints, lump: true }));
}
