import type { LawContext } from '@schwarzkit/core';
import { commonRefinement, surfaceOf } from '@schwarzkit/mesh';
import * as z from 'zod';
import { both, type Pair } from '../contact/tuning.js';
import { defineJoint } from '../domains/joint.js';
import { touchingFacets } from '../domains/touching.js';
import type { Link } from '../engine/link.js';
import { penaltyLink } from '../penalty/penalty-link.js';
import { PenaltySide } from '../penalty/penalty-side.js';
import { requireContinuity, requireNoTransmission } from './requirements.js';

/** Two scalar models on any meshes and degrees, joined by the interface terms of a discontinuous Galerkin method. */
export const interiorPenaltyJoint = defineJoint({
  name: 'interior-penalty',
  contract: 1,
  description: 'Scalar domains with a mesh and a degree each, joined by a penalty and upwinding. Diffusion may vanish.',
  options: z.strictObject({
    penalty: z
      .number()
      .nonnegative()
      .default(1)
      .describe('The weight of the jump, in units of diffusivity × degree / cell diameter. Any value is stable.'),
  }),
  create({ penalty }, meshes, settings) {
    const { name, gap, law } = settings;
    requireNoTransmission('interior-penalty', settings);
    const facets = touchingFacets(meshes, settings);
    let contexts: Pair<LawContext>;
    let link: Link;
    return {
      facets,
      terms(models) {
        requireContinuity('interior-penalty', law, (contexts = models));
        return [undefined, undefined];
      },
      open(participants) {
        const surfaces = both((s) => surfaceOf(meshes[s], facets[s]));
        const degree = 2 * Math.max(...participants.map(({ model }) => model.traceDegree));
        const contact = commonRefinement(...surfaces, { degree, gap });
        const sides = both((s) => new PenaltySide(participants[s], contexts[s].model, surfaces[s], contact.sides[s]));
        for (const { participant, operator } of sides) participant.open(name, operator);
        link = penaltyLink(name, sides, contact.weights, penalty);
      },
      link: () => link,
    };
  },
});
