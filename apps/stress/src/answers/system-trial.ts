// One linear system, under random solver settings. Its residual is recomputed here, without the product's kernels.
import { assemble, solve, solveSystem } from 'schwarzkit';
import type { Communicator, Registry, SolverSettings, SparseMatrix } from 'schwarzkit';
import type { Draws } from './draws.js';
import { randomProblem } from './problems.js';
import { type Trial, type Verdict, verdictOn, verdictOnAnswer } from './trial.js';

const ANYWHERE = ['direct', 'multigrid', 'as', 'ras', 'ms', 'oras', 'oms'];
const ON_MESHES = ['oas', 'robin-robin', 'bddc', 'trace-averaging', 'strips'];

function randomSettings(draws: Draws, bare: boolean): SolverSettings & { tolerance: number } {
  const tolerance = draws.oneOf([1e-8, 1e-8, 1e-10, draws.decades(-16, -8)]);
  const cutting = {
    subdomains: draws.whole(1, 12),
    partition: draws.oneOf(bare ? (['graph', 'bands', 'rcm'] as const) : (['graph', 'auto'] as const)),
  };
  if (draws.chance(0.3)) return { tolerance, ...draws.someOf(0.4, cutting) };
  return {
    tolerance,
    method: draws.oneOf(bare ? ANYWHERE : [...ANYWHERE, ...ON_MESHES]),
    maxIterations: 300,
    ...draws.someOf(0.7, cutting),
    ...draws.someOf(0.15, {
      overlap: draws.whole(0, 3),
      transmission: draws.oneOf(['robin', 'ventcell', 'algebraic', { type: 'robin', p: draws.decades(-12, 12) }]),
      local: draws.oneOf(['ilu', 'ic', 'gauss-seidel', 'krylov']),
      coarse: draws.oneOf(['none', 'near-null-space', 'linear', 'aggregation', 'gdsw', 'geneo']),
      levels: draws.whole(1, 4),
      correction: draws.oneOf(['additive', 'deflated', 'balanced', 'cycle']),
      krylov: draws.oneOf(['none', 'cg', 'gmres', 'fgmres', 'bicgstab']),
      restart: draws.whole(2, 30),
      start: { random: draws.whole(1, 99) },
    }),
  };
}

const norm = (x: Float64Array): number => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));

/** ‖b − A x‖ / ‖b‖, and the `rounding` ε ‖|b| + |A| |x|‖ / ‖b‖ by which two ways to compute that may differ. */
function residualOf(A: SparseMatrix, b: Float64Array, x: Float64Array): { residual: number; rounding: number } {
  const [r, gross] = [b.slice(), b.map(Math.abs)];
  const take = (i: number, term: number): void => {
    r[i] -= term;
    gross[i] += Math.abs(term);
  };
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.start[i]; k < A.start[i + 1]; k++) {
      const j = A.index[k];
      if (A.complex) {
        const [re, im] = [A.values[2 * k], A.values[2 * k + 1]];
        take(2 * i, re * x[2 * j] - im * x[2 * j + 1]);
        take(2 * i + 1, re * x[2 * j + 1] + im * x[2 * j]);
      } else take(i, A.values[k] * x[j]);
    }
  }
  const size = norm(b) || 1;
  return { residual: norm(r) / size, rounding: (Number.EPSILON * norm(gross)) / size };
}

/** A problem on its mesh, or as a bare matrix. */
export function systemTrial(draws: Draws, nodes: number, registry: Registry, communicator: Communicator): Trial {
  const { description, make } = randomProblem(draws, nodes);
  const bare = draws.chance(0.25);
  const solver = randomSettings(draws, bare);

  function judge(): Verdict {
    const problem = make();
    const { matrix, rhs } = assemble(problem);
    const reference = solve(matrix, rhs, { onFailure: 'return' }).solution;
    const owed = !solver.method && solver.tolerance >= 10 * residualOf(matrix, rhs, reference).residual;
    let solution: Float64Array;
    try {
      const solved = solveSystem(bare ? { matrix, rhs } : { problem }, solver, { registry, communicator });
      if (!solved.report.converged) return { ending: 'defect', message: 'A solve that did not converge was returned.' };
      solution = solved.solution;
    } catch (error) {
      // More subdomains than there is room for are refused, whatever the method.
      const verdict = verdictOn(error);
      return verdict.ending === 'refused' && verdict.message?.includes('Cannot cut') ? verdict : verdictOn(error, owed);
    }
    const { residual, rounding } = residualOf(matrix, rhs, solution);
    const distance = norm(solution.map((value, i) => value - reference[i])) / (norm(reference) || 1);
    if (residual <= solver.tolerance + rounding) return verdictOnAnswer(distance);
    return { ending: 'wrong', distance, message: `The residual is ${residual}.` };
  }
  return { kind: bare ? 'matrix' : 'mesh', description: { ...description, solver }, judge };
}
