import type { Shape } from '@schwarzkit/core';
import { requireCount } from '../arguments.js';
import { gaussJacobi } from './gauss.js';
import { referenceShape } from './shapes.js';
import { SYMMETRIC_RULES } from './symmetric-rules.js';

/** Points of a reference cell, three coordinates each, and positive weights that sum to its measure. */
export interface Quadrature {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

type Rule = { at: number[]; weight: number }[];

function distinctPermutations(values: readonly number[]): number[][] {
  if (values.length === 0) return [[]];
  return [...new Set(values)].flatMap((first) =>
    distinctPermutations(values.toSpliced(values.indexOf(first), 1)).map((rest) => [first, ...rest]),
  );
}

/** A simplex is a cone over the simplex one dimension down; Gauss-Jacobi takes the section's size as its weight. */
function conicalRule(dimension: number, degree: number): Rule {
  if (dimension === 0) return [{ at: [], weight: 1 }];
  const { points, weights } = gaussJacobi(Math.floor(degree / 2) + 1, dimension - 1);
  return simplexRule(dimension - 1, degree).flatMap(({ at, weight }) =>
    Array.from(points, (t, k) => ({ at: [...at.map((x) => x * (1 - t)), t], weight: weight * weights[k] })),
  );
}

function simplexRule(dimension: number, degree: number): Rule {
  const rule = SYMMETRIC_RULES.find((known) => known.dimension === dimension && known.degree >= degree);
  if (rule === undefined) return conicalRule(dimension, degree);
  const { measure } = referenceShape(dimension === 2 ? 'triangle' : 'tetrahedron');
  return rule.orbits.flatMap(([share, barycentric]) =>
    distinctPermutations(barycentric).map((lambda) => ({ at: lambda.slice(1), weight: share * measure })),
  );
}

function productRule(a: Rule, b: Rule): Rule {
  return b.flatMap((q) => a.map((p) => ({ at: [...p.at, ...q.at], weight: p.weight * q.weight })));
}

const known: Partial<Record<Shape, Quadrature[]>> = {};

/**
 * A rule that is exact for polynomials of this total degree on a simplex, and of this degree in each factor on a
 * quadrilateral, hexahedron or prism. Rules are shared: do not write to them.
 */
export function quadrature(shape: Shape, degree: number): Quadrature {
  const { factors } = referenceShape(shape);
  requireCount('degree', degree, 0);
  return ((known[shape] ??= [])[degree] ??= buildRule(factors, degree));
}

function buildRule(factors: readonly (readonly number[])[], degree: number): Quadrature {
  const rule = factors.map((axes) => simplexRule(axes.length, degree)).reduce(productRule, simplexRule(0, degree));
  const points = new Float64Array(3 * rule.length);
  rule.forEach(({ at }, k) => points.set(at, 3 * k));
  return { points, weights: Float64Array.from(rule, ({ weight }) => weight) };
}
