import { InputError, within, type Choice, type LocalSolver, type Plugin } from '@schwarzkit/core';
import { incompleteCholesky, incompleteLu, innerKrylov } from '@schwarzkit/linalg';
import {
  additiveSchwarz,
  coarseFine,
  coarseLevel,
  decomposeStrips,
  iterate,
  multiplicativeSchwarz,
  scheduledIteration,
  sequence,
  stripChain,
  symmetrized,
  twoLevel,
  twoStageTolerance,
  type ChainOptions,
  type Correction,
  type IterationStage,
  type Strips,
} from '@schwarzkit/schwarz';
import * as z from 'zod';
import { defineMethod, type MethodRequest, type PreparedSolver, type Subject } from '../method.js';
import { coarseSpaceFor, localSolverFor } from '../resolve.js';
import { nameOf } from '../settings.js';
import { checkKrylov, ITERATION_KEYS } from './iterative.js';
import { needingWholeSystem, type WholeRequest } from './on-one-rank.js';
import { mindingRowScales } from './row-scales.js';

const count = z.int().positive();

const stripOptions = z.strictObject({
  strips: count.optional().describe('How many strips; each two neighbours are a subdomain.'),
  axis: z.enum(['x', 'y', 'z']).optional().describe("The direction in which they follow. Default: the mesh's longest."),
  layers: z.array(z.string()).min(1).optional().describe('In place of both: a region for each strip, in order.'),
  sweep: z
    .enum(['forward', 'symmetric', 'additive'])
    .optional()
    .describe('Odd then even, there and back, or both at once. Default: symmetric under CG, else forward.'),
  sweeps: count.optional().describe('Sweeps to each coarse correction. Default: 1.'),
  thinning: count.optional().describe('Keeps about every n-th coarse unknown along an interface. Default: 1.'),
  every: count.optional().describe('Puts coarse unknowns on every n-th interface alone. Default: 1.'),
  schedule: z
    .union([z.literal(true), z.strictObject({ first: z.number().positive().lt(1) })])
    .optional()
    .describe('Solves inexactly: to `first` (1e-3) of the residual at first, then to the outer target.'),
});

type Options = z.output<typeof stripOptions>;

/** Wider strips make dearer subdomains, and narrower ones a dearer coarse problem. These many unknowns suit both. */
const STRIP_SIZE = 4000;
const MOST_STRIPS = 64;

function chainOptions({ strips, axis, layers }: Options, { settings, subject }: MethodRequest): ChainOptions {
  const { subdomains } = settings;
  if (subdomains !== undefined && (typeof subdomains !== 'number' || strips !== undefined || layers)) {
    const message = 'Strips take one number of subdomains, which is one less than theirs.';
    throw new InputError('invalid-strips', { key: 'subdomains', message, hint: 'Give only method.strips.' });
  }
  if (layers || strips !== undefined) return { strips, axis, layers };
  if (subdomains !== undefined) return { strips: subdomains + 1, axis };
  const wanted = 2 ** Math.round(Math.log2(subject.size / STRIP_SIZE));
  return { strips: wanted > 8 ? Math.min(wanted, MOST_STRIPS) : undefined, axis };
}

function sweepOf({ sweep }: Options, { settings }: MethodRequest): NonNullable<Options['sweep']> {
  return sweep ?? (settings.krylov === 'cg' ? 'symmetric' : 'forward');
}

function check(options: Options, request: WholeRequest): void {
  const { subject, settings } = request;
  const { source } = subject;
  const refuse = (code: string, key: string, message: string, hint: string): never => {
    throw new InputError(code, { key, message, hint });
  };
  const chain = chainOptions(options, request);
  within({ key: 'method' }, () => stripChain('mesh' in source ? source.mesh : source.matrix, chain));

  const sweep = sweepOf(options, request);
  const krylov = settings.krylov ?? 'auto';
  if (options.schedule && krylov !== 'auto' && krylov !== 'none') {
    const message = 'A schedule sets absolute tolerances, which mean nothing to the scaled vectors of a Krylov method.';
    refuse('unsafe-krylov', 'krylov', message, 'Leave krylov at auto, or use local: krylov in place of the schedule.');
  }
  if (options.schedule && settings.local !== undefined && nameOf(settings.local) === 'krylov') {
    const message = 'Under a schedule this is the preconditioner of the inner iteration, not another iteration.';
    refuse('invalid-composition', 'local', message, 'Try ic or ilu.');
  }
  const oneSided = settings.correction === 'deflated' ? 'deflation is one-sided' : undefined;
  checkKrylov(request, sweep === 'forward' ? 'a forward sweep is not symmetric' : oneSided);
  if (sweep === 'symmetric' && !subject.traits.symmetric) {
    refuse('not-symmetric', 'method.sweep', 'A symmetric sweep needs a symmetric matrix.', 'Sweep forward.');
  }
  if (sweep === 'additive' && (options.sweeps ?? 1) > 1) {
    const message = 'An additive sweep corrects each strip twice, so repeating it gains nothing.';
    refuse('invalid-composition', 'method.sweeps', message, 'Sweep forward, or only once.');
  }
  if (sweep === 'additive' && (options.schedule || krylov === 'none') && settings.damping === undefined) {
    const message = 'An additive sweep corrects each strip twice, so the plain iteration does not converge.';
    refuse('needs-damping', 'method.sweep', message, 'Sweep forward, use a Krylov method, or set damping to 0.5.');
  }
  const stray = (['thinning', 'every'] as const).find((key) => options[key] !== undefined);
  if (stray && nameOf(settings.coarse ?? 'auto') !== 'auto') {
    const message = 'This shapes the coarse-fine space, which `coarse` replaces.';
    refuse('coarse-mismatch', `method.${stray}`, message, 'Leave coarse at auto.');
  }
}

