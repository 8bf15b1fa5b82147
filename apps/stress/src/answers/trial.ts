import { isInputError, isSolveError } from 'schwarzkit';

/** The endings that keep the promises, and those that break one. */
export const SOUND = ['agrees', 'refused', 'failed'] as const;
export const BROKEN = ['wrong', 'auto-failed', 'defect'] as const;

/** How a problem ended. */
export interface Verdict {
  readonly ending: (typeof SOUND | typeof BROKEN)[number];
  /** The code of a refusal, or the reason of a failure. */
  readonly reason?: string;
  readonly message?: string;
  /** From the direct solve, relative to that. */
  readonly distance?: number;
}

/** A random problem. */
export interface Trial {
  readonly kind: 'mesh' | 'matrix' | 'coupled';
  /** Plain data, to tell the reader what it is. */
  readonly description: object;
  /** Collective. Rank 0's verdict counts. */
  judge(): Verdict | Promise<Verdict>;
}

/** The furthest that an answer may be from the direct solve. A residual bounds the error only through the condition number. */
export const AGREEMENT = 1e-4;

/** The verdict on an error. With `owed`, the problem is one that must be solved. */
export function verdictOn(error: unknown, owed = false): Verdict {
  if (!isInputError(error) && !isSolveError(error))
    return { ending: 'defect', message: error instanceof Error ? error.stack : String(error) };
  const ending = owed ? 'auto-failed' : isInputError(error) ? 'refused' : 'failed';
  return { ending, reason: error.code, message: error.message };
}

export function verdictOnAnswer(distance: number): Verdict {
  return { ending: distance <= AGREEMENT ? 'agrees' : 'wrong', distance };
}
