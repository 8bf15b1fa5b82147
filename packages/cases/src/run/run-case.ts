import type { Communicator, Registry, SolveError } from '@schwarzkit/core';
import { collectively, singleRank } from '@schwarzkit/parallel';
import type { Scene } from '@schwarzkit/viewer';
import type { Case } from '../case/case.js';
import { loadCheckpoint } from '../checkpoint/checkpoint.js';
import { assembleCoupled } from '../coupled/assemble.js';
import type { CheckpointOptions } from '../coupled/checkpointing.js';
import { unknownsOf } from '../coupled/recorded.js';
import { runCoupled } from '../coupled/run-coupled.js';
import type { Series } from '../coupled/series.js';
import { answersOf, evaluateMembers, withCoupling } from '../coupled/summarize.js';
import { verifyCoupled } from '../coupled/verify.js';
import { locating } from '../document/faults.js';
import { joinAnswers } from '../pieces/final-answers.js';
import { setUpTogether } from '../pieces/set-up.js';
import { defaultRegistry } from '../registry.js';
import { SceneRecorder } from '../report/scene-recorder.js';
import { type DomainResult, evaluate } from './figures.js';
import { inCaseKeys, underDomain } from './places.js';
import type { CaseProgress } from './progress.js';
import type { ResultFile } from './result-files.js';
import { runPlain } from './run-plain.js';
import { type CaseSummary, combine, type SolveSummary, worstCheck } from './summary.js';

/** How to run a case. */
export interface RunCaseOptions extends CheckpointOptions {
  /** The one that `readCase` returned. Default: the built-in plugins. */
  readonly registry?: Registry;
  /** Default: one rank. */
  readonly communicator?: Communicator;
  /** Solves the case again, undivided and directly, and reports the distance. */
  readonly verify?: boolean;
  readonly onProgress?: (progress: CaseProgress) => void;
  /** Takes the files of a time series as they are made, on rank 0, and each rank's pictures of a mesh in pieces. A name that comes again replaces its file. */
  readonly onFile?: (file: ResultFile) => void;
  /** Gives the result a `scene`. Its earlier times, and its meshes in pieces, are those that go to `onFile`. */
  readonly scene?: boolean;
  /** With `return`, a failed solve that has fields to show gives a result with a `failure`. By default it throws. */
  readonly onFailure?: 'throw' | 'return';
}

/** A solved case. */
export interface CaseResult {
  readonly summary: CaseSummary;
  readonly domains: readonly DomainResult[];
  /** Of a transient case. */
  readonly series?: Series;
  /** The fields, thinned for a view. */
  readonly scene?: Scene;
  /** Why the run ended early. The fields are then the last that were sound, or the best iterate. */
  readonly failure?: SolveError;
}

