import type { BilinearForm, MaybeComplex } from '../layouts/form.js';
import type { FrozenModel } from '../layouts/frozen-model.js';
import type { Complex } from '../layouts/sparse.js';
import { optionsFor, type Plugin } from '../plugins/plugin.js';

/**
 * One side of a piece of interface, small enough for its coefficients to count as constant.
 * For a bare matrix, lengths are in graph edges and the diffusion is one.
 */
export interface InterfaceSide {
  /** Tells the two sides apart: where one sees 0, the other sees 1. */
  readonly index: 0 | 1;
  /** Whether the problem is complex, so that Λ may be. */
  readonly complex: boolean;
  /** The spacing of the unknowns here. */
  readonly meshSize: number;
  /** The width that the two subdomains share; zero if they only touch. */
  readonly overlap: number;
  /** The diameter of this side's subdomain. */
  readonly subdomainSize: number;
  /** Undefined for a steady problem. */
  readonly timeStep?: number;
  /** The tangential wavenumbers that the condition must damp. A coarse level takes over the lower ones. */
  readonly wavenumbers: { readonly min: number; readonly max: number };
  readonly own: FrozenModel;
  /** Its normal points the opposite way. */
  readonly other: FrozenModel;
}

/** Matches the trace alone: the limit Λ → ∞. */
export interface DirichletCondition {
  readonly dirichlet: true;
}

/** Λ as an integrand on the interface. It works in every engine. */
export interface FormCondition {
  readonly form: MaybeComplex<BilinearForm>;
  /** Λ on the mode exp(i (k τ + ω t)). It lets a solver predict its rate and tune the free parameters. */
  readonly symbol?: (k: number, omega: number) => number | Complex;
  /** The parameters in use, for the report. */
  readonly parameters?: Readonly<Record<string, number>>;
}

/** One side's Λ in the quantity that it matches, flux + Λ u, with the normal pointing out of that side. */
export type Condition = DirichletCondition | FormCondition;

/** A positive option that the user left out, with the range in which to look for it. */
export interface FreeParameter {
  readonly min: number;
  readonly max: number;
}

/** What a condition needs beyond an interface mass matrix. An engine that lacks it refuses at set-up. */
export type TransmissionNeed = 'tangential-gradient' | 'complex';

export interface TransmissionPlugin<Options = unknown, Input = unknown> extends Plugin<'transmission', Options, Input> {
  readonly needs?: readonly TransmissionNeed[];
  /** The options that a strategy should tune on this side. `create` then gets them filled in. */
  free?(options: Options, side: InterfaceSide): Readonly<Record<string, FreeParameter | undefined>>;
  create(options: Options, side: InterfaceSide): Condition;
}

/** A transmission plugin with its options, as an engine takes it. */
export interface Transmission {
  readonly name: string;
  readonly needs: readonly TransmissionNeed[];
  free(side: InterfaceSide): Readonly<Record<string, FreeParameter>>;
  condition(side: InterfaceSide, tuned?: Readonly<Record<string, number>>): Condition;
}

export function defineTransmission<Options, Input>(
  plugin: Omit<TransmissionPlugin<Options, Input>, 'kind'>,
): TransmissionPlugin<Options, Input> {
  return { ...plugin, kind: 'transmission' };
}

/** Checks `given` against the plugin's schema, and binds the two. */
export function configureTransmission<Options, Input>(
  plugin: TransmissionPlugin<Options, Input>,
  given?: NoInfer<Input>,
): Transmission {
  const options = optionsFor(plugin, given);
  return {
    name: plugin.name,
    needs: plugin.needs ?? [],
    free: (side) =>
      Object.fromEntries(
        Object.entries(plugin.free?.(options, side) ?? {}).filter(
          (entry): entry is [string, FreeParameter] => entry[1] !== undefined,
        ),
      ),
    condition: (side, tuned) => plugin.create({ ...options, ...tuned }, side),
  };
}
