import { InputError, type Choice, type Plugin, type Transmission } from '@schwarzkit/core';
import {
  acceptTransmission,
  augmentedSchwarz,
  iterateAugmented,
  robinRobin,
  type AugmentedOptions,
  type AugmentedSystem,
  type DecomposedSystem,
} from '@schwarzkit/schwarz';
import * as z from 'zod';
import { defineMethod, type MethodRequest, type SolvingMethod } from '../method.js';
import { localSolverFor, strategyFor, transmissionFor } from '../resolve.js';
import { checkCut, cut } from './cutting.js';
import { checkKrylov, ITERATION_KEYS } from './iterative.js';
import { mindingRowScales } from './row-scales.js';

type Build = (parts: DecomposedSystem, options: AugmentedOptions & { transmission: Transmission }) => AugmentedSystem;

const options = z.strictObject({
  crossPoints: z
    .number()
    .nonnegative()
    .default(0.75)
    .describe(
      "Where three or more subdomains meet, each one's diagonal is raised to this share of the whole matrix's.",
    ),
});

const transmissionOf = ({ settings, registry }: MethodRequest): Transmission =>
  transmissionFor(registry, settings.transmission ?? 'robin');

/** The rows of a bare matrix are shared only where subdomains overlap. */
const overlapOf = ({ settings, subject }: MethodRequest): number => settings.overlap ?? (subject.problem ? 0 : 1);

function onCopies(build: Build, crossPoints: number, checkShape: (request: MethodRequest) => void): SolvingMethod {
  return {
    uses: ['subdomains', 'partition', 'overlap', 'transmission', 'strategy', 'local', ...ITERATION_KEYS],
    pieces: true,
    check(request) {
      const { problem, complex } = request.subject;
      checkShape(request);
      checkCut(request);
      checkKrylov(request, 'the augmented system is not symmetric');
      const blocks = overlapOf(request) > 0;
      acceptTransmission(transmissionOf(request), { mesh: problem !== undefined, complex, blocks });
    },
    prepare(request, communicator) {
      const { settings, registry, subject } = request;
      const { parts, choices } = cut(request, communicator, overlapOf(request));
      const why = subject.problem ? 'the copies of the interface couple the subdomains' : 'a bare matrix needs some';
      const overlap: Choice[] = settings.overlap === undefined ? [{ what: 'overlap', value: parts.overlap, why }] : [];
      try {
        const augmented = build(parts, {
          transmission: transmissionOf(request),
          strategy: settings.strategy === undefined ? undefined : strategyFor(registry, settings.strategy),
          solver: settings.local === undefined ? undefined : localSolverFor(registry, settings.local),
          crossPoints,
        });
        return {
          subdomains: parts.count,
          partOf: parts.partOf,
          assemblySeconds: parts.assemblySeconds,
          choices: [...choices, ...overlap],
          solve: mindingRowScales(parts, (iteration) => iterateAugmented(augmented, iteration)),
          dispose: () => parts.dispose(),
        };
      } catch (error) {
        parts.dispose();
        throw error;
      }
    },
  };
}

function checkShared(request: MethodRequest): void {
  if (request.subject.problem || overlapOf(request) > 0) return;
  const message = 'Without overlap, the subdomains of a bare matrix share no unknowns to couple.';
  throw new InputError('needs-overlap', { key: 'overlap', message, hint: 'Set overlap to 1 or more.' });
}

function checkTouching(request: MethodRequest): void {
  if (!request.subject.problem) {
    const message = "Robin-Robin needs the matrix of each subdomain's own cells, which a bare matrix does not give.";
    throw new InputError('needs-mesh', { key: 'method', message, hint: 'Use oras.' });
  }
  if (overlapOf(request) === 0) return;
  const message = 'Robin-Robin is for subdomains without overlap.';
  throw new InputError('has-overlap', { key: 'overlap', message, hint: 'Leave overlap out, or use oras.' });
}

export const augmentedPlugins: readonly Plugin[] = [
  defineMethod({
    name: 'oas',
    contract: 1,
    description: 'Optimized additive Schwarz on the augmented system, where each subdomain copies what it shares.',
    options,
    create: ({ crossPoints }) => onCopies(augmentedSchwarz, crossPoints, checkShared),
  }),
  defineMethod({
    name: 'robin-robin',
    contract: 1,
    description: 'Robin-Robin on subdomains without overlap, with weights that keep it convergent at cross points.',
    options,
    create: ({ crossPoints }) => onCopies(robinRobin, crossPoints, checkTouching),
  }),
];