function run(given: Case, options: RunCaseOptions): CaseResult | undefined {
  const { communicator = singleRank(), verify = false, onProgress, onFile, onFailure } = options;
  const surroundings = { communicator, onProgress };
  const scenes = options.scene ? new SceneRecorder(given, communicator) : undefined;
  const started = performance.now();
  const since = (time: number): number => (performance.now() - time) / 1000;
  const parts = options.resume && loadCheckpoint(given, options.resume, communicator);
  onProgress?.({ stage: 'discretizing' });
  const { plain, members, models } = setUpTogether(given, options.registry ?? defaultRegistry(), communicator);
  const assembly = members.length > 0 ? assembleCoupled(given, members, models, surroundings) : undefined;
  const seconds = { assemble: since(started), setup: 0, solve: 0 };

  const alone = given.domains.length === 1;
  const answers = plain.map((one) => runPlain(one, { ...surroundings, registry: models.registry, verify, alone }));
  for (const { summary } of answers) {
    for (const stage of ['assemble', 'setup', 'solve'] as const) seconds[stage] += summary.seconds[stage];
  }
  const began = performance.now();
  const unknowns = assembly?.participants.reduce((sum, one) => sum + unknownsOf(one), 0);
  if (assembly) onProgress?.({ stage: 'setup', unknowns });
  const outcome =
    assembly && inCaseKeys(given, () => runCoupled(given, assembly, { ...options, ...surroundings, parts, scenes }));
  if (outcome) {
    const spent = since(began);
    const settingUp = outcome.solves.reduce((sum, solve) => Math.min(spent, sum + solve.seconds.setup), 0);
    seconds.setup += settingUp;
    seconds.solve += spent - settingUp;
  }
  const { failure } = outcome ?? {};
  if (failure && (onFailure !== 'return' || !(outcome?.reached ?? failure.code === 'round-off'))) throw failure;

  if (communicator.rank === 0) onProgress?.({ stage: 'evaluating fields' });
  const last = plain.map(({ domain, problem, exact }, i) => {
    const { solution, partOf } = answers[i].answer;
    return { domain, exact, partOf, complex: problem.complex, solutions: () => [problem.solution(solution)] };
  });
  const joined = joinAnswers(
    [...last, ...(assembly && outcome ? answersOf(assembly, outcome) : [])],
    communicator,
    onFile,
    scenes,
  );

  const result = collectively(communicator, () => {
    if (communicator.rank !== 0) return undefined;
    const evaluated = last.map((one) =>
      underDomain(one.domain, 'discretization', () =>
        evaluate({ ...one, solutions: joined.get(one.domain.name)?.solutions ?? one.solutions() }),
      ),
    );
    const solved = new Map(plain.map(({ domain }, i) => [domain.name, answers[i].summary]));
    if (assembly && outcome) {
      evaluated.push(...evaluateMembers(assembly, outcome, joined));
      assembly.members.forEach(({ domain }, p) => solved.set(domain.name, outcome.solves[p]));
    }

    const names = given.domains.map(({ name }) => name);
    evaluated.sort((a, b) => names.indexOf(a.result.name) - names.indexOf(b.result.name));
    const solves = new Map(
      given.domains.map(({ name, spread }) => {
        const solve = solved.get(name) as SolveSummary;
        return [name, spread ? { ...solve, choices: [spread, ...solve.choices] } : solve];
      }),
    );
    const total =
      assembly && outcome ? withCoupling(combine(solves), solves, given, assembly, outcome, joined) : combine(solves);
    const checks = answers.map(({ summary }) => summary.verify);
    if (verify && assembly && outcome && !failure) {
      onProgress?.({ stage: 'verifying' });
      checks.push(verifyCoupled(given, assembly.members, models, outcome));
    }
    for (const { result } of evaluated) {
      const domain = given.domains[names.indexOf(result.name)];
      if (!domain.mesh.piece)
        scenes?.takeLast(
          domain,
          underDomain(domain, 'discretization', () => result.picture()),
        );
    }
    const figures = Object.fromEntries(evaluated.map(({ figures, result }) => [result.name, figures]));
    return {
      summary: { ...total, verify: worstCheck(checks), seconds, domains: figures },
      domains: evaluated.map(({ result }) => ({ ...result, pieces: joined.get(result.name)?.pieces })),
      series: outcome?.recorder?.series(outcome.records[0]?.time ?? 0),
      failure,
    };
  });
  const scene = scenes?.finish(result?.series?.time ?? 0);
  return result && { ...result, scene };
}

/**
 * Solves a case. It is collective: every rank calls it with the same case and options, and an error is thrown on all.
 * Rank 0 gets the result, and the others undefined.
 */
export function runCase(given: Case, options?: RunCaseOptions & { communicator?: undefined }): CaseResult;
export function runCase(given: Case, options: RunCaseOptions): CaseResult | undefined;
export function runCase(given: Case, options: RunCaseOptions = {}): CaseResult | undefined {
  return locating(given.source, () => run(given, options));
}
