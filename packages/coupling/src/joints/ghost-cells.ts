import { InputError, type Facets, type Mesh } from '@schwarzkit/core';
import { volumeGeometry } from '@schwarzkit/discretization';
import { commonRefinement, surfaceOf } from '@schwarzkit/mesh';
import * as z from 'zod';
import { ConservationParticipant } from '../conservation/conservation-participant.js';
import { ghostLink, type GhostEnd } from '../conservation/ghost-link.js';
import { both, type Pair } from '../contact/tuning.js';
import { defineJoint } from '../domains/joint.js';
import { touchingFacets } from '../domains/touching.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import { requireContinuity } from './requirements.js';

/** A piece that is this close to a whole facet is that facet. */
const WHOLE = 1e-9;

/** The pieces that a facet of each mesh shares: their sides, and their measures. */
function piecesOf(
  meshes: Pair<Mesh>,
  facets: Pair<Facets>,
  gap?: number,
): { sides: Pair<Int32Array>; areas: Float64Array } {
  const contact = commonRefinement(...both((s) => surfaceOf(meshes[s], facets[s])), { gap });
  const geometries = both((s) => volumeGeometry(meshes[s]));
  const pieces = new Map<string, { sides: Pair<number>; area: number }>();
  contact.weights.forEach((weight, q) => {
    const sides = both((s) => {
      const facet = contact.sides[s].cells[q];
      return geometries[s].sideStart[facets[s].cells[facet]] + facets[s].sides[facet];
    });
    pieces.set(sides.join(), { sides, area: weight + (pieces.get(sides.join())?.area ?? 0) });
  });
  const { areas, faceOf } = geometries[0];
  return {
    sides: both((s) => Int32Array.from(pieces.values(), ({ sides }) => sides[s])),
    areas: Float64Array.from(pieces.values(), ({ sides: [side], area }) =>
      Math.abs(area / areas[faceOf[side]] - 1) < WHOLE ? areas[faceOf[side]] : area,
    ),
  };
}

function conservationLaws(participants: Pair<ModelParticipant>): Pair<ConservationParticipant> {
  const [a, b] = participants;
  if (!(a instanceof ConservationParticipant && b instanceof ConservationParticipant)) {
    throw new InputError('joint-mismatch', {
      message: `Ghost cells join two conservation laws, neither cut into subdomains, and "${a.name}" and "${b.name}" are not.`,
      hint: 'Give both the physics conservation-law, and no solver.',
    });
  }
  if (JSON.stringify(a.scheme.settings) === JSON.stringify(b.scheme.settings)) return [a, b];
  throw new InputError('joint-mismatch', {
    message: `The discretizations of "${a.name}" and "${b.name}" differ, so they would not agree on the flux between them.`,
    hint: 'Give both the same options.',
  });
}

/** Two conservation laws that touch. The limit is the scheme on both meshes together, with a face for each shared piece. */
export const ghostCellsJoint = defineJoint({
  name: 'ghost-cells',
  contract: 1,
  description: 'Conservation laws that touch, alike or not, by nonlinear Robin conditions on ghost cells.',
  options: z.strictObject({
    weights: z
      .enum(['asymptotic-preserving', 'centred'])
      .default('asymptotic-preserving')
      .describe('How a cell and its ghost make the trace. With the default, the sweeps end where nothing diffuses.'),
  }),
  create({ weights }, meshes, settings) {
    const { name, gap } = settings;
    const facets = touchingFacets(meshes, settings);
    let ends: Pair<GhostEnd>;
    return {
      facets,
      terms(models) {
        requireContinuity('ghost-cells', settings.law, models);
        return [undefined, undefined];
      },
      open(given) {
        const participants = conservationLaws(given);
        const { sides, areas } = piecesOf(meshes, facets, gap);
        ends = both((s) => {
          const [participant, other] = [participants[s], participants[1 - s]];
          const seam = { sides: sides[s], otherSides: sides[1 - s], areas };
          const ghosts = participant.scheme.join(other.scheme, seam, weights);
          const { cellOf } = volumeGeometry(meshes[1 - s]);
          participant.openSeam(
            name,
            ghosts,
            Float64Array.from(seam.otherSides, (side) => other.first.state[cellOf[side]]),
          );
          return { participant, ghosts, facets: facets[s] };
        });
      },
      link: () => ghostLink(ends, settings),
    };
  },
});
