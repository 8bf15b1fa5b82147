// What needs only a matrix is given the rows that each rank owns, and its vectors are taken to and from the piece.
import { type Communicator, type DiscreteProblem, isSolveError, SolveError, type Solved } from '@schwarzkit/core';
import { collectively } from '@schwarzkit/parallel';
import { type PieceRows, rowsOfPiece } from '@schwarzkit/schwarz';
import type { MethodRequest, PreparedSolver, SolvingMethod } from './method.js';
import { subjectOf } from './subject.js';

/** Collective. Gives the piece the solution that `solve` returns, or throws, in its rows. */
function backOnPiece({ gather }: PieceRows, solve: () => Solved): Solved {
  try {
    const { solution, report } = solve();
    return { solution: gather(solution), report };
  } catch (error) {
    if (!isSolveError(error) || !error.solution) throw error;
    throw new SolveError(error.code, error.message, { report: error.report, solution: gather(error.solution) });
  }
}

function prepareRows(
  method: SolvingMethod,
  request: MethodRequest,
  problem: DiscreteProblem,
  communicator: Communicator,
): PreparedSolver {
  const began = performance.now();
  const { matrix, rhs } = collectively(communicator, () => problem.assemble());
  const assemblySeconds = (performance.now() - began) / 1000;
  const rows = rowsOfPiece(problem, matrix, communicator);
  const system = { block: rows.block, rhs: rows.share(rhs), traits: request.subject.traits };
  const solver = method.prepare({ ...request, subject: subjectOf(system, communicator) }, communicator);
  const share = (values?: ArrayLike<number>): Float64Array | undefined =>
    values && rows.share(Float64Array.from(values));
  return {
    ...solver,
    assemblySeconds,
    solve: (options) =>
      backOnPiece(rows, () => solver.solve({ ...options, rhs: share(options.rhs), start: share(options.start) })),
  };
}

/** Makes a method that takes blocks of rows, and has no use for a mesh, take pieces too. */
export function takingPieces(method: SolvingMethod): SolvingMethod {
  return {
    ...method,
    pieces: true,
    prepare(request, communicator) {
      const { problem, ranks } = request.subject;
      return problem && ranks
        ? prepareRows(method, request, problem, communicator)
        : method.prepare(request, communicator);
    },
  };
}
