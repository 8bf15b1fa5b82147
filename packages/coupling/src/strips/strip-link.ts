import { InputError, type Choice } from '@schwarzkit/core';
import { fromTriplets, scale } from '@schwarzkit/linalg';
import { measure as measureOf } from '@schwarzkit/mesh';
import { both } from '../contact/tuning.js';
import type { Channel, ChannelSource, Link } from '../engine/link.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import type { TimeGrid } from '../participants/participant.js';
import type { Seam } from './seam.js';
import { stripAround, type StripOptions } from './strip.js';
import type { Strips } from './strips.js';

/** The jump is the second side less the first. */
const SIGNS = [-1, 1];

function requireEulerStep(participant: ModelParticipant, grid: TimeGrid | undefined): void {
  const { integrator } = participant.equations();
  const [fault, hint] =
    !grid || !integrator
      ? ['is steady, or starts from a steady state', 'Give it time and initial values, or use a contact.']
      : integrator.order > 1 || integrator.explicit || integrator.samples[0].at < 1
        ? [`has the integrator "${integrator.name}"`, 'Use backward-euler.']
        : grid.steps.length > 2
          ? ['takes several steps in a window', 'Give all domains one step, and no window.']
          : [];
  if (!fault) return;
  const message = `"explicit-implicit" exchanges data after each backward Euler step, and "${participant.name}" ${fault}.`;
  throw new InputError('joint-mismatch', { message, hint });
}

/**
 * Loads the domains with −C(U, v) of the level before. The two sides get ±(Q q + σ [U]) on the interface, so what
 * leaves one enters the other. Each domain that the strip reaches gets −⟨Q q(v), [U]⟩, which is zero for a constant v.
 */
export function stripLink(name: string, seam: Seam, strips: Strips, options: StripOptions, choices: Choice[]): Link {
  const { sides, weights } = seam;
  const strip = stripAround(seam, strips.members, strips.rays, options);
  const traces = both((s) => sides[s].model.sample(seam.inCells[s]));
  const jumps = new Map(sides.map((side, s) => [side, scale(traces[s], { rows: weights.map(() => SIGNS[s]) })]));
  const fixed = options.bound !== undefined;
  strips.forms.push({ ...strip, weights, jumps, fixed });
  const raise = (): number => (fixed ? 1 : strips.stability.raise);

  const inStrip = `${name}#strip`;
  const source = (from: ModelParticipant, port: string, factor: (q: number) => number): ChannelSource => ({
    from: from.name,
    port,
    map: ({ trace }) => trace.map((value, q) => weights[q] * factor(q) * value),
  });
  const jump = (factor: (q: number) => number): ChannelSource[] =>
    sides.map((side, s) => source(side, name, (q) => SIGNS[s] * factor(q)));
  function loading(to: ModelParticipant, port: string, sources: ChannelSource[]): Channel {
    to.close(port, { matrix: fromTriplets([], { rows: weights.length, columns: weights.length }) });
    return { to: to.name, port, sources, lagged: true };
  }
  sides.forEach((side, s) => side.open(name, traces[s]));
  for (const [participant, share] of strip.shares) participant.open(inStrip, share);
  const reached = [...strip.shares.keys()];

  return {
    name,
    channels: [
      ...sides.map((side, s) =>
        loading(side, name, [
          ...jump((q) => -SIGNS[s] * raise() * strip.penalties[q]),
          ...reached.map((one) => source(one, inStrip, () => -SIGNS[s])),
        ]),
      ),
      ...reached.map((one) =>
        loading(
          one,
          inStrip,
          jump(() => -1),
        ),
      ),
    ],
    prepare: (gridOf) => sides.forEach((side) => requireEulerStep(side, gridOf(side.name))),
    stepLimit: () => ({
      step: strips.stability.step,
      why: 'the flux between subdomains is explicit, and the limit grows as the square of halfWidth',
    }),
    report(meanAt) {
      const fluxes = sides.map((side) => meanAt(side.name, name).flux ?? new Float64Array(0));
      const totals = fluxes.map((flux) => flux.reduce((a, b) => a + b, 0));
      const crossing = fluxes[0].reduce((sum, value) => sum + Math.abs(value), 0);
      const covered = seam.surfaces.map(({ mesh }) => (mesh.dimension ? seam.measure / measureOf(mesh) : 1));
      const clipped = `the strip meets a wall along ${Math.ceil(100 * strip.clipped)}% of the interface`;
      return {
        flows: Object.fromEntries(sides.map((side, s) => [side.name, [totals[s]]])),
        balance: Math.abs(totals[0] + totals[1]) / (crossing || 1),
        measure: seam.measure,
        coverage: Object.fromEntries(sides.map((side, s) => [side.name, Math.min(1, covered[s])])),
        choices: [
          ...choices,
          ...(strip.clipped > 0 ? [{ what: 'average', value: 'one-sided at walls', why: clipped }] : []),
          ...(raise() > 1 ? [{ what: 'penalty', value: `${raise()} times`, why: 'less leaves no step stable' }] : []),
        ],
      };
    },
  };
}
