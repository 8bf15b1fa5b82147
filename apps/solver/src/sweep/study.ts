import { isError, shownFigures } from './figures.js';
import type { Swept } from './grid.js';
import { findRefinement, fitOrders, type Order, type Refinement } from './orders.js';
import { isSolved, type Point, type Solved } from './point.js';

/** What a sweep has found so far. */
export interface Study {
  readonly swept: readonly Swept[];
  readonly points: readonly Point[];
  /** The runs in which the solver tuned the swept parameters itself. */
  readonly automatic: readonly Point[];
  /** The figures to show. */
  readonly figures: readonly string[];
  readonly refinement?: Refinement;
  readonly orders: readonly Order[];
}

export function studyOf(
  swept: readonly Swept[],
  points: readonly Point[],
  automatic: readonly Point[],
  wanted: readonly string[],
): Study {
  const solved: Solved[] = points.filter(isSolved);
  const figures = shownFigures(wanted, swept, solved);
  const refinement = figures.some(isError) ? findRefinement(swept, solved) : undefined;
  const orders = refinement ? fitOrders(swept, solved, figures, refinement) : [];
  return { swept, points, automatic, figures, refinement, orders };
}
