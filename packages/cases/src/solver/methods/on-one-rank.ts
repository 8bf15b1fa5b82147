// Methods that must see the whole system at once. Given blocks of rows, they run on rank 0, which gathers them.
import { isSolveError, SolveError, type Communicator, type Solved } from '@schwarzkit/core';
import { collectively, singleRank } from '@schwarzkit/parallel';
import { gatherRows, type Distribution, type RowBlock } from '@schwarzkit/schwarz';
import type { MethodRequest, PreparedSolver, SolvingMethod, Subject } from '../method.js';

/** A request whose system is not in blocks of rows. */
export interface WholeRequest extends MethodRequest {
  readonly subject: Subject & { readonly source: Exclude<Subject['source'], RowBlock> };
}

interface WholeMethod extends Pick<SolvingMethod, 'uses'> {
  check?(request: WholeRequest): void;
  prepare(request: WholeRequest, communicator: Communicator): PreparedSolver;
}

const isWhole = (request: MethodRequest): request is WholeRequest => !('block' in request.subject.source);

/** A solve's end, as plain data. A failure that has an iterate keeps it on rank 0, to be dealt out like an answer. */
function ending(solve: () => Solved): Solved & { failure?: Pick<SolveError, 'code' | 'message'> } {
  try {
    return solve();
  } catch (error) {
    if (!isSolveError(error) || !error.solution || !error.report) throw error;
    const { code, message, solution, report } = error;
    return { solution, report, failure: { code, message } };
  }
}

function relayed(solver: PreparedSolver | undefined, layout: Distribution, width: number): PreparedSolver['solve'] {
  const { communicator, offsets, size, total } = layout;
  const others = (whole: Float64Array): { rank: number; data: Float64Array }[] =>
    Array.from({ length: communicator.size - 1 }, (_, k) => ({
      rank: k + 1,
      data: whole.subarray(width * offsets[k + 1], width * offsets[k + 2]),
    }));
  function gathered(own: ArrayLike<number> | undefined): Float64Array | undefined {
    if (!own) return undefined;
    const pieces = communicator.gather(Float64Array.from(own));
    const whole = pieces && new Float64Array(width * total);
    pieces?.forEach((piece, rank) => whole?.set(piece, width * offsets[rank]));
    return whole;
  }
  return (options) => {
    const [rhs, start] = [options.rhs, options.start].map(gathered);
    const ended = collectively(communicator, () => solver && ending(() => solver.solve({ ...options, rhs, start })));
    const { report, failure } = communicator.broadcast(ended && { report: ended.report, failure: ended.failure });
    const solution = ended ? ended.solution.slice(0, width * size) : new Float64Array(width * size);
    communicator.exchange(ended ? others(ended.solution) : [], ended ? [] : [{ rank: 0, data: solution }]);
    if (failure) throw new SolveError(failure.code, failure.message, { solution, report });
    return { solution, report };
  };
}

/** Makes a method that needs the whole system take blocks of rows too. */
export function needingWholeSystem(method: WholeMethod): SolvingMethod {
  return {
    uses: method.uses,
    check(request) {
      if (isWhole(request)) method.check?.(request);
    },
    prepare(request, communicator) {
      const { source, layout, complex } = request.subject;
      if (!('block' in source) || !layout) return method.prepare(request as WholeRequest, communicator);
      const whole = gatherRows(communicator, source);
      const solver = collectively(communicator, () => {
        if (!whole) return undefined;
        const alone = { ...request, subject: { ...request.subject, source: whole, layout: undefined } };
        method.check?.(alone);
        return method.prepare(alone, { ...singleRank(), throwIfCancelled: () => communicator.throwIfCancelled() });
      });
      const { subdomains, choices } = communicator.broadcast(
        solver && { subdomains: solver.subdomains, choices: solver.choices },
      );
      const solve = relayed(solver, layout, complex ? 2 : 1);
      return {
        subdomains,
        choices,
        assemblySeconds: 0,
        solve,
        save: () => solver?.save?.(),
        restore: (saved) => solver?.restore?.(saved),
        dispose: () => solver?.dispose(),
      };
    },
  };
}
