import { InputError, type Coarsening } from '@schwarzkit/core';
import { wholeCellCount } from '@schwarzkit/mesh';
import * as z from 'zod';
import { defineCoarseSpace, type CoarseSpace } from '../coarse/coarse-space.js';
import { wholeSize } from '../decomposition/pieces.js';
import { checkNested, coarsenings, nestedBasis, type CoarseOperator } from './nested-basis.js';

export interface NestedSpaceOptions {
  /** How many times to halve the degree or undo a refinement. Default: until a subdomain has few coarse unknowns. */
  readonly levels?: number;
  /** Default: `galerkin`. */
  readonly operator?: CoarseOperator;
}

/** With fewer coarse unknowns to a subdomain than this, the coarse cells are about as wide as the subdomains. */
const FEWEST_EACH = 4;

/** The classical coarse space of two-level Schwarz: the finite elements of a coarser mesh, or of a lower degree. */
export function nestedSpace({ levels, operator }: NestedSpaceOptions = {}): CoarseSpace {
  return {
    basis(parts) {
      checkNested(parts.discretized?.problem, 'coarse');
      const fewest = levels === undefined ? FEWEST_EACH * parts.count : 0;
      const { communicator } = parts.matrix.context;
      const steps: Coarsening[] = [];
      for (const step of coarsenings(parts)) {
        if (steps.length > 0 && wholeSize(step.problem, communicator) < fewest) break;
        if (steps.push(step) === levels) break;
      }
      if (steps.length === 0 || steps.length !== (levels ?? steps.length)) {
        throw new InputError('not-nested', {
          key: levels === undefined ? 'coarse' : 'coarse.levels',
          message: `Cannot coarsen ${levels ?? 1} times: ${steps.length} coarser levels have unknowns.`,
          hint: 'Ask for fewer levels, or refine a mesh that has free nodes of its own.',
        });
      }
      const basis = nestedBasis(parts, steps, operator);
      if (levels !== undefined) return basis;
      const { mesh, degree } = steps[steps.length - 1].problem;
      const size = basis.distribution.total;
      const why = `degree ${degree} on ${wholeCellCount(mesh)} cells gives ${size} coarse unknowns to ${parts.count} subdomains`;
      return { ...basis, choices: [{ what: 'coarse.levels', value: steps.length, why }] };
    },
  };
}

/** `nestedSpace`, for a registry. */
export const nestedSpacePlugin = defineCoarseSpace({
  name: 'nested',
  contract: 1,
  description: 'The finite elements of the mesh before refinement, or of a lower degree.',
  needs: ['nested'],
  options: z.strictObject({
    levels: z.int().positive().optional().describe('How many times to halve the degree or undo a refinement.'),
    operator: z.enum(['galerkin', 'rediscretized']).optional().describe('The coarse matrix. Default: galerkin.'),
  }),
  create: nestedSpace,
});
