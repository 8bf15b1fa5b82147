import { isSolveError, SolveError, type Inverse, type Traits } from '@schwarzkit/core';
import { collectively } from '@schwarzkit/parallel';
import { onAllRanks, type Context } from '../distributed/context.js';
import { offsetsOf } from '../distributed/indices.js';

/** Collective: the traits that hold for every rank's inverses, so that all ranks choose the same method. */
export function commonTraits({ communicator }: Context, inverses: readonly Inverse[]): Traits {
  const everywhere = (holds: (traits: Traits) => boolean): boolean =>
    onAllRanks(
      communicator,
      inverses.every(({ traits }) => holds(traits)),
    );
  return {
    symmetric: everywhere(({ symmetric }) => symmetric),
    definite: everywhere(({ definite }) => definite),
    variable: !everywhere(({ variable }) => !variable),
  };
}

/**
 * An inner iteration may fail on one rank alone. This makes that every rank's failure, and drops the local iterate and
 * report, which the outer iteration would take for its own. Fixed solves cannot fail, and are left as they are.
 */
export function inStep({ communicator }: Context, { variable }: Traits, apply: Inverse['apply']): Inverse['apply'] {
  if (!variable) return apply;
  return (b, x) => collectively(communicator, () => inPlace('A local solve failed', () => apply(b, x)));
}

/** Collective. Independent solves, one after another along a stacked vector. */
export function blockDiagonal(context: Context, blocks: readonly Inverse[]): Inverse {
  const offsets = offsetsOf(blocks.map(({ size }) => context.width * size));
  const traits = commonTraits(context, blocks);
  return {
    size: offsets[blocks.length] / context.width,
    complex: context.complex,
    traits,
    apply: inStep(context, traits, (b, x) =>
      blocks.forEach((block, i) =>
        block.apply(b.subarray(offsets[i], offsets[i + 1]), x.subarray(offsets[i], offsets[i + 1])),
      ),
    ),
    adjoint: () =>
      blockDiagonal(
        context,
        blocks.map((block) => block.adjoint()),
      ),
  };
}

/** Runs `work`, and says in the message of a failed solve where it happened. */
export function inPlace<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isSolveError(error) || error.code === 'cancelled') throw error;
    throw new SolveError(error.code, `${place}: ${error.message}`, { cause: error });
  }
}
