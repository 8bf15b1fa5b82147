import { InputError } from '../diagnostics/errors.js';
import type { BilinearForm, MaybeComplex } from '../layouts/form.js';
import type { FrozenModel } from '../layouts/frozen-model.js';
import type { Workspace } from '../layouts/operator.js';
import type { Complex, SparseMatrix } from '../layouts/sparse.js';
import type { Plugin } from '../plugins/plugin.js';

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
  /** The angular frequencies to damp, in a window of several steps. A single step is part of the models' reaction. */
  readonly frequencies?: { readonly min: number; readonly max: number };
  /** Between coupled domains, each one's name and whether it needs the interface to fix its level. */
  readonly domains?: Readonly<Record<'own' | 'other', { readonly name: string; readonly floating: boolean }>>;
  /** Of coupled domains whose law ties a trace to a trace: the other's model, as it is without that law. */
  readonly beyond?: FrozenModel;
  readonly own: FrozenModel;
  /** Its normal points the opposite way. Its symbol is as this side feels it, through the law of the contact. */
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
  /** On meshes that do not match, tests with polynomials of one degree less along the whole rim, as mortars do. */
  readonly lowersRim?: boolean;
  /** The parameters in use, for the report. Default: the tuned ones. */
  readonly parameters?: Readonly<Record<string, number>>;
}

/** One side's Λ in the quantity that it matches, flux + Λ u, with the normal pointing out of that side. */
export type Condition = DirichletCondition | FormCondition;

/**
 * The system's matrix around one subdomain. The four lists are ascending positions in `matrix`, and partition them.
 * Unknowns are ordered by the subdomain that owns them and then as the user numbered them, on any number of ranks.
 */
export interface SubdomainBlocks {
  /** A on the subdomain's unknowns, which come first, and on those of its exterior. */
  readonly matrix: SparseMatrix;
  /** How many unknowns the subdomain has. */
  readonly size: number;
  /** Owned, and in no other subdomain. */
  readonly inner: Int32Array;
  /** Owned, and in the overlap of another subdomain. */
  readonly lent: Int32Array;
  /** In the subdomain, but owned by another. */
  readonly borrowed: Int32Array;
  /** Outside the subdomain, as far as the condition asked. Whatever lies beyond is held at zero. */
  readonly exterior: Int32Array;
  /** The layers of graph neighbours that make up `exterior`. */
  readonly layers: number;
  /** Memory for factors, to be given back before the condition returns. */
  readonly workspace: Workspace;
}

/** Λ as a matrix D on a subdomain's unknowns. The subdomain solves with its block of A plus D; zero is Dirichlet. */
export interface MatrixCondition {
  readonly matrix: SparseMatrix;
  /** The parameters in use, for the report. */
  readonly parameters?: Readonly<Record<string, number>>;
}

/** A condition that is built from the system's matrix, a subdomain at a time. */
export interface BlockRule {
  /** The layers of the exterior that it reads. `Infinity` brings the whole matrix to every rank. */
  readonly layers: number;
  /** No layer is added once the exterior has this many times the subdomain's unknowns. Default: no limit. */
  readonly exteriorRatio?: number;
  condition(blocks: SubdomainBlocks): MatrixCondition;
}

/** A condition between coupled domains that is built from the other one's discrete equations. */
export interface ResponseRule {
  /** How a nonlinear model is linearized at its last level. Default: `newton`. */
  readonly linearization?: 'newton' | 'picard';
  /**
   * `response` is exact, and the matrix returned stands in for it. Where the domains touch, it takes this side's trace
   * to the flux that the other draws. Where they overlap, it takes the values on the other's rim to those on this one's.
   */
  condition(response: SparseMatrix, side: { readonly index: 0 | 1; readonly overlaps: boolean }): MatrixCondition;
}

/** The range in which to look for a positive option. */
export interface FreeParameter {
  readonly min: number;
  readonly max: number;
}

/** What a condition needs beyond an interface mass matrix. An engine that lacks it refuses at set-up. */
export type TransmissionNeed = 'tangential-gradient' | 'complex' | 'blocks';

export interface TransmissionPlugin<Options = unknown, Input = unknown> extends Plugin<'transmission', Options, Input> {
  readonly needs?: readonly TransmissionNeed[];
  /** The options that a strategy may tune on this side. `create` gets them filled in, unless the user gave them. */
  free?(options: Options, side: InterfaceSide): Readonly<Record<string, FreeParameter | undefined>>;
  create(options: Options, side: InterfaceSide): Condition;
  /** Takes the place of `create` in a condition that needs `blocks`. See `defineBlockTransmission`. */
  blockRule?(options: Options): BlockRule;
  /** Takes its place in a condition that reads the other domain's response. See `defineResponseTransmission`. */
  responseRule?(options: Options): ResponseRule;
}

/** A transmission plugin with its options, as an engine takes it. */
export interface Transmission {
  readonly name: string;
  readonly needs: readonly TransmissionNeed[];
  free(side: InterfaceSide): Readonly<Record<string, FreeParameter>>;
  /** Without `tuned`, each free parameter is the geometric mean of its range. */
  condition(side: InterfaceSide, tuned?: Readonly<Record<string, number>>): Condition;
  /** Takes the place of `condition` where `blocks` are needed. */
  readonly blockRule?: BlockRule;
  /** Takes its place between coupled domains. */
  readonly responseRule?: ResponseRule;
}

type Ranges = Readonly<Record<string, FreeParameter | undefined>>;

/** The options that `free` always offers, and that `create` therefore always gets. */
type Tuned<Free> = { readonly [Name in keyof Free as undefined extends Free[Name] ? never : Name]: number };

/** Defines a condition that gives Λ as a form, or is Dirichlet. */
export function defineTransmission<Options, Input, Free extends Ranges = Ranges>(
  plugin: Omit<TransmissionPlugin<Options, Input>, 'kind' | 'free' | 'create'> & {
    free?(options: Options, side: InterfaceSide): Free;
    create(options: Options & Tuned<Free>, side: InterfaceSide): Condition;
  },
): TransmissionPlugin<Options, Input> {
  return { ...plugin, kind: 'transmission' };
}

/** Defines a condition that gives Λ as a matrix, from algebraic blocks. Engines that have no such blocks refuse it. */
export function defineBlockTransmission<Options, Input>({
  create,
  needs = [],
  ...plugin
}: Omit<TransmissionPlugin<Options, Input>, 'kind' | 'free' | 'create' | 'blockRule'> & {
  readonly create: (options: Options) => BlockRule;
}): TransmissionPlugin<Options, Input> {
  return defineTransmission({
    ...plugin,
    needs: ['blocks', ...needs],
    blockRule: create,
    create() {
      throw new InputError('transmission-mismatch', {
        key: 'transmission',
        message: `"${plugin.name}" is built from blocks of a matrix, and has no form on an interface.`,
        hint: 'Use it with an overlapping Schwarz method, such as oras.',
      });
    },
  });
}

/** Defines a condition between coupled domains that gives a matrix, from the other one's response. */
export function defineResponseTransmission<Options, Input>({
  create,
  ...plugin
}: Omit<Plugin<'transmission', Options, Input>, 'kind'> & {
  readonly create: (options: Options) => ResponseRule;
}): TransmissionPlugin<Options, Input> {
  return defineTransmission({
    ...plugin,
    responseRule: create,
    create() {
      throw new InputError('transmission-mismatch', {
        key: 'transmission',
        message: `"${plugin.name}" is read off a neighbouring domain, and has no form on an interface.`,
        hint: 'Use it on a contact or an overlap between domains. Within one matrix, use algebraic.',
      });
    },
  });
}
