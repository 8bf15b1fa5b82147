import { InputError, type Choice } from '@schwarzkit/core';
import { iterate, type Correction, type DistributedSystem } from '@schwarzkit/schwarz';
import type { MethodRequest, PreparedSolver } from '../method.js';

/** The keys that steer any outer iteration. */
export const ITERATION_KEYS = ['krylov', 'restart', 'damping', 'start', 'maxIterations'] as const;

/** Refuses CG where it is known in advance to be unsafe. `asymmetry` says what makes the preconditioner so. */
export function checkKrylov({ settings, subject }: MethodRequest, asymmetry?: string): void {
  const reason = subject.traits.symmetric ? asymmetry : 'the matrix is not symmetric';
  if (settings.krylov !== 'cg' || !reason) return;
  throw new InputError('unsafe-krylov', {
    key: 'krylov',
    message: `CG is unsafe here: ${reason}.`,
    hint: 'Use gmres, or leave krylov at auto.',
  });
}

/** A system with the preconditioner that `build` makes for it. The system is freed if that fails. */
export function preconditioned(
  system: DistributedSystem,
  subdomains: number,
  choices: readonly Choice[],
  build: () => Correction,
): PreparedSolver {
  try {
    const preconditioner = build();
    return {
      subdomains,
      partOf: system.partOf,
      assemblySeconds: system.assemblySeconds,
      choices,
      solve: (options) => iterate(system, preconditioner, options),
      dispose: () => system.dispose(),
    };
  } catch (error) {
    system.dispose();
    throw error;
  }
}
