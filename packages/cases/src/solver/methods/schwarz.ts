import { InputError, type Choice, type LocalSolver, type Transmission } from '@schwarzkit/core';
import { directSolver } from '@schwarzkit/linalg';
import {
  acceptTransmission,
  additiveSchwarz,
  multiplicativeSchwarz,
  restrictedSchwarz,
  symmetrized,
  twoLevel,
  type Correction,
  type Decomposition,
  type LocalOptions,
} from '@schwarzkit/schwarz';
import * as z from 'zod';
import { defineMethod, type MethodRequest, type SolvingMethod } from '../method.js';
import { localSolverFor, strategyFor, transmissionFor } from '../resolve.js';
import type { PluginSetting } from '../settings.js';
import { checkLevels, coarseLevels } from './coarse-levels.js';
import { checkCut, cut } from './cutting.js';
import { checkKrylov, ITERATION_KEYS, preconditioned } from './iterative.js';

/** What sets one overlapping method apart from the others. */
interface Variant {
  readonly build: (parts: Decomposition, options: LocalOptions) => Correction;
  /** The condition to use where the settings name none. Default: Dirichlet. */
  readonly transmission?: PluginSetting;
  /** Why it can never be symmetric, if so. */
  readonly asymmetry?: string;
  /** Whether the sweep is followed by its adjoint. */
  readonly returns?: (request: MethodRequest) => boolean;
}

/** From this many unknowns the factors no longer fit in the cache, so their bytes set the time. */
const LARGE = 100_000;

function localSolverOf({ subject, settings, registry }: MethodRequest, choices: Choice[]): LocalSolver | undefined {
  if (settings.local !== undefined) return localSolverFor(registry, settings.local);
  if (subject.size < LARGE || subject.complex) return undefined;
  const why = 'rounded factors precondition as well, in half the memory; it is used where the subdomains allow';
  choices.push({ what: 'local.precision', value: 'single', why });
  return directSolver({ precision: 'single' });
}

function overlapping(variant: Variant): SolvingMethod {
  function transmissionOf({ settings, registry }: MethodRequest): Transmission | undefined {
    const setting = settings.transmission ?? variant.transmission;
    return setting === undefined ? undefined : transmissionFor(registry, setting);
  }

  return {
    uses: [
      'subdomains',
      'partition',
      'overlap',
      'transmission',
      'strategy',
      'local',
      'coarse',
      'levels',
      'correction',
      ...ITERATION_KEYS,
    ],
    pieces: true,
    check(request) {
      const { subject, settings } = request;
      checkCut(request);
      checkLevels(request);
      checkKrylov(
        request,
        variant.asymmetry ?? (settings.correction === 'deflated' ? 'deflation is one-sided' : undefined),
      );
      const transmission = transmissionOf(request);
      if (!transmission) return;
      acceptTransmission(transmission, { mesh: subject.problem !== undefined, complex: subject.complex, blocks: true });
      if (settings.overlap === 0 && (variant.asymmetry || transmission.blockRule)) {
        const who = variant.asymmetry ? 'ORAS' : `The condition "${transmission.name}"`;
        const hint = 'Set overlap to 1 or more.';
        throw new InputError('needs-overlap', {
          key: 'overlap',
          message: `${who} needs subdomains that overlap.`,
          hint,
        });
      }
    },
    prepare(request, communicator) {
      const { subject, settings, registry } = request;
      const transmission = transmissionOf(request);
      const widened = settings.overlap === undefined && transmission !== undefined && !subject.problem;
      const { parts, choices } = cut(request, communicator, widened ? 2 : settings.overlap);
      if (widened) {
        choices.push({
          what: 'overlap',
          value: 2,
          why: 'the condition takes the outer layer, and one more blends values',
        });
      }
      return preconditioned(parts, parts.count, choices, () => {
        const coarse = coarseLevels(request, parts, choices);
        const solver = localSolverOf(request, choices);
        const strategy = settings.strategy === undefined ? undefined : strategyFor(registry, settings.strategy);
        const sweep = variant.build(parts, { transmission, strategy, solver, coarse });
        const returns = variant.returns?.(request) ?? false;
        const composition = settings.correction ?? (returns ? 'cycle' : undefined);
        const local = returns && !(coarse && composition === 'cycle') ? symmetrized(sweep) : sweep;
        return coarse ? twoLevel({ local, coarse, composition }) : local;
      });
    },
  };
}

const restrictedOptions = z.strictObject({
  weights: z
    .enum(['owner', 'smooth'])
    .optional()
    .describe('How values in the overlap merge. Default: owner under a Dirichlet condition, else smooth.'),
});

function restricted({ weights }: z.output<typeof restrictedOptions>, transmission?: PluginSetting): SolvingMethod {
  return overlapping({
    build: (parts, options) => restrictedSchwarz(parts, { ...options, weights }),
    transmission,
    asymmetry: 'a restricted method weights only one side of each local solve',
  });
}

const sweepOptions = z.strictObject({
  order: z.enum(['colours', 'natural']).default('colours').describe('Uncoupled subdomains at once, or one by one.'),
  sweep: z.enum(['forward', 'symmetric']).optional().describe('Default: symmetric under CG, else forward.'),
  weights: z
    .enum(['owner', 'smooth'])
    .optional()
    .describe('Restricts each update, as in RAS. Default: no restriction.'),
});

function multiplicative(
  { order, sweep, weights }: z.output<typeof sweepOptions>,
  transmission?: PluginSetting,
): SolvingMethod {
  const returns = ({ settings }: MethodRequest): boolean => (sweep ?? settings.krylov) === (sweep ? 'symmetric' : 'cg');
  const method = overlapping({
    build: (parts, options) => multiplicativeSchwarz(parts, { ...options, order, weights }),
    transmission,
    returns,
  });
  return {
    ...method,
    check(request) {
      method.check?.(request);
      checkKrylov(request, returns(request) ? undefined : 'a forward sweep is not symmetric');
      if (request.settings.transmission ?? transmission)
        checkKrylov(request, 'a sweep under a transmission condition may overshoot, and is then not definite');
      if (sweep !== 'symmetric' || request.subject.traits.symmetric) return;
      const message = 'A symmetric sweep needs a symmetric matrix.';
      throw new InputError('not-symmetric', { key: 'method.sweep', message, hint: 'Sweep forward.' });
    },
  };
}

export const schwarzMethods = [
  defineMethod({
    name: 'as',
    contract: 1,
    description: 'Additive Schwarz. Symmetric, so it runs under CG.',
    options: z.strictObject({}),
    create: () => overlapping({ build: additiveSchwarz }),
  }),
  defineMethod({
    name: 'ras',
    contract: 1,
    description: 'Restricted additive Schwarz.',
    options: restrictedOptions,
    create: (options) => restricted(options),
  }),
  defineMethod({
    name: 'oras',
    contract: 1,
    description: 'Optimized restricted additive Schwarz: RAS with a Robin condition, or the one given.',
    options: restrictedOptions,
    create: (options) => restricted(options, 'robin'),
  }),
  defineMethod({
    name: 'ms',
    contract: 1,
    description: 'Multiplicative Schwarz.',
    options: sweepOptions,
    create: (options) => multiplicative(options),
  }),
  defineMethod({
    name: 'oms',
    contract: 1,
    description: 'Optimized multiplicative Schwarz: MS with a Robin condition, or the one given.',
    options: sweepOptions,
    create: (options) => multiplicative(options, 'robin'),
  }),
];
