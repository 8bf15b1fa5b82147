import { isSolveError, SolveError, type Solved, type SolveReport } from '@schwarzkit/core';
import { factorize, type Factorization } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import * as z from 'zod';
import { defineMethod } from '../method.js';
import { needingWholeSystem } from './on-one-rank.js';

/** What a factorization calls its `method` is `method.factorization` in a case. */
function inCaseKeys(report: SolveReport): SolveReport {
  const choices = report.choices.map((one) => (one.what === 'method' ? { ...one, what: 'method.factorization' } : one));
  return { ...report, choices };
}

/** Solves to the tolerance, or to a residual of at most `roundOff` where rounding allows no less. */
function refined(factors: Factorization, rhs: Float64Array, tolerance?: number, roundOff = 0): Solved {
  try {
    const { solution, report } = factors.solve(rhs, { tolerance });
    return { solution, report: inCaseKeys(report) };
  } catch (error) {
    if (!isSolveError(error) || !error.report) throw error;
    const { code, message, solution } = error;
    const report = inCaseKeys(error.report);
    if (code !== 'round-off' || report.residual > roundOff) throw new SolveError(code, message, { report, solution });
    const value = Number(`1e${Math.ceil(Math.log10(report.residual))}`);
    const loosened = refined(factors, rhs, value);
    const choice = { what: 'tolerance', value, why: 'double precision allows no smaller residual for this system' };
    return { ...loosened, report: { ...loosened.report, choices: [...loosened.report.choices, choice] } };
  }
}

export const direct = defineMethod({
  name: 'direct',
  contract: 1,
  description: 'A sparse factorization with iterative refinement, on one rank.',
  options: z.strictObject({
    factorization: z.enum(['auto', 'cholesky', 'ldlt', 'lu']).default('auto').describe('Which factorization.'),
    roundOff: z
      .number()
      .positive()
      .lt(1)
      .optional()
      .describe('The tolerance may be loosened up to this, where double precision cannot reach it.'),
  }),
  create: ({ factorization: method, roundOff }) =>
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
          const solved = refined(factors, rhs, tolerance, roundOff);
          if (solved.report.choices.some(({ what }) => what === 'pivoting')) hardening ??= { rhs, tolerance };
          return solved;
        }
        return {
          subdomains: 1,
          assemblySeconds,
          choices: [],
          solve: ({ rhs = system?.rhs, tolerance }) => communicator.broadcast(onFirstRank(() => solve(rhs, tolerance))),
          save: () => hardening,
          restore(saved) {
            hardening = saved as typeof hardening;
            if (hardening) factors?.solve(hardening.rhs, { tolerance: hardening.tolerance, onFailure: 'return' });
          },
          dispose: () => factors?.dispose(),
        };
      },
    }),
});
