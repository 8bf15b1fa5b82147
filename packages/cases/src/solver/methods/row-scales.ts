// A few heavy rows, such as those of a huge Robin coefficient, can make up nearly all of ‖b‖. The tolerance is then met
// before the other equations are solved at all, and only a residual with the rows scaled alike shows it.
import { isSolveError, SolveError, type Solved, type SparseMatrix } from '@schwarzkit/core';
import { inPieces } from '@schwarzkit/linalg';
import type { DistributedSystem } from '@schwarzkit/schwarz';
import type { PreparedSolver } from '../method.js';

type Solve = PreparedSolver['solve'];

/** How far the scaled residual may lie above the tolerance. Rows that differ by less than this need no test. */
const SLACK = 1e3;
const MOST_PASSES = 3;

/** Raises `extremes` to the greatest and minus the least of some rows' largest entries, and puts their inverses in `weights`. */
function measureRows(
  { start, values }: SparseMatrix,
  width: number,
  from: number,
  to: number,
  extremes: Float64Array,
  weights?: Float64Array,
): void {
  for (let row = from, k = width * start[from]; row < to; row++) {
    let largest = 0;
    for (const end = width * start[row + 1]; k < end; k++)
      if (Math.abs(values[k]) > largest) largest = Math.abs(values[k]);
    if (largest === 0) continue;
    if (largest > extremes[0]) extremes[0] = largest;
    if (-largest > extremes[1]) extremes[1] = -largest;
    for (let part = 0; weights && part < width; part++) weights[width * row + part] = 1 / largest;
  }
}

/** Collective. The inverse of each row's largest entry, for each number of a share; undefined if the rows are alike. */
function rowWeights({ matrix }: DistributedSystem): Float64Array | undefined {
  const { width, communicator } = matrix.context;
  const rows = matrix.residentInner();
  const extremes = Float64Array.of(0, -Infinity);
  inPieces(matrix.size, (from, to) => measureRows(rows, width, from, to, extremes));
  communicator.allReduce(extremes, 'max');
  if (!(extremes[0] > -SLACK * extremes[1])) return undefined;
  const weights = new Float64Array(width * matrix.size);
  inPieces(matrix.size, (from, to) => measureRows(rows, width, from, to, extremes, weights));
  return weights;
}

/** Collective. The whole of b − A x, and its norm relative to b's: as it is, and with the rows weighted. */
function defectOf(
  system: DistributedSystem,
  weights: Float64Array,
  solution: Float64Array,
  rhs?: Float64Array,
): { whole: () => Float64Array; residual: number; scaled: number } {
  const { matrix } = system;
  const { heap, ops } = matrix.context;
  const [b, x, r] = [0, 1, 2].map(() => matrix.context.vector(matrix.size));
  try {
    b.set(rhs ? system.share(rhs) : system.rhs);
    x.set(system.share(solution));
    matrix.residual(b, x, r);
    const share = r.slice();
    const residual = ops.norm(r) / ops.norm(b);
    for (const each of [b, r]) for (let k = 0; k < weights.length; k++) each[k] *= weights[k];
    return { whole: () => system.gather(share), residual, scaled: ops.norm(r) / ops.norm(b) };
  } finally {
    for (const each of [b, x, r]) heap.release(each);
  }
}

/** The first answer plus a correction that was solved for a defect of relative size `residual`. */
function corrected(first: Solved, { solution, report }: Solved, residual: number): Solved {
  return {
    solution: first.solution.map((value, k) => value + solution[k]),
    report: {
      ...first.report,
      iterations: first.report.iterations + report.iterations,
      history: [...first.report.history, ...report.history.slice(1).map((value) => value * residual)],
    },
  };
}

/** Collective, as is the result. Adds defect corrections to `solve` for as long as heavy rows hide the others' residual. */
export function mindingRowScales(system: DistributedSystem, solve: Solve): Solve {
  const weights = rowWeights(system);
  if (!weights) return solve;
  return (options) => {
    const { rhs, tolerance = 1e-8 } = options;
    const first = solve(options);
    let solved = first;
    let defect = defectOf(system, weights, solved.solution, rhs);
    const hidden = defect.scaled;
    let passes = 0;
    for (; solved.report.converged && defect.scaled > SLACK * tolerance && passes < MOST_PASSES; passes++) {
      try {
        solved = corrected(solved, solve({ ...options, rhs: defect.whole(), start: undefined }), defect.residual);
      } catch (error) {
        if (!isSolveError(error) || !error.report || !error.solution) throw error;
        const { code, solution, report } = error;
        solved = corrected(solved, { solution, report }, defect.residual);
        if (code !== 'round-off') {
          const message = `A few heavy rows met the tolerance alone, and solving for the rest failed. ${error.message}`;
          const failed = { ...solved.report, converged: false, reason: code, residual: defect.residual };
          throw new SolveError(code, message, { solution: solved.solution, report: failed });
        }
      }
      defect = defectOf(system, weights, solved.solution, rhs);
    }
    // Where the tolerance lies at round-off, a correction only stirs the last digits, and may miss it.
    if (passes === 0 || defect.residual > tolerance) return first;
    const why = `with the rows scaled alike, the residual was still ${hidden.toExponential(1)}`;
    const choices = [...solved.report.choices, { what: 'corrections', value: passes, why }];
    return { ...solved, report: { ...solved.report, residual: defect.residual, choices } };
  };
}
