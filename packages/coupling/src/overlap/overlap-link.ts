import type { Choice, Facets, ParameterStrategy, Transmission } from '@schwarzkit/core';
import { measure } from '@schwarzkit/mesh';
import { choicesOf } from '../contact/report.js';
import { both, tune, type Pair, type Tuning } from '../contact/tuning.js';
import type { Link, LinkReport } from '../engine/link.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import type { TimeGrid } from '../participants/participant.js';
import { gaussPoints } from '../participants/ports.js';
import { respondingRims } from '../responses/overlapping.js';
import { responding } from '../responses/responses.js';
import { refuse } from './checks.js';
import { crossingChannels } from './crossing.js';
import { FormRim } from './form-rim.js';
import { sharedVolume } from './geometry.js';
import type { Rim } from './rim.js';

/** Values both ways. */
export const CLASSICAL: Transmission = {
  name: 'dirichlet',
  needs: [],
  free: () => ({}),
  condition: () => ({ dirichlet: true }),
};

export interface OverlapLinkOptions {
  readonly name: string;
  readonly transmission: Transmission;
  readonly strategy?: ParameterStrategy;
  /** Each model's facets on other interfaces. */
  readonly others: Pair<Facets>;
}

/** Gives the volume that two models share and its share of each, found when first asked for. */
export function extentOf(
  participants: Pair<ModelParticipant>,
): () => Pick<LinkReport, 'measure' | 'coverage' | 'sharesVolume'> {
  let volume: number | undefined;
  return () => {
    const shared = (volume ??= sharedVolume(both((s) => participants[s].model.mesh)));
    const shares = participants.map(({ name, model }) => [name, Math.min(1, shared / measure(model.mesh))] as const);
    return { measure: shared, coverage: Object.fromEntries(shares), sharesVolume: true };
  };
}

function checkNeeds(rims: Pair<Rim>, { name, needs }: Transmission): void {
  const lacking =
    (needs.includes('blocks') && 'blocks of one matrix') ||
    (needs.includes('complex') && !rims[0].participant.complex && 'complex fields');
  if (!lacking) return;
  const names = rims.map(({ participant }) => `"${participant.name}"`).join(' and ');
  refuse('transmission', `"${name}" needs ${lacking}, which ${names} do not have.`, 'Use dirichlet or robin.');
}

/** Schwarz's method on two meshes: each rim takes values, or a form's datum, from the other domain's interior. */
export function overlapLink(rims: Pair<Rim>, options: OverlapLinkOptions): Link {
  const { name, strategy, others } = options;
  const rule = responding(options);
  const transmission = rule ? CLASSICAL : options.transmission;
  const answering =
    rule && rims.every((rim) => rim.rows().length > 0) ? respondingRims(rims, name, rule, others) : undefined;
  checkNeeds(rims, transmission);
  const width = rims.reduce((sum, rim) => sum + rim.median(rim.donor.toRim) / 2, 0);
  const area = rims.reduce((sum, { port }) => sum + gaussPoints(port.space).weights.reduce((a, b) => a + b) / 2, 0);
  const tuned = (by: ParameterStrategy | undefined, gridOf: (name: string) => TimeGrid | undefined): Tuning => {
    const given = both((s) => {
      const { participant, port } = rims[s];
      return { participant, port, grid: gridOf(participant.name), relation: [1, 0, 0, -1] as const };
    });
    return tune(transmission, by, given, area, width);
  };
  let tuning = tuned(
    () => ({}),
    () => undefined,
  );
  const classical = tuning.conditions.every((condition) => 'dirichlet' in condition);
  if (!classical && rims.some(({ port }) => port.space.degree === 0 && port.space.surface.mesh.dimension > 0)) {
    refuse('transmission', `Across an overlap, "${transmission.name}" needs finite elements.`, 'Use dirichlet.');
  }
  const forms = classical ? undefined : both((s) => new FormRim(rims[s], name, others[s]));
  const extent = extentOf(both((s) => rims[s].participant));

  return {
    name,
    channels: [
      ...(answering?.channels ?? rims.flatMap((rim, s) => forms?.[s].channels ?? rim.takeValues(name, rim.rows()))),
      ...crossingChannels(rims, `${name}##crossing`),
    ],
    prepare(gridOf) {
      tuning = tuned(strategy, gridOf);
      forms?.forEach((form, s) => form.close(tuning.conditions[s]));
    },
    refresh: answering?.refresh,
    save: answering?.save,
    restore: answering?.restore,
    report(meanAt) {
      const narrow = rims.flatMap(({ participant }, s): Choice[] => {
        const why = 'the other domain covers no whole layer of its cells';
        return forms?.[s].takesForm === false ? [{ what: 'transmission.dirichlet', value: participant.name, why }] : [];
      });
      return {
        flows: Object.fromEntries(rims.map((rim) => [rim.participant.name, rim.inflow(meanAt)])),
        diffusive: true,
        ...extent(),
        overlap: width,
        matching: rims.every(({ donor }) => donor.atNodes),
        predictedContraction: narrow.length > 0 || answering ? undefined : tuning.predictedContraction,
        choices: answering?.responses.choices ?? [...choicesOf(tuning, transmission.name), ...narrow],
      };
    },
    dispose: () => forms?.forEach((form) => form.dispose()),
  };
}

/** A domain that lies wholly inside another takes values from it, and has no way to answer. */
export function zoomLink(rim: Rim, name: string): Link {
  const [inner, outer] = [rim.participant, rim.donor.participant];
  const extent = extentOf([inner, outer]);
  const why = `it lies wholly inside ${outer.name}, which gets nothing back unless a hole is cut in it`;
  return {
    name,
    channels: rim.takeValues(name, rim.rows()),
    report: (meanAt) => ({
      flows: { [inner.name]: rim.inflow(meanAt) },
      diffusive: true,
      ...extent(),
      matching: rim.donor.atNodes,
      choices: [{ what: 'transmission.dirichlet', value: inner.name, why }],
    }),
  };
}
