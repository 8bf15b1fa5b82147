import {
  type Communicator,
  type DiscreteProblem,
  isSolveError,
  type Progress,
  type Registry,
  SolveError,
} from '@schwarzkit/core';
import { sharedEntries } from '@schwarzkit/mesh';
import { wholeSize } from '@schwarzkit/schwarz';
import type { Surroundings } from '../coupled/assemble.js';
import { type SolverSettings, solveSystem, type SystemSolution } from '../solver/index.js';
import { underDomain } from './places.js';
import { aboutSystem } from './progress.js';
import type { SetUp } from './set-up.js';
import { euclideanNorm, relativeDistance, type SolveSummary, summarize } from './summary.js';

/** As `relativeDistance`, for two solutions of a problem that may be on a piece. It is then collective. */
function distanceOn(
  problem: DiscreteProblem,
  communicator: Communicator,
  x: Float64Array,
  reference: Float64Array,
): number {
  const { mesh, cellUnknowns, size, complex } = problem;
  if (!mesh.piece) return relativeDistance(x, reference);
  const { owned } = sharedEntries(mesh, cellUnknowns, size, communicator);
  const width = complex ? 2 : 1;
  function norm(values: Float64Array): number {
    const own = new Float64Array(width * owned.length).map(
      (_, k) => values[width * owned[(k / width) | 0] + (k % width)],
    );
    return euclideanNorm(Float64Array.from(communicator.allGather(euclideanNorm(own))));
  }
  return norm(x.map((value, i) => value - reference[i])) / (norm(reference) || 1);
}

/** A direct solve is refined to round-off whatever its tolerance, which only says when it is useless as a reference. */
const REFERENCE = 1e-4;

/** Collective. Solves a domain that is one linear system. If it is not `alone`, a failure names it. */
export function runPlain(
  { domain, problem }: SetUp,
  options: Surroundings & { readonly registry: Registry; readonly verify: boolean; readonly alone: boolean },
): { answer: SystemSolution; summary: SolveSummary } {
  const { registry, communicator, onProgress, verify, alone } = options;
  const unknowns = wholeSize(problem, communicator);
  function solve(settings: SolverSettings, label = ''): SystemSolution {
    const about = { domain: domain.name, ...aboutSystem(unknowns, settings) };
    const report = (news: Progress): void => onProgress?.({ ...news, ...about, stage: label + news.stage });
    try {
      return underDomain(domain, 'solver', () =>
        solveSystem({ problem }, settings, { registry, communicator, onProgress: report }),
      );
    } catch (error) {
      if (!isSolveError(error) || (alone && !label)) throw error;
      const message = `Domain "${domain.name}": ${label}${error.message}`;
      throw new SolveError(error.code, message, { report: error.report, solution: error.solution });
    }
  }
  const { settings } = domain.solver;
  const answer = solve(settings);
  const direct = verify && solve({ method: 'direct', tolerance: REFERENCE }, 'verifying: ');
  const check = direct && { verify: { distance: distanceOn(problem, communicator, answer.solution, direct.solution) } };
  return { answer, summary: { ...summarize(answer, unknowns), ...check } };
}
