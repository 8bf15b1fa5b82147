import { demand } from '../checks.js';
import type { KnownTerm, TimeIntegrator } from '../contract.js';
import { combine, difference, passAlgebraic, solveStage, stepLength, timeAt } from './stepping.js';

/** A stiffly accurate Butcher tableau with one value γ on its diagonal: the last stage is the result. */
interface Tableau {
  /** The rows up to the diagonal. */
  readonly a: readonly (readonly number[])[];
  /** The weights of a method of one order less. */
  readonly embedded?: readonly number[];
  /** Row i weighs the nonstiff part at the start of the step and at the stages before i. */
  readonly nonstiff?: readonly (readonly number[])[];
}

function diagonallyImplicit(name: string, order: number, { a, embedded, nonstiff }: Tableau): TimeIntegrator {
  const gamma = a[0][0];
  const last = a.length - 1;
  const samples = a.map((row, i) => ({ at: i === last ? 1 : row.reduce((sum, x) => sum + x), weight: a[last][i] }));
  // A stage's increment U − base is τ times its slope.
  const shares = (row: readonly number[]): number[] => row.map((entry) => entry / gamma);
  // An increment also holds its stage's nonstiff terms, so a later stage adds only those that it still lacks.
  const lacking: number[][] = [];
  nonstiff?.forEach((row, i) => {
    const inherited = (k: number): number => lacking.reduce((sum, terms, j) => sum + a[i][j] * (terms[k] ?? 0), 0);
    lacking.push(shares(row.map((entry, k) => entry - inherited(k))));
  });

  return {
    name,
    order,
    samples,
    errorOrder: embedded && order,
    // Alone, the explicit halves have the stability functions 1 + z and 1 + z + z² / 2.
    explicit: nonstiff && { part: 'nonstiff', limit: 2 },
    step(problem, from, end) {
      const step = stepLength(from, end);
      const instants = [{ time: from.time, state: from.state }];
      const increments: Float64Array[] = [];
      let { state } = from;
      samples.forEach(({ at }, index) => {
        const time = timeAt(at, from.time, end);
        const base = combine(from.state, shares(a[index].slice(0, index)), increments);
        const known = (lacking[index] ?? []).map((weight, k): KnownTerm => ({
          weight,
          part: 'nonstiff',
          ...instants[k],
        }));
        const implicit = nonstiff ? 'stiff' : 'all';
        state = solveStage(problem, { index, time, tau: gamma * step, base, implicit, known }, state);
        instants.push({ time, state });
        increments.push(difference(state, base));
      });
      if (!embedded) return { time: end, state, step };
      const rough = combine(from.state, shares(embedded), increments);
      passAlgebraic(problem, state, rough);
      problem.hold?.(end, rough);
      return { time: end, state, step, error: difference(state, rough) };
    },
  };
}

/** M (u₁ − u₀) / dt + F(t₁, u₁) = 0. First order and L-stable. */
export function backwardEuler(): TimeIntegrator {
  return diagonallyImplicit('backward-euler', 1, { a: [[1]] });
}

/** The diagonals that make two and three stages L-stable. The second is a root of 6γ³ − 18γ² + 9γ − 1. */
const GAMMA_2 = 1 - Math.SQRT1_2;
const GAMMA_3 = 0.435866521508459;

const TWO_STAGES = [[GAMMA_2], [1 - GAMMA_2, GAMMA_2]];

function threeStages(g: number): Tableau {
  const b2 = (6 * g * g - 20 * g + 5) / 4;
  const embedded2 = (1 - 2 * g) / (1 - g);
  return { a: [[g], [(1 - g) / 2, g], [1 - g - b2, b2, g]], embedded: [1 - embedded2, embedded2] };
}

/**
 * The L-stable, stiffly accurate, singly diagonally implicit Runge-Kutta methods of Alexander (1977), with as many
 * stages as their order. The stages before the last give the error estimate.
 */
export function sdirk({ order = 2 }: { readonly order?: 2 | 3 } = {}): TimeIntegrator {
  demand(order === 2 || order === 3, 'order', '2 or 3', order);
  return diagonallyImplicit('sdirk', order, order === 2 ? { a: TWO_STAGES, embedded: [1] } : threeStages(GAMMA_3));
}

/**
 * Takes the stiff part of F implicitly and the rest explicitly: the schemes (1, 1, 1) and (2, 2, 2) of Ascher, Ruuth and
 * Spiteri (1997). Constraints must be in the stiff part.
 */
export function imex({ order = 2 }: { readonly order?: 1 | 2 } = {}): TimeIntegrator {
  demand(order === 1 || order === 2, 'order', '1 or 2', order);
  if (order === 1) return diagonallyImplicit('imex', 1, { a: [[1]], nonstiff: [[1]] });
  const delta = 1 - 1 / (2 * GAMMA_2);
  return diagonallyImplicit('imex', 2, { a: TWO_STAGES, nonstiff: [[GAMMA_2], [delta, 1 - delta]] });
}
