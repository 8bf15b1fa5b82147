import type { Part, SparseMatrix } from '@schwarzkit/core';
import { type NonlinearSystem, solveNonlinear } from '@schwarzkit/iteration';
import { add, type Factorization, factorize, fromTriplets, Heap, identity, multiply } from '@schwarzkit/linalg';
import { demand } from './checks.js';
import type { Evolution, Stage } from './contract.js';
import { magnitude } from './schedules/control.js';
import { combine, difference } from './schemes/stepping.js';

/** A right-hand side f(t, u). */
export interface OdeTerm {
  /** Writes f into `out`, which comes zeroed. */
  rate(time: number, u: Float64Array, out: Float64Array): void;
  /** ∂f/∂u. Default: by differences, at an evaluation for each unknown. */
  jacobian?(time: number, u: Float64Array): SparseMatrix;
}

/** The real system M u̇ = f(t, u) + g(t, u). */
export interface OdeSystem extends OdeTerm {
  /** g, which `imex` takes implicitly while it takes f explicitly. Default: zero. */
  readonly stiff?: OdeTerm;
  /** M, constant. A zero column makes its unknown algebraic. Default: the identity. */
  readonly mass?: SparseMatrix;
}

/** Stages are solved well beyond any tolerance on the step. */
const STAGE_TOLERANCE = 1e-12;

function rateOf(term: OdeTerm, time: number, u: Float64Array): Float64Array {
  const out = new Float64Array(u.length);
  term.rate(time, u, out);
  return out;
}

function jacobianOf(term: OdeTerm, time: number, u: Float64Array): SparseMatrix {
  if (term.jacobian) return term.jacobian(time, u);
  const here = rateOf(term, time, u);
  const least = 1e-3 * magnitude(u) || 1;
  const [row, column, values]: number[][] = [[], [], []];
  const moved = u.slice();
  u.forEach((value, j) => {
    moved[j] += Math.sqrt(Number.EPSILON) * Math.max(Math.abs(value), least);
    rateOf(term, time, moved).forEach((there, i) => {
      // At the edge of f's domain a difference may be undefined. Newton's method can do without the entry.
      if (there === here[i] || !Number.isFinite(there)) return;
      row.push(i);
      column.push(j);
      values.push((there - here[i]) / (moved[j] - value));
    });
    moved[j] = value;
  });
  return fromTriplets({ rows: u.length, columns: u.length, row, column, values });
}

function zeroColumns({ rows, columns, index, values, complex }: SparseMatrix): Uint8Array {
  demand(
    rows === columns && !complex,
    'mass',
    'a real square matrix',
    `${complex ? 'complex ' : ''}${rows} × ${columns}`,
  );
  const zero = new Uint8Array(columns).fill(1);
  values.forEach((value, p) => value !== 0 && (zero[index[p]] = 0));
  return zero;
}

/**
 * A plain system as a problem for any integrator. Implicit stages are solved by Newton's method, which keeps its factors
 * while τ stays and they contract. Sources are not told from the rest of f, so a stage's `blend` is ignored.
 */
export function ode(system: OdeSystem): Evolution {
  const { mass, stiff } = system;
  const stiffTerms = stiff ? [stiff] : [];
  const terms: Record<Part, OdeTerm[]> = {
    all: [system, ...stiffTerms],
    stiff: stiffTerms,
    nonstiff: [system],
    none: [],
  };
  let workspace: Heap | undefined;
  let kept: { readonly factors: Factorization; readonly key: string } | undefined;

  /** Adds `weight` times a part of the right-hand side to `sum`. */
  function addRates(sum: Float64Array, weight: number, part: Part, time: number, u: Float64Array): Float64Array {
    return terms[part].reduce((total, term) => combine(total, [weight], [rateOf(term, time, u)]), sum);
  }

  /** M (U − base) − τ f_implicit(U) − pushed = 0. */
  function equations({ time, tau, base, implicit }: Stage, pushed: Float64Array): NonlinearSystem {
    const key = terms[implicit].length > 0 ? `${base.length} ${implicit} ${tau}` : 'mass';
    return {
      residual(u, out) {
        const change = difference(u, base);
        out.set(addRates(difference(mass ? multiply(mass, change) : change, pushed), -tau, implicit, time, u));
      },
      correction(u, residual, _, fresh) {
        if (fresh || kept?.key !== key) {
          const withTerm = (sum: SparseMatrix, term: OdeTerm): SparseMatrix =>
            add(sum, jacobianOf(term, time, u), 1, -tau);
          const matrix = terms[implicit].reduce(withTerm, mass ?? identity(u.length));
          const factors = factorize(matrix, { workspace: (workspace ??= new Heap()) });
          kept?.factors.dispose();
          kept = { factors, key };
        }
        const delta = new Float64Array(u.length);
        kept.factors.apply(residual, delta);
        return delta.map((value) => -value);
      },
    };
  }

  return {
    algebraic: mass && zeroColumns(mass),
    solve(stage, u) {
      if (mass)
        demand(u.length === mass.rows, 'initial', `${mass.rows} numbers, as the mass matrix has rows`, u.length);
      const pushed = stage.known.reduce<Float64Array>(
        (sum, { weight, part, time, state }) => addRates(sum, stage.tau * weight, part, time, state),
        new Float64Array(u.length),
      );
      if (!mass && terms[stage.implicit].length === 0) u.set(combine(stage.base, [1], [pushed]));
      else solveNonlinear(equations(stage, pushed), u, { method: 'newton', tolerance: STAGE_TOLERANCE });
    },
  };
}
