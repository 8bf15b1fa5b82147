import { isSolveError, SolveError, type Solved, type SolveReport } from '@schwarzkit/core';
import { factorize, type Factorization } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import * as z from 'zod';
import { defineMethod } from '../method.js';
import { takingPieces } from '../piece-rows.js';
import { needingWholeSystem } from './on-one-rank.js';

/** What a factorization calls its `method` is `method.factorization` in a case. */
function inCaseKeys(report: SolveReport): SolveReport {
  const choices = report.choices.map((one) => (one.what === 'method' ? { ...one, what: 'method.factorization' } : one));
  return { ...report, choices };
}

function refined(factors: Factorization, rhs: Float64Array, tolerance?: number): Solved {
  try {
    const { solution, report } = factors.solve(rhs, { tolerance });
    return { solution, report: inCaseKeys(report) };
  } catch (error) {
    if (!isSolveError(error) || !error.report) throw error;
    const { code, message, solution } = error;
    throw new SolveError(code, message, { report: inCaseKeys(error.report), solution });
  }
}

export const direct = defineMethod({
  name: 'direct',
  contract: 1,
  description: 'A sparse factorization with iterative refinement, on one rank.',
  options: z.strictObject({
    factorization: z.enum(['auto', 'cholesky', 'ldlt', 'lu']).default('auto').describe('Which factorization.'),
  }),
  create: ({ factorization: method }) =>
    takingPieces(
      needingWholeSystem({
        uses: [],
        prepare({ subject: { source, traits } }, communicator) {
          const onFirstRank = <T>(work: () => T): T | undefined =>
            collectively(communicator, () => (communicator.rank === 0 ? work() : undefined));
          const began = performance.now();
          const system = onFirstRank(() => ('mesh' in source ? source.assemble() : source));
          const assemblySeconds = (performance.now() - began) / 1000;
          const factors = onFirstRank(() => system && factorize(system.matrix, { method, traits }));
          /** The solve that made the factors pivot strictly. To repeat it is to get those factors again. */
          let hardening: { rhs: Float64Array; tolerance?: number } | undefined;
          function solve(rhs?: Float64Array, tolerance?: number): Solved | undefined {
            if (!rhs || !factors) return undefined;
            const solved = refined(factors, rhs, tolerance);
            if (solved.report.choices.some(({ what }) => what === 'pivoting')) hardening ??= { rhs, tolerance };
            return solved;
          }
          return {
            subdomains: 1,
            assemblySeconds,
            choices: [],
            solve: ({ rhs = system?.rhs, tolerance }) =>
              communicator.broadcast(onFirstRank(() => solve(rhs, tolerance))),
            save: () => hardening,
            restore(saved) {
              hardening = saved as typeof hardening;
              if (hardening) factors?.solve(hardening.rhs, { tolerance: hardening.tolerance, onFailure: 'return' });
            },
            dispose: () => factors?.dispose(),
          };
        },
      }),
    ),
});
