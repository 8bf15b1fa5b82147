import { isInputError, SolveError } from '@schwarzkit/core';

/** Faults that no other state would mend. */
const OF_THE_INPUT =
  /^(form-(invalid|not-linear|not-symmetric)|(list|facet)-invalid|degenerate-cell|region-missing|too-large)$/;

/**
 * Runs work on a model whose coefficients depend on fields. Its other data were checked when it was set up, so a value
 * out of range is the fault of the state that is being tried, and a line search may step back from it.
 */
export function atTrialState<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isInputError(error) || OF_THE_INPUT.test(error.code)) throw error;
    const hint = 'If the first guess is to blame, give the field an `initial` value nearer the answer.';
    const message = `The solution left a coefficient's range. ${error.message} ${hint}`;
    throw new SolveError('not-finite', message, { cause: error });
  }
}
