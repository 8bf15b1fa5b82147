import { InputError } from '@schwarzkit/core';
import type { CellField } from '../solution/cell-field.js';

/** What coefficients see besides their place. */
export interface Moment {
  readonly time: number;
  /** The model's own field. Without it, a coefficient that asks for the state is refused. */
  readonly field?: CellField;
  /** See `Point.survey`. */
  readonly survey?: Set<string>;
}

/** Where steady linear problems are posed. */
export const TIMELESS: Moment = { time: 0 };

/** Refuses a look at the state where there is none. */
export function refuseState(): never {
  throw new InputError('coefficient-nonlinear', {
    message: 'A coefficient depends on the solution, where only data that do not are allowed.',
    hint: 'Held, initial and exact values cannot. A nonlinear model needs discretizeModel.',
  });
}
