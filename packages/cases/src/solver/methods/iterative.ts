import { InputError, type Choice } from '@schwarzkit/core';
import { iterate, RecycledSpace, type Correction, type DistributedSystem, type SavedSpace } from '@schwarzkit/schwarz';
import type { MethodRequest, PreparedSolver } from '../method.js';
import { mindingRowScales } from './row-scales.js';

function mapDirections(space: SavedSpace, change: (direction: Float64Array) => Float64Array): SavedSpace {
  return { ...space, directions: space.directions.map(change) };
}

/** The keys that steer any outer iteration. */
export const ITERATION_KEYS = ['krylov', 'restart', 'damping', 'start', 'maxIterations'] as const;

/** Refuses CG where it is known in advance to be unsafe. `asymmetry` says what makes the preconditioner so. */
export function checkKrylov({ settings, subject }: MethodRequest, asymmetry?: string): void {
  const reason = subject.traits.symmetric ? asymmetry : 'the matrix is not symmetric';
  if (settings.krylov === 'cg' && reason) refuseCg(reason);
}

function refuseCg(reason: string, instead = 'gmres'): never {
  throw new InputError('unsafe-krylov', {
    key: 'krylov',
    message: `CG is unsafe here: ${reason}.`,
    hint: `Use ${instead}, or leave krylov at auto.`,
  });
}

/** The same for what shows only once the preconditioner is built. */
function checkBuilt({ traits }: Correction, krylov?: string): void {
  if (krylov !== 'cg') return;
  if (traits.variable) refuseCg('the local solves vary between iterations', 'fgmres');
  if (!traits.symmetric) refuseCg('a local solver or a level of the preconditioner is not symmetric');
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
    const recycled = new RecycledSpace(system.matrix);
    return {
      subdomains,
      partOf: system.partOf,
      assemblySeconds: system.assemblySeconds,
      choices,
      solve: mindingRowScales(system, (options) => {
        checkBuilt(preconditioner, options.krylov);
        // A right-hand side of its own shows that a solve is one of a sequence.
        return iterate(system, preconditioner, { ...options, recycled: options.rhs && recycled });
      }),
      save: () => mapDirections(recycled.save(), (share) => system.gather(share)),
      restore(saved) {
        if (saved) recycled.restore(mapDirections(saved as SavedSpace, (whole) => system.share(whole)));
      },
      dispose: () => system.dispose(),
    };
  } catch (error) {
    system.dispose();
    throw error;
  }
}
