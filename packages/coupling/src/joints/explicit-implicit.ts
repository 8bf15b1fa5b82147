import { InputError, type Choice, type LawContext } from '@schwarzkit/core';
import * as z from 'zod';
import type { Pair } from '../contact/tuning.js';
import { defineJoint } from '../domains/joint.js';
import { touchingFacets } from '../domains/touching.js';
import { refuse } from '../overlap/checks.js';
import { fillOneSpace } from '../overlap/geometry.js';
import { AVERAGES, type Average } from '../strips/averages.js';
import { lengthOf, Seam } from '../strips/seam.js';
import { stripLink } from '../strips/strip-link.js';
import type { Member } from '../strips/strip.js';
import { requireContinuity, requireNoTransmission } from './requirements.js';

const NAME = 'explicit-implicit';
/** A strip that is chosen takes at most this share of a domain's depth, so that it hardly meets the one opposite. */
const DEEPEST = 0.6;

function requireDiffusion({ participant: { name, model: discrete }, model }: Member, branch: boolean): void {
  const fault =
    discrete.complex || model.rank !== 'scalar' || discrete.traceDegree === 0
      ? 'is not a real scalar field on finite elements'
      : model.traits.symmetric === false
        ? 'has advection'
        : branch && 'is a branch with a cross-section';
  if (!fault) return;
  const message = `"${NAME}" joins domains of diffusion and reaction, and "${name}" ${fault}.`;
  throw new InputError('joint-mismatch', { message, hint: 'Use a contact, or in one domain the method waveform.' });
}

/** The H at which (H/L)^order equals the elements' own error, (h/L)^(degree + 1), on the less accurate side. */
function balanced({ sides, spacings, depths }: Seam, { order }: Average, L: number): Choice & { value: number } {
  const H = Math.max(...sides.map(({ model }, s) => L * (spacings[s] / L) ** ((model.traceDegree + 1) / order)));
  const most = DEEPEST * Math.min(...depths);
  const why = H <= most ? "the strip's error is then of the elements' order" : 'the domains are too thin for more';
  return { what: 'halfWidth', value: Math.min(H, most), why };
}

/**
 * Two scalar models that take each step independently, with the flux between them averaged over a strip at the level
 * before (Ma and Sun, Int. J. Numer. Meth. Fluids 62, 2010): (M + dt S) U′ = (M − dt C) U + dt F.
 */
export const explicitImplicitJoint = defineJoint({
  name: NAME,
  contract: 1,
  description: 'Diffusion without iteration: one solve per domain and step, with an explicit flux that conserves mass.',
  integrator: 'backward-euler',
  options: z.strictObject({
    average: z
      .enum(['mean', 'extrapolated'])
      .default('mean')
      .describe('How the flux is averaged over the strip: to second or to fourth order in its width.'),
    halfWidth: z
      .number()
      .positive()
      .optional()
      .describe("How far the strip reaches into each domain. Default: as far as keeps the elements' order."),
    bound: z
      .number()
      .positive()
      .optional()
      .describe('The diffusivity that the penalty is in proportion to. Default: the one across the strip.'),
  }),
  create({ average, halfWidth, bound }, meshes, settings) {
    const { name, gap, law } = settings;
    requireNoTransmission(NAME, settings);
    const facets = touchingFacets(meshes, settings);
    if (!fillOneSpace(meshes)) refuse('between', `"${NAME}" does not join shells or wires.`, 'Use a contact.');
    let contexts: Pair<LawContext>;
    return {
      facets,
      terms(models) {
        requireContinuity(NAME, law, (contexts = models));
        return [undefined, undefined];
      },
      open: (participants, { strips, crossSections }) =>
        participants.forEach((participant, s) => {
          const member = { participant, model: contexts[s].model };
          requireDiffusion(member, crossSections.has(participant.name));
          strips.enrol(member);
        }),
      link(participants, { strips }) {
        const seam = new Seam(participants, facets, gap);
        const depth = Math.min(...seam.depths);
        if (halfWidth !== undefined && halfWidth > depth * (1 + 1e-9)) {
          const message = `A strip of half-width ${halfWidth} does not fit in a domain that is ${Number(depth.toPrecision(3))} deep.`;
          refuse('halfWidth', message, 'Give less, or leave it open.');
        }
        const chosen = balanced(seam, AVERAGES[average], lengthOf(strips.members.map((one) => one.participant)));
        const options = { average: AVERAGES[average], halfWidth: halfWidth ?? chosen.value, bound };
        const choices = halfWidth === undefined ? [{ ...chosen, value: Number(chosen.value.toPrecision(6)) }] : [];
        return stripLink(name, seam, strips, options, choices);
      },
    };
  },
});
