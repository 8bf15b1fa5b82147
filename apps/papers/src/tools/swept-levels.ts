import type { DiscreteModel, Instant } from '@schwarzkit/core';
import { ModelParticipant, type ModelParticipantOptions, type SystemSolver } from '@schwarzkit/coupling';
import { decompose, errorOperator, fewSweeps } from '@schwarzkit/schwarz';
import type { DecomposedSystem, DecomposeOptions, FewSweeps, FewSweepsOptions, StepSweep } from '@schwarzkit/schwarz';
import { spectralRadius } from './spectral-radius.js';

/** How a step's system is cut and swept. */
export interface Sweeping extends DecomposeOptions, FewSweepsOptions {
  readonly sweep: (parts: DecomposedSystem) => StepSweep;
}

function sweepingSolver(sweeping: Sweeping): SystemSolver {
  let parts: DecomposedSystem | undefined;
  let sweeps: FewSweeps;
  return {
    prepare(system) {
      parts?.dispose();
      parts = decompose('problem' in system ? system.problem : system, sweeping);
      sweeps = fewSweeps(parts, sweeping.sweep(parts), sweeping);
    },
    solve: (rhs, tolerance, step) => sweeps.solve({ rhs, tolerance, step }).solution,
    dispose: () => parts?.dispose(),
  };
}

/** Every time level of a run, the first included. Without `sweeping`, its steps are solved undivided. */
export function sweptLevels(
  model: DiscreteModel,
  run: ModelParticipantOptions & { readonly end: number },
  sweeping?: Sweeping,
): Instant[] {
  const participant = new ModelParticipant('model', model, {
    ...run,
    solver: sweeping && (() => sweepingSolver(sweeping)),
  });
  try {
    participant.solve({ window: { start: 0, end: run.end }, incoming: {}, tolerance: 1e-11 });
    return [participant.first, ...participant.steps];
  } finally {
    participant.dispose();
  }
}

/** The spectral radius of a sweep on M + τ K. */
export function sweepRadius(model: DiscreteModel, tau: number, sweeping: Sweeping): number {
  const parts = decompose(model.linearize({ time: 0, state: new Float64Array(model.size) }, 1 / tau), sweeping);
  try {
    return spectralRadius(errorOperator(sweeping.sweep(parts).correction));
  } finally {
    parts.dispose();
  }
}
