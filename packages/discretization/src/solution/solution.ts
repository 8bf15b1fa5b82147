import { InputError, type Solution } from '@schwarzkit/core';
import type { Formulation } from '../problem/formulation.js';
import { continuousField } from './cell-field.js';
import { derivedField } from './derived.js';
import { errorNorms } from './errors.js';
import { queryable, type FiniteElementField } from './field.js';
import { boundaryFlows } from './flows.js';
import { pictureOf } from './picture.js';

/** The answer to a problem on a finite element space. */
export interface FiniteElementSolution extends Solution {
  readonly field: FiniteElementField;
  /** The coefficient of each basis function of the space, held ones included: by function, then component, then part. */
  readonly coefficients: Float64Array;
}

/** Puts the held values back among the solved unknowns. */
export function solutionOf(formulation: Formulation, unknowns: Float64Array): FiniteElementSolution {
  const { space, model, kind, constraints } = formulation;
  const { parts } = kind;
  if (unknowns.length !== parts * constraints.size) {
    throw new InputError('size-mismatch', {
      key: 'unknowns',
      message: `There are ${unknowns.length} numbers for ${constraints.size} ${parts === 2 ? 'complex' : 'real'} unknowns.`,
    });
  }
  const coefficients = constraints.held.slice();
  constraints.unknownOf.forEach((unknown, k) => {
    for (let part = 0; unknown >= 0 && part < parts; part++)
      coefficients[parts * k + part] = unknowns[parts * unknown + part];
  });
  const solved = continuousField(space, model.field, kind, coefficients);
  const derived = (model.derived ?? []).map((quantity) => derivedField(formulation, solved, quantity));
  return {
    coefficients,
    field: queryable(space, solved),
    derived: derived.map((field) => queryable(space, field)),
    errors: (exact) => errorNorms(space, solved, exact),
    flows: () => boundaryFlows(formulation, solved),
    picture: () => pictureOf(space, [solved, ...derived]),
  };
}
