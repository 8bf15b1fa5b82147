import type { CoefficientReader } from '../layouts/coefficient.js';
import type { Point, ScalarArgument, VectorArgument } from '../layouts/form.js';
import type { Plugin } from '../plugins/plugin.js';
import type { BoundaryTerms, Model, Terms } from './physics.js';

/**
 * What a law asks of one side, in terms of the other's trace u′ and of the flux q′ that enters the other:
 * u = a u′ + b q′ and q = c u′ + d q′. Continuity is [1, 0, 0, −1].
 */
export type Relation = readonly [a: number, b: number, c: number, d: number];

/** One side of a law. */
export interface LawSide {
  /** What this side's trace is: its field, or the field's outward normal component. */
  readonly trace: 'value' | 'normal';
  /** A function gives it at a point of the other side's mesh. */
  readonly relation: Relation | ((at: Point) => Relation);
  /** Terms on the interface that need nothing from the other side, such as friction. */
  readonly terms?: Terms<ScalarArgument> | (Terms<VectorArgument> & Pick<BoundaryTerms<VectorArgument>, 'grip'>);
}

/** The physics of a contact. It alone decides the coupled equations; a transmission condition only solves them. */
export type Law = readonly [LawSide, LawSide];

/** One of the two models that a law joins. */
export interface LawContext {
  readonly domain: string;
  readonly model: Model;
  /** Reads coefficients on this model's mesh. */
  readonly coefficients: CoefficientReader;
}

export interface LawPlugin<Options = unknown, Input = unknown> extends Plugin<'law', Options, Input> {
  /** Throws an InputError for models that it cannot join. */
  create(options: Options, sides: readonly [LawContext, LawContext]): Law;
}

export function defineLaw<Options, Input>(plugin: Omit<LawPlugin<Options, Input>, 'kind'>): LawPlugin<Options, Input> {
  return { ...plugin, kind: 'law' };
}
