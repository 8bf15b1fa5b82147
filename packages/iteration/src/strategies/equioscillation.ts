import {
  defineStrategy,
  optionsFor,
  type FrozenModel,
  type InterfaceSide,
  type ParameterStrategy,
} from '@schwarzkit/core';
import * as z from 'zod';
import { closedForm, refuseToTune } from './closed-form.js';
import { minimize } from './minimize.js';

export interface EquioscillationOptions {
  /** The band to damp. Default: the interface's own. */
  readonly wavenumbers?: { readonly min: number; readonly max: number };
  /** In a time step, damps the constant mode too: it reaches this far into the diffusive side, where it is held. */
  readonly depth?: number;
}

const schema = z.strictObject({
  wavenumbers: z
    .strictObject({ min: z.number().positive(), max: z.number().positive() })
    .refine(({ min, max }) => min <= max, 'min must not exceed max')
    .optional()
    .describe("The band to damp. Default: the interface's own."),
  depth: z
    .number()
    .positive()
    .optional()
    .describe('In a time step, damps the constant mode too, for a diffusive side that is held at this depth.'),
});

/** The size of a symbol, as a function of the wavenumber. */
type Curve = (k: number) => number;

const SAMPLES = 200;
/** A turning point is looked for up to this factor outside the band. */
const REACH = 1e4;
/** In the logarithm of a wavenumber or a weight. */
const ACCURACY = 1e-6;

/** A curve's value where it turns, if it does. */
function turningValue(curve: Curve, { min, max }: InterfaceSide['wavenumbers']): number | undefined {
  const range = { min: Math.log(min / REACH), max: Math.log(max * REACH) };
  for (const sign of [1, -1]) {
    const height = ([log]: readonly number[]): number => sign * Math.log(curve(Math.exp(log)));
    const { at, value } = minimize(height, [range], ACCURACY);
    if (value < Math.min(height([range.min]), height([range.max])) - 1e-3) return curve(Math.exp(at[0]));
  }
  return undefined;
}

/** The wavenumber at which a half-space responds as a layer of this depth does to a constant. */
function layerWavenumber({ diffusion, tangentialDiffusion, reaction }: FrozenModel, depth: number): number {
  const c = Math.sqrt(reaction / diffusion);
  return Math.sqrt(diffusion / tangentialDiffusion) * (c > 0 ? c / Math.sinh(c * depth) : 1 / depth);
}

function weightFor(side: InterfaceSide, { wavenumbers = side.wavenumbers, depth }: EquioscillationOptions): number {
  const [own, felt] = [side.own, side.other].map((model): Curve => (k) => {
    const { re, im } = model.symbol(k, side.frequencies?.min);
    return Math.hypot(re, im);
  });
  const { min, max } = wavenumbers;
  const band = Array.from({ length: SAMPLES }, (_, i) => min * (max / min) ** (i / (SAMPLES - 1)));
  const modes = band.map((k) => [felt(k), own(k)]);
  const factors = (p: number, a: number): number[] => modes.map(([G, H]) => ((G - p) / (G + a)) * ((H - a) / (H + p)));

  const [a, turnsOpposite] = [own, felt].map((curve) => turningValue(curve, wavenumbers));
  if (turnsOpposite !== undefined) return turnsOpposite;
  if (a === undefined) {
    const worst = ([log]: readonly number[]): number =>
      Math.max(...factors(felt(Math.exp(log)), own(Math.exp(log))).map(Math.abs));
    return felt(Math.exp(minimize(worst, [{ min: Math.log(min), max: Math.log(max) }], ACCURACY).at[0]));
  }

  // A symbol that turns is unbounded at k = 0, so that side reflects the constant mode in full.
  const constant = depth === undefined ? [] : [felt(layerWavenumber(side.other, depth))];
  const ideals = [...modes.map(([G]) => G), ...constant];
  let [low, high] = [Math.min(...ideals), Math.max(...ideals)];
  while (high > (1 + ACCURACY) * low) {
    const p = Math.sqrt(low * high);
    const rho = [...factors(p, a), ...constant.map((G) => (G - p) / (G + a))];
    if (Math.max(...rho) > -Math.min(...rho)) low = p;
    else high = p;
  }
  return low;
}

/**
 * The Robin weights of Discacciati and Vanzan (IMA J. Numer. Anal. 44, 2024, Theorem 3.4 and section 4.2). With a side's
 * own symbol H, the one G that it feels, its weight p and the other's weight a as felt through the law,
 *
 *     ρ(k) = (G − p) / (G + a) · (H − a) / (H + p).
 *
 * Where H has a least value, as a fluid's has in a time step, a is that value. Then ρ falls with p on every mode, and
 * p makes its largest and least values cancel. Where neither symbol turns, both weights are exact on one mode, the best.
 */
export function equioscillation(options: EquioscillationOptions = {}): ParameterStrategy {
  return equioscillationPlugin.create(optionsFor(equioscillationPlugin, options));
}

export const equioscillationPlugin = defineStrategy({
  name: 'equioscillation',
  contract: 1,
  description: 'Robin weights for unlike models, such as a fluid and a porous medium in a time step.',
  options: schema,
  create: (options) => (transmission, side) =>
    closedForm('equioscillation', transmission, side, (secondOrder) => {
      if (secondOrder) refuseToTune('equioscillation', `sets one weight, and "${transmission.name}" has two.`);
      if (side.overlap > 0) refuseToTune('equioscillation', 'is for domains that touch and do not overlap.');
      return { p: weightFor(side, options), q: 0 };
    }),
});
