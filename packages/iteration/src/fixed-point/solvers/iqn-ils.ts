import { demand } from '../../stopping.js';
import { along, minus, type WeightedSpace } from '../../vectors.js';
import type { InterfaceSolver } from '../contract.js';
import { drivenSolver, type InterfaceSolverOptions } from '../driver.js';
import type { Run } from '../run.js';
import { type Secant, SecantBasis } from '../secants.js';

export interface IqnIlsOptions extends InterfaceSolverOptions {
  /** How many earlier solves lend their columns. Default: 8. */
  readonly reuse?: number;
  /** A column is dropped if less than this fraction of it is new. Default: 1e-3, or 1e-10 while T stays the same. */
  readonly filter?: number;
}

/** A secant in the unknowns' own units, so that it outlives a change of weights. */
interface Column extends Secant {
  /** The number of solves since it was taken. */
  readonly age: number;
  /** The fraction of it that lay below the tolerance of its own solve, and so may be noise. */
  readonly doubt: number;
}

/** What passes from solve to solve. `key` is set if all the columns belong to the one affine map of that key. */
interface Memory {
  readonly key?: string;
  readonly columns: readonly Column[];
}

const MOST_COLUMNS = 200;

/** The steps without a better point after which columns that may be out of date are cleared away. */
const MOST_MISSES = 3;

/** The columns in use, latest first, and their factorization. */
class Model {
  columns: Column[] = [];
  basis: SecantBasis;

  constructor(
    private readonly space: WeightedSpace,
    private readonly filter: number,
  ) {
    this.basis = new SecantBasis(space);
  }

  /** Factorizes anew, so that of two columns that say much the same the later stays (Haelterman et al., 2016). */
  rebuild(columns: readonly Column[]): void {
    const basis = (this.basis = new SecantBasis(this.space));
    this.columns = columns.filter((column) => basis.add(column, Math.max(this.filter, column.age && column.doubt)));
  }

  add(column: Column): void {
    if (this.columns.length >= MOST_COLUMNS) this.rebuild([column, ...this.columns.slice(0, 0.75 * MOST_COLUMNS)]);
    else if (this.basis.add(column, this.filter)) this.columns.unshift(column);
    else this.rebuild([column, ...this.columns]);
  }
}

function iterate(run: Run, model: Model): void {
  const { space } = run;
  let [mixing, expected, misses] = [1, Infinity, 0];
  while (run.active) {
    const from = run.best;
    const [x, residual] = [from.x.slice(), from.residual.slice()];
    model.basis.minimize(x, residual);
    const left = space.norm(residual);
    // Where GMRES has a plateau, the usual step would lead to the same point again.
    const plateau = Math.abs(left / expected - 1) < 0.01 ? model.basis.secants.at(-1) : undefined;
    expected = left;
    const to = run.visit(plateau ? along(x, mixing * left, plateau.change) : along(x, mixing, residual));
    if (to.defect === Infinity) return;

    const [step, change] = [minus(to.x, from.x), minus(to.residual, from.residual)];
    const effect = space.norm(change);
    if (effect > 0) mixing = Math.min(1, space.norm(step) / effect);
    misses = run.best === from && !plateau ? misses + 1 : 0;
    if (misses >= MOST_MISSES && !(run.map.affine && model.columns.every(({ age }) => age === 0))) {
      const own = model.columns.filter(({ age }) => age === 0);
      model.rebuild(own.length < model.columns.length ? own : own.slice(0, own.length / 2));
      misses = 0;
    }
    model.add({ step, change, age: 0, doubt: (run.tolerance * from.size) / effect });
  }
}

/**
 * Interface quasi-Newton with an inverse Jacobian from least squares (Degroote, Bathe and Vierendeels, 2009), also known
 * as Anderson acceleration. With the steps so far in X and their changes to the residual in V,
 *
 *     α = argmin ‖r + V α‖,   x ← x + X α + β (r + V α).
 *
 * The mixing β is one, or ‖Δx‖ / ‖Δr‖ of the last step if that is less, so that a map that amplifies does no harm.
 */
export function iqnIls({ reuse = 8, filter, sweep }: IqnIlsOptions = {}): InterfaceSolver {
  demand(Number.isInteger(reuse) && reuse >= 0, 'reuse', 'a count', reuse);
  demand(filter === undefined || (filter > 0 && filter < 1), 'filter', 'a number between 0 and 1', filter);
  let memory: Memory = { columns: [] };
  return drivenSolver({
    name: 'iqn-ils',
    sweep,
    advice: 'Try a shorter time window or a start nearer the solution',
    iterate(run) {
      const { affine, key, size } = run.map;
      const earlier = memory.columns.filter(({ step }) => step.length === run.best.x.length);
      const exact = affine && (earlier.length === 0 || (key !== undefined && key === memory.key));
      const model = new Model(run.space, filter ?? (exact ? 1e-10 : 1e-3));
      model.rebuild(earlier);
      if (affine) run.patience += Math.min(size, MOST_COLUMNS);
      iterate(run, model);
      // A failure teaches nothing that should be trusted.
      const solved = run.outcome === 'tolerance' || run.outcome === 'round-off';
      const kept = solved ? model.columns.filter(({ age }) => age < reuse) : [];
      const pure = affine && (exact || kept.every(({ age }) => age === 0));
      memory = { key: pure ? key : undefined, columns: kept.map((column) => ({ ...column, age: column.age + 1 })) };
    },
    save: () => memory,
    restore: (saved) => void (memory = saved as Memory),
  });
}
