import { InputError, SolveError, type Choice, type Solved, type SolveReport } from '@schwarzkit/core';
import { bicgstab, fgmres, gmres, richardson } from '@schwarzkit/linalg';
import type { IterateOptions } from '../methods/iterate.js';
import type { AugmentedSystem } from './system.js';

const METHODS = { gmres, fgmres, bicgstab, none: richardson };

function methodFor(
  { correction }: AugmentedSystem,
  { krylov = 'auto' }: IterateOptions,
): { name: keyof typeof METHODS; chosen: Choice[] } {
  if (krylov === 'auto') {
    const name = correction.traits.variable ? 'fgmres' : 'gmres';
    const why = correction.traits.variable ? 'the local solves vary' : 'the augmented system is not symmetric';
    return { name, chosen: [{ what: 'krylov', value: name, why }] };
  }
  if (krylov !== 'cg' && krylov in METHODS) return { name: krylov, chosen: [] };
  throw new InputError('unsafe-krylov', {
    key: 'krylov',
    message: `"${krylov}" cannot solve the augmented system, which is not symmetric.`,
    hint: 'Use gmres, or leave krylov at auto.',
  });
}

function checkInput({ original }: AugmentedSystem, { rhs, start, tolerance = 0 }: IterateOptions): void {
  if (!(tolerance >= 0)) {
    throw new InputError('invalid-option', { key: 'tolerance', message: `It is ${tolerance}; it must be 0 or more.` });
  }
  const { matrix, callerRows } = original;
  const length = matrix.context.width * (callerRows?.size ?? matrix.rowDistribution.total);
  for (const [key, given] of Object.entries({ rhs, start })) {
    if (!given || given.length === length) continue;
    const message = `It has ${given.length} numbers, but the original system needs ${length}.`;
    throw new InputError('size-mismatch', {
      key,
      message,
      hint: 'Give one value for each unknown, not for each copy.',
    });
  }
}

/** Where the copies can improve no further and the residual is still above this, a looser tolerance is no remedy. */
const ROUNDING = 1e-4;

/** Why the copies were given up, in terms of the original system. */
function reasonToStop({ converged, reason }: SolveReport, residual: number): SolveReport['reason'] {
  if (!converged && reason !== 'round-off') return reason;
  return residual < ROUNDING ? 'round-off' : 'stagnation';
}

function failure({ reason, iterations, residual, method }: SolveReport, tolerance: number): string {
  const advice: Partial<Record<SolveReport['reason'], string>> = {
    divergence: method === 'richardson' ? 'Try gmres, a larger crossPoints, or a damping below 1.' : undefined,
    'max-iterations': 'Try a larger maxIterations, fewer subdomains, or a method with a coarse level.',
    'round-off': 'Ask for a looser tolerance.',
  };
  const where = `at relative residual ${residual.toExponential(1)} (wanted ${tolerance.toExponential(1)})`;
  const hint = advice[reason] ?? 'Check the transmission condition, and that the system is not singular.';
  return `The subdomain iteration failed (${reason}) after ${iterations} iterations ${where}. ${hint}`;
}

/**
 * Collective. Iterates on the copies until their merged values x solve the original system, and gives every rank the
 * whole of x. The tolerance, the history, `rhs`, `start` and `stop` all refer to the original system.
 */
export function iterateAugmented(augmented: AugmentedSystem, options: IterateOptions = {}): Solved {
  const { original, matrix, correction, restriction, merging } = augmented;
  const { rhs, start, tolerance = 1e-8, onIteration, stop, onFailure = 'throw', ...rest } = options;
  const { context } = matrix;
  const { communicator, heap, ops } = context;
  const { name, chosen } = methodFor(augmented, options);
  checkInput(augmented, options);
  const [b, x, r] = [0, 1, 2].map(() => context.vector(original.matrix.size));
  const [load, copies] = [0, 1].map(() => context.vector(matrix.size));
  try {
    b.set(rhs ? original.share(rhs) : original.rhs);
    const norm = ops.norm(b);
    if (start && norm > 0) x.set(original.share(start));
    restriction.apply(b, load);
    restriction.apply(x, copies);

    const residualOf = (iterate: Float64Array): number => {
      if (iterate !== copies) copies.set(iterate);
      merging.apply(copies, x);
      original.matrix.residual(b, x, r);
      return norm === 0 ? 0 : ops.norm(r) / norm;
    };
    const history = [residualOf(copies)];
    const inner = METHODS[name](matrix, load, {
      // On the left, forming the iterate for the test below costs no further local solve.
      side: name === 'gmres' ? 'left' : undefined,
      ...rest,
      ...(history[0] <= tolerance && { maxIterations: 0 }),
      start: copies.slice(),
      preconditioner: correction,
      communicator,
      workspace: heap,
      tolerance: 0,
      onFailure: 'return',
      stop(iterate, iteration) {
        const residual = residualOf(iterate);
        history.push(residual);
        onIteration?.(iteration, residual);
        return residual <= tolerance || (stop?.(x, iteration) ?? false);
      },
    });

    const residual = residualOf(inner.solution);
    const converged = residual <= tolerance;
    const reason = converged ? 'tolerance' : reasonToStop(inner.report, residual);
    const choices = [...original.choices, ...correction.choices, ...chosen, ...inner.report.choices];
    const report: SolveReport = { ...inner.report, converged, reason, residual, history, choices };
    const solved = { solution: original.gather(x.slice()), report };
    if (converged || reason === 'stopped' || onFailure === 'return') return solved;
    throw new SolveError(reason, failure(report, tolerance), solved);
  } finally {
    for (const each of [b, x, r, load, copies]) heap.release(each);
  }
}
