import {
  InputError,
  suggest,
  type BoundaryTerms,
  type CoefficientSource,
  type Model,
  type ScalarArgument,
  type Terms,
  type VectorArgument,
  type WeakModel,
} from '@schwarzkit/core';
import { coefficientReader } from '../coefficients/reader.js';
import { isComplexSource, isList } from '../coefficients/source.js';
import type { Argument } from '../forms/jet.js';
import { layOut } from '../problem/layout.js';
import type { FiniteElementProblem } from '../problem/problem.js';
import { steadyProblem } from '../problem/steady.js';
import type { Space } from '../space/space.js';
import { resolveBoundaries } from './boundaries.js';

/** What a(u, v) = l(v) has in common for both ranks. Boundaries go by group name or number, or "*" for the rest. */
interface Statement<Rank, Argument, Held>
  extends
    Terms<Argument>,
    Partial<Pick<WeakModel<Rank, Argument>, 'field' | 'traits' | 'pointSources' | 'derived' | 'frozen'>> {
  readonly bilinear: NonNullable<Terms<Argument>['bilinear']>;
  /** The values held on boundaries. */
  readonly dirichlet?: Readonly<Record<string, Held>>;
  /** Terms over boundaries, which add to a and to l. */
  readonly boundaries?: Readonly<Record<string, Terms<Argument>>>;
}

/** The weak form of a problem for a scalar field. */
export interface ScalarStatement extends Statement<'scalar', ScalarArgument, CoefficientSource> {
  readonly rank?: 'scalar';
}

/** The weak form of a problem for a vector field. A Dirichlet value lists the components, with null for a free one. */
export interface VectorStatement extends Statement<
  'vector',
  VectorArgument,
  readonly (CoefficientSource | null | undefined)[]
> {
  readonly rank: 'vector';
}

const TERM_KEYS = ['bilinear', 'linear', 'prepare', 'varies', 'factors'];
const KEYS = [...TERM_KEYS, 'dirichlet', 'boundaries', 'rank', 'field', 'traits', 'pointSources', 'derived', 'frozen'];

function requireKnown(given: object, known: readonly string[], prefix = ''): void {
  const stray = Object.keys(given).find((key) => !known.includes(key));
  if (stray === undefined) return;
  throw new InputError('invalid-option', { key: prefix + stray, message: 'Unknown key.', hint: suggest(stray, known) });
}

/**
 * Find u with a(u, v) = l(v) for all v. It is complex if any term is. Forms must depend on their arguments alone.
 * Traits and frozen coefficients are read off the forms unless they are given.
 */
export function linearProblem(space: Space, statement: ScalarStatement): FiniteElementProblem;
// eslint-disable-next-line @typescript-eslint/unified-signatures -- A union would leave the forms' arguments untyped.
export function linearProblem(space: Space, statement: VectorStatement): FiniteElementProblem;
export function linearProblem(space: Space, statement: ScalarStatement | VectorStatement): FiniteElementProblem {
  requireKnown(statement, KEYS);
  const { rank = 'scalar', field = 'u', traits = {}, dirichlet = {}, boundaries = {}, ...terms } = statement;
  if (terms.bilinear === undefined) {
    throw new InputError('form-invalid', { key: 'bilinear', message: 'A problem needs a bilinear form.' });
  }
  if (rank !== 'scalar' && rank !== 'vector') {
    throw new InputError('invalid-option', {
      key: 'rank',
      message: `A rank is "scalar" or "vector", not "${String(rank)}".`,
    });
  }
  const held = new Map<string, unknown>(Object.entries(dirichlet));
  const natural = new Map<string, Terms<Argument>>(Object.entries(boundaries));
  const reader = coefficientReader(space.mesh);

  function heldOn(name: string): BoundaryTerms<Argument>['dirichlet'] {
    if (!held.has(name)) return undefined;
    const given = held.get(name) as CoefficientSource;
    return (rank === 'vector' && isList(given) ? given : [given]).map((source, c) => {
      if (rank === 'vector' && (source === null || source === undefined)) return undefined;
      const key = rank === 'vector' ? `dirichlet.${name}.${c}` : `dirichlet.${name}`;
      return isComplexSource(source) ? reader.complex(source, key) : reader.scalar(source, key);
    });
  }

  const names = [...new Set([...held.keys(), ...natural.keys()])];
  const keyOf = (name: string): string => `${held.has(name) ? 'dirichlet' : 'boundaries'}.${name}`;
  const resolved = resolveBoundaries(space.mesh, names, keyOf).map(({ name, facets }) => {
    requireKnown(natural.get(name) ?? {}, TERM_KEYS, `boundaries.${name}.`);
    const values = heldOn(name);
    if (natural.has(name) && values?.every((value) => value !== undefined)) {
      throw new InputError('boundary-conflict', {
        key: `boundaries.${name}`,
        message: `"${name}" has a Dirichlet value, so terms on it would have no effect.`,
        hint: 'Remove one of the two.',
      });
    }
    return { ...natural.get(name), name, facets, dirichlet: values };
  });
  const model = { ...terms, rank, field, traits, boundaries: resolved } as Model;
  return steadyProblem(layOut(space, model, ''));
}
