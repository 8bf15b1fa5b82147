import type { Solved } from '@schwarzkit/core';
import { defineCorrection, type Correction } from '../corrections/correction.js';
import type { DistributedSystem } from '../decomposition/decomposition.js';
import { iterate, type IterateOptions } from '../methods/iterate.js';

/** Where a plain iteration stands. It changes as the iteration goes on, and is the same on every rank. */
export interface IterationStage {
  /** How many iterations are done. */
  readonly iteration: number;
  /** ‖b − A x‖ before this one. */
  readonly residual: number;
  /** The norm that ends the iteration. Zero until the first is done. */
  readonly target: number;
  /** How many iterations have failed to lower the residual. */
  readonly stalls: number;
}

/**
 * Collective. The plain iteration x += Bₙ (b − A x), with the corrections that `build` returns taking turns. Their
 * inner solvers may read the stage. Returns the function that solves.
 */
export function scheduledIteration(
  system: DistributedSystem,
  build: (stage: IterationStage) => readonly Correction[],
): (options?: Omit<IterateOptions, 'krylov'>) => Solved {
  const stage = { iteration: 0, residual: 0, target: 0, stalls: 0 };
  const turns = build(stage);
  const { matrix } = system;

  return (options = {}) => {
    const { tolerance = 1e-8, onIteration } = options;
    Object.assign(stage, { iteration: 0, residual: Infinity, target: 0, stalls: 0 });
    let relative = Infinity;
    const inTurn = defineCorrection(matrix, {
      traits: { symmetric: false, definite: false, variable: true },
      choices: [...new Set(turns.flatMap(({ choices }) => choices))],
      apply(r, z) {
        const residual = matrix.context.ops.norm(r);
        if (residual >= stage.residual) stage.stalls++;
        stage.residual = residual;
        stage.target = (tolerance * residual) / relative;
        turns[stage.iteration % turns.length].apply(r, z);
      },
      adjoint() {
        throw new Error('A plain iteration takes no adjoint.');
      },
    });
    return iterate(system, inTurn, {
      ...options,
      krylov: 'none',
      onIteration(iteration, residual) {
        stage.iteration = iteration;
        relative = residual;
        onIteration?.(iteration, residual);
      },
    });
  };
}

/**
 * An `absoluteTolerance` for `innerKrylov`, in two stages: `first` times the residual in the first iteration, and then
 * a little below the outer target. That is divided by √subdomains, or every local residual could meet its tolerance
 * while their union misses the target, and it is halved after each iteration that gains nothing.
 */
export function twoStageTolerance(
  stage: IterationStage,
  { subdomains, first = 1e-3 }: { readonly subdomains: number; readonly first?: number },
): () => number {
  return () =>
    stage.iteration === 0 ? first * stage.residual : stage.target / Math.sqrt(subdomains) / 2 ** stage.stalls;
}
