import type { Communicator, Field, Mesh, MeshData, Progress, Registry } from '@schwarzkit/core';
import { isSolveError, SolveError } from '@schwarzkit/core';
import { collectively, singleRank } from '@schwarzkit/parallel';
import type { Case } from '../case/case.js';
import { locating } from '../document/faults.js';
import { defaultRegistry } from '../registry.js';
import { type SolverSettings, solveSystem, type SystemSolution } from '../solver/index.js';
import { aboutSystem, type CaseProgress } from './progress.js';
import { inSpace, sampleLine } from './sampling.js';
import { type SetUp, setUpCase, underDomain } from './set-up.js';
import {
  type CaseSummary,
  combine,
  euclideanNorm,
  type FieldSummary,
  type SolveSummary,
  summarize,
} from './summary.js';

/** How to run a case. */
export interface RunCaseOptions {
  /** The one that `readCase` returned. Default: the built-in plugins. */
  readonly registry?: Registry;
  /** Default: one rank. */
  readonly communicator?: Communicator;
  /** Solves each domain again with `method: direct`, and reports the distance. */
  readonly verify?: boolean;
  readonly onProgress?: (progress: CaseProgress) => void;
}

/** The fields of one solved domain. */
export interface DomainResult {
  readonly name: string;
  /** The solved field, then those derived from it. */
  readonly fields: readonly Field[];
  /** The columns of each line. */
  readonly lines: ReadonlyMap<string, Record<string, Float64Array>>;
  /** The fields and each cell's `subdomain`, for a viewer. */
  picture(): { mesh: Mesh; data: MeshData[] };
}

/** A solved case. */
export interface CaseResult {
  readonly summary: CaseSummary;
  readonly domains: readonly DomainResult[];
}

function relativeDistance(x: Float64Array, reference: Float64Array): number {
  return euclideanNorm(x.map((value, i) => value - reference[i])) / (euclideanNorm(reference) || 1);
}

function postProcess(
  { domain, problem, exact }: SetUp,
  { solution: unknowns, partOf }: SystemSolution,
): { figures: Record<string, FieldSummary>; result: DomainResult } {
  const solution = problem.solution(unknowns);
  const fields = [solution.field, ...solution.derived];
  const figuresOf = (field: Field): FieldSummary => ({
    ...field.statistics(),
    ...(field === solution.field && exact && solution.errors(exact)),
    probes: Object.fromEntries([...domain.probes].map(([name, x]) => [name, field.at(inSpace(x))])),
    ...(field === solution.field && { flows: solution.flows() }),
  });
  const space = { dimension: domain.mesh.spaceDimension, complex: problem.complex };
  return {
    figures: Object.fromEntries(fields.map((field) => [field.name, figuresOf(field)])),
    result: {
      name: domain.name,
      fields,
      lines: new Map([...domain.lines].map(([name, line]) => [name, sampleLine(line, fields, space)])),
      picture() {
        const { mesh, data, parents } = solution.picture();
        const values = new Float64Array(parents.length).map((_, cell) => partOf?.[parents[cell]] ?? 0);
        return { mesh, data: [...data, { name: 'subdomain', on: 'cells', components: 1, values }] };
      },
    },
  };
}

/**
 * Solves a case's domains one after another. It is collective: every rank calls it with the same case, and an error
 * is thrown on all. Rank 0 gets the result, and the others undefined.
 */
export function runCase(given: Case, options?: RunCaseOptions & { communicator?: undefined }): CaseResult;
export function runCase(given: Case, options: RunCaseOptions): CaseResult | undefined;
export function runCase(given: Case, options: RunCaseOptions = {}): CaseResult | undefined {
  const { communicator = singleRank(), verify = false, onProgress } = options;
  const started = performance.now();
  onProgress?.({ stage: 'discretizing' });
  const { domains, registry } = collectively(communicator, () =>
    setUpCase(given, options.registry ?? defaultRegistry()),
  );
  const discretizing = (performance.now() - started) / 1000;

  function solve({ domain, problem }: SetUp, settings: SolverSettings, label = ''): SystemSolution {
    const about = { domain: domain.name, ...aboutSystem(problem.size, settings) };
    const report = (news: Progress): void => onProgress?.({ ...news, ...about, stage: label + news.stage });
    try {
      return locating(given.source, () =>
        underDomain(domain, 'solver', () =>
          solveSystem({ problem }, settings, { registry, communicator, onProgress: report }),
        ),
      );
    } catch (error) {
      if (!isSolveError(error) || (domains.length === 1 && !label)) throw error;
      const message = `Domain "${domain.name}": ${label}${error.message}`;
      throw new SolveError(error.code, message, { report: error.report, solution: error.solution });
    }
  }

  const solves = new Map<string, SolveSummary>();
  const answers = domains.map((setUp) => {
    const { settings } = setUp.domain.solver;
    const answer = solve(setUp, settings);
    const direct = verify && solve(setUp, { method: 'direct', tolerance: settings.tolerance }, 'verifying: ');
    const check = direct && { verify: { distance: relativeDistance(answer.solution, direct.solution) } };
    solves.set(setUp.domain.name, { ...summarize(answer, setUp.problem.size), ...check });
    return answer;
  });

  return collectively(communicator, () => {
    if (communicator.rank !== 0) return undefined;
    onProgress?.({ stage: 'evaluating fields' });
    const outcomes = domains.map((setUp, i) =>
      locating(given.source, () => underDomain(setUp.domain, 'discretization', () => postProcess(setUp, answers[i]))),
    );
    const total = combine(solves);
    return {
      summary: {
        ...total,
        seconds: { ...total.seconds, assemble: total.seconds.assemble + discretizing },
        domains: Object.fromEntries(outcomes.map(({ figures, result }) => [result.name, figures])),
      },
      domains: outcomes.map(({ result }) => result),
    };
  });
}
