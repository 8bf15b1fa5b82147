import { InputError, type Choice, type Plugin } from '@schwarzkit/core';
import {
  bddc,
  checkSubstructuring,
  fastestStep,
  substructure,
  traceAveraging,
  type Correction,
  type ScalingName,
  type Substructuring,
} from '@schwarzkit/schwarz';
import * as z from 'zod';
import { defineMethod, type SolvingMethod } from '../method.js';
import { checkCut, cut } from './cutting.js';
import { ITERATION_KEYS, preconditioned } from './iterative.js';

const scalingOption = z
  .enum(['multiplicity', 'stiffness', 'deluxe'])
  .optional()
  .describe('How values on the interface are averaged. Default: stiffness.');

const DEFAULT_SCALING = {
  what: 'method.scaling',
  value: 'stiffness',
  why: 'it follows jumps of the coefficient',
} as const;

function substructuring(
  scaling: ScalingName | undefined,
  build: (structure: Substructuring, scaling: ScalingName) => Correction,
): SolvingMethod {
  return {
    uses: ['subdomains', 'partition', 'overlap', ...ITERATION_KEYS],
    pieces: true,
    check(request) {
      checkSubstructuring(request.subject.problem);
      checkCut(request);
      if (!request.settings.overlap) return;
      const message = 'Substructuring needs subdomains that do not overlap.';
      throw new InputError('invalid-option', { key: 'overlap', message, hint: 'Leave it out.' });
    },
    prepare(request, communicator) {
      const { parts, choices } = cut(request, communicator, 0);
      if (!scaling) choices.push(DEFAULT_SCALING);
      let { damping } = request.settings;
      const solver = preconditioned(parts, parts.count, choices, () => {
        const preconditioner = build(substructure(parts), scaling ?? DEFAULT_SCALING.value);
        // No eigenvalue is below one, so a full step of the plain iteration would diverge on most problems.
        if (request.settings.krylov === 'none' && damping === undefined) {
          damping = fastestStep(preconditioner);
          choices.push(dampingChoice(damping));
        }
        return preconditioner;
      });
      return { ...solver, solve: (options) => solver.solve({ ...options, damping: options.damping ?? damping }) };
    },
  };
}

function dampingChoice(value: number): Choice {
  return { what: 'damping', value, why: `the eigenvalues lie between 1 and ${(2 / value - 1).toPrecision(3)}` };
}

export const substructuringPlugins: readonly Plugin[] = [
  defineMethod({
    name: 'bddc',
    contract: 1,
    description: 'Balancing domain decomposition by constraints, for symmetric definite problems on a mesh.',
    options: z.strictObject({
      constraints: z
        .array(z.enum(['vertex', 'edge', 'face']))
        .optional()
        .describe('Where averages are continuous. Default: all three. More are added where a subdomain would float.'),
      scaling: scalingOption,
    }),
    create: ({ constraints, scaling }) =>
      substructuring(scaling, (structure, chosen) => bddc(structure, { constraints, scaling: chosen })),
  }),
  defineMethod({
    name: 'trace-averaging',
    contract: 1,
    description: 'Neumann-Neumann without a coarse level, for a few subdomains or a strong reaction.',
    options: z.strictObject({ scaling: scalingOption }),
    create: ({ scaling }) =>
      substructuring(scaling, (structure, chosen) => traceAveraging(structure, { scaling: chosen })),
  }),
];
