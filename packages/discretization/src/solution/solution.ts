import { InputError, type Solution } from '@schwarzkit/core';
import { volumeFlows } from '../mixed/volume-flows.js';
import { addResidual } from '../problem/assembler.js';
import type { Formulation } from '../problem/formulation.js';
import type { Layout } from '../problem/layout.js';
import { continuousField } from './cell-field.js';
import { derivedField } from './derived.js';
import { errorNorms } from './errors.js';
import { queryable, type FiniteElementField } from './field.js';
import { boundaryFlows } from './flows.js';
import { pictureOf, valuesOn } from './picture.js';

/** The answer to a problem on a finite element space. */
export interface FiniteElementSolution extends Solution {
  readonly field: FiniteElementField;
  /** The coefficient of each basis function of the space, held ones included: by function, then component, then part. */
  readonly coefficients: Float64Array;
}

/** A copy of a state in which every vector is along the axes, and every open level has zero mean. */
export function plainState({ frames, levels, kind }: Layout, state: Float64Array): Float64Array {
  const plain = state.slice();
  frames?.turnAll(plain, kind.parts, true);
  for (const level of levels) level.centre(plain);
  return plain;
}

/** The solutions for the field and its pressure. `reactions` gives what must enter at the held coefficients. */
export function solutionsOf(
  formulation: Formulation,
  state: Float64Array,
  reactions: () => Float64Array,
): FiniteElementSolution[] {
  const { space, model, kind, layout, view } = formulation;
  const { pressure } = layout;
  const time = view.moment?.time ?? 0;
  const plain = plainState(layout, state);
  const coefficients = plain.subarray(0, pressure?.offset);
  const solved = continuousField(space, model.field, kind, coefficients);
  const derived = (model.derived ?? []).map((quantity) => derivedField(formulation, solved, quantity));
  const first: FiniteElementSolution = {
    coefficients,
    field: queryable(space, solved),
    derived: derived.map((field) => queryable(space, field)),
    errors: (exact) => errorNorms(space, solved, exact, time),
    flows: () => boundaryFlows(formulation, plain, reactions),
    picture: () => pictureOf(space, [solved, ...derived]),
  };
  if (!pressure) return [first];

  const scalar = { components: 1, parts: 1 };
  const multiplier = continuousField(pressure.space, pressure.name, scalar, plain.subarray(pressure.offset));
  const picture = (): ReturnType<Solution['picture']> => {
    const raised = continuousField(space, pressure.name, scalar, valuesOn(space, pressure.space, multiplier));
    return pictureOf(space, [solved, raised, ...derived]);
  };
  const second: FiniteElementSolution = {
    coefficients: multiplier.atNodes(),
    field: queryable(pressure.space, multiplier),
    derived: [],
    errors: (exact) => errorNorms(pressure.space, multiplier, exact, time),
    flows: () => volumeFlows(layout, solved),
    picture: () => pictureOf(pressure.space, [multiplier]),
  };
  return [{ ...first, picture }, second];
}

/** Puts the held values back among the solved unknowns. A pressure is listed among the derived fields. */
export function solutionOf(formulation: Formulation, unknowns: Float64Array): FiniteElementSolution {
  const { kind, constraints, layout, view } = formulation;
  const { parts } = kind;
  if (unknowns.length !== parts * constraints.size) {
    throw new InputError('size-mismatch', {
      key: 'unknowns',
      message: `There are ${unknowns.length} numbers for ${constraints.size} ${parts === 2 ? 'complex' : 'real'} unknowns.`,
    });
  }
  const state = view.held?.slice() ?? new Float64Array(parts * layout.size);
  constraints.unknownOf.forEach((unknown, k) => {
    for (let part = 0; unknown >= 0 && part < parts; part++) state[parts * k + part] = unknowns[parts * unknown + part];
  });
  function reactions(): Float64Array {
    const { start, index } = layout.cellCoefficients;
    const cells: number[] = [];
    for (let cell = 0; cell + 1 < start.length; cell++) {
      let k = start[cell];
      while (k < start[cell + 1] && constraints.unknownOf[index[k]] >= 0) k++;
      if (k < start[cell + 1]) cells.push(cell);
    }
    const residual = new Float64Array(state.length);
    addResidual(formulation, state, residual, cells);
    return residual;
  }
  const [first, ...others] = solutionsOf(formulation, state, reactions);
  return { ...first, derived: [...others.map(({ field }) => field), ...first.derived] };
}