/** Builds the preconditioner, and notes in `choices` what the settings left open. */
function correction(
  parts: Strips,
  options: Options,
  request: MethodRequest,
  choices: Choice[],
  solver?: LocalSolver,
): Correction {
  const { subject, settings, registry } = request;
  const setting = settings.coarse ?? 'auto';
  const space = coarseSpaceFor(registry, setting, subject);
  let coarse = space && coarseLevel(parts, space);
  if (nameOf(setting) === 'auto' && parts.count > 1) {
    coarse = coarseFine(parts, options);
    choices.push({ what: 'coarse', value: 'coarse-fine', why: `${coarse.coarseSize} unknowns on the interfaces` });
  }

  const sweep = sweepOf(options, request);
  const once =
    sweep === 'additive'
      ? additiveSchwarz(parts, { solver })
      : multiplicativeSchwarz(parts, { solver, order: 'odd-even' });
  const repeated = sequence(...Array.from({ length: options.sweeps ?? 1 }, () => once));
  const local = sweep === 'symmetric' ? symmetrized(repeated) : repeated;
  if (!coarse) return local;
  const usual = ({ forward: 'deflated', symmetric: 'balanced', additive: 'additive' } as const)[sweep];
  const composition = settings.correction ?? usual;
  return twoLevel({ local: composition === 'cycle' ? repeated : local, coarse, composition });
}

function innerSolver({ traits }: Subject, absoluteTolerance: () => number, given?: LocalSolver): LocalSolver {
  const preconditioner = given ?? (traits.definite ? incompleteCholesky({ level: 1 }) : incompleteLu({ level: 1 }));
  return innerKrylov({ method: traits.definite && !given ? 'cg' : undefined, preconditioner, absoluteTolerance });
}

function solverOn(parts: Strips, options: Options, request: MethodRequest, choices: Choice[]): PreparedSolver['solve'] {
  const { subject, settings, registry } = request;
  const { schedule } = options;
  const local = settings.local === undefined ? undefined : localSolverFor(registry, settings.local);
  if (!schedule) {
    const preconditioner = correction(parts, options, request, choices, local);
    return (iteration) => iterate(parts, preconditioner, iteration);
  }
  const stages = { subdomains: parts.count, first: schedule === true ? undefined : schedule.first };
  const inexact = (stage: IterationStage): LocalSolver => innerSolver(subject, twoStageTolerance(stage, stages), local);
  return scheduledIteration(parts, (stage) => [correction(parts, options, request, choices, inexact(stage))]);
}

const strips = defineMethod({
  name: 'strips',
  contract: 1,
  description: 'Odd/even Schwarz on a chain of strips, with a coarse level that is fine along them. For layered media.',
  options: stripOptions,
  create: (options) =>
    needingWholeSystem({
      uses: ['subdomains', 'local', 'coarse', 'correction', ...ITERATION_KEYS],
      check: (request) => check(options, request),
      prepare(request, communicator) {
        const chain = chainOptions(options, request);
        const parts = decomposeStrips(request.subject.source, { ...chain, communicator });
        const choices: Choice[] = [];
        const asked = (options.strips ?? request.settings.subdomains) !== undefined;
        if (!chain.layers && !(asked && parts.strips === chain.strips)) {
          const why = asked ? `${chain.strips} would be too thin` : 'the default for a system of this size';
          choices.push({ what: 'strips', value: parts.strips, why });
        }
        try {
          const { count: subdomains, partOf, assemblySeconds } = parts;
          const solve = mindingRowScales(parts, solverOn(parts, options, request, choices));
          return { subdomains, partOf, assemblySeconds, choices, solve, dispose: () => parts.dispose() };
        } catch (error) {
          parts.dispose();
          throw error;
        }
      },
    }),
});

export const stripsPlugins: readonly Plugin[] = [strips];
