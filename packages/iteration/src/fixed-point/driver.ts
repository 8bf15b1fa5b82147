import { InputError, SolveError, type SolveReport } from '@schwarzkit/core';
import { demand, shortfall } from '../stopping.js';
import type { InterfaceSolver } from './contract.js';
import { relativeResidual } from './points.js';
import { type Outcome, Run } from './run.js';

/** What every built-in interface solver takes. */
export interface InterfaceSolverOptions {
  /** Whether the domains solve all at once or in turn. It is for whoever builds the map to heed. */
  readonly sweep?: 'parallel' | 'sequential';
}

/** What sets one solver apart from the others. */
interface Method extends Omit<InterfaceSolver, 'solve'> {
  /** What to try when it is slow or diverges, as the start of a sentence. */
  readonly advice: string;
  /** Visits points for as long as the run is active. */
  readonly iterate: (run: Run) => void;
}

function explain(outcome: Exclude<Outcome, 'tolerance'>, advice: string): readonly [what: string, remedy: string] {
  switch (outcome) {
    case 'max-iterations':
      return ['reached its limit', `${advice}, or a larger maxIterations.`];
    case 'stagnation':
      return ['stagnated', `${advice}, and check that the inner solves are tight and that a solution exists.`];
    case 'divergence':
      return ['diverged', `${advice}, or another transmission condition.`];
    case 'round-off':
      return ['reached the noise of the map itself', 'Ask for a looser tolerance, or tighten the inner solves.'];
    case 'singular':
      return [
        'found no fixed point: the iterate grew and the residual did not fall,',
        'Check for a missing boundary condition, or for sources that do not balance.',
      ];
    case 'not-finite':
      return ['met a NaN or an infinity', 'Check the data, and that each model is defined at the values it is sent.'];
  }
}

/** Makes a solver of a method, so that all count, stop and fail alike. */
export function drivenSolver({ advice, iterate, sweep = 'sequential', ...traits }: Method): InterfaceSolver {
  demand(sweep === 'parallel' || sweep === 'sequential', 'sweep', '"parallel" or "sequential"', sweep);
  const { name, needsAffine } = traits;
  return {
    ...traits,
    sweep,
    solve(map, start, options = {}) {
      if (needsAffine && !map.affine) {
        throw new InputError('needs-affine', {
          message: `The interface solver "${name}" takes linear problems only.`,
          hint: 'Try iqn-ils.',
        });
      }
      const run = new Run(map, start, options);
      if (run.active) iterate(run);
      const reason = run.finish();
      const { best, history, choices } = run;
      const report: SolveReport = {
        method: name,
        converged: reason === 'tolerance',
        reason,
        iterations: history.length - 1,
        residual: relativeResidual(best),
        history,
        choices,
      };
      const solved = { solution: best.x, report };
      if (reason === 'tolerance' || options.onFailure === 'return') return solved;
      const [what, remedy] = explain(reason, advice);
      const where = shortfall(report, 'relative residual', run.tolerance);
      throw new SolveError(reason, `The interface solver "${name}" ${what} ${where}. ${remedy}`, solved);
    },
  };
}
