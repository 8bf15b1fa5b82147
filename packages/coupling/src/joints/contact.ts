import { InputError, optionsFor, within, type Facets, type Law, type Point, type Relation } from '@schwarzkit/core';
import type { TraceSpace } from '@schwarzkit/discretization';
import type { FacetSurface } from '@schwarzkit/mesh';
import * as z from 'zod';
import { contactBetween } from '../contact/contact-link.js';
import { both, type Pair } from '../contact/tuning.js';
import { defineJoint } from '../domains/joint.js';
import { touchingFacets } from '../domains/touching.js';
import { coupledFacets } from '../overlap/checks.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import { openPort } from '../participants/ports.js';
import { ghostCellsJoint } from './ghost-cells.js';
import { responding } from '../responses/responses.js';
import { standIn, touchingResponses } from '../responses/touching.js';

function refuseDependence(on: string): never {
  throw new InputError('law-not-constant', {
    message: `The law depends on ${on}, but the relation between the two sides may vary only in space.`,
    hint: 'Give a value in x, y and z, or model the layer as a thin domain of its own.',
  });
}

/** A relation at each node of a trace on a model's facets. */
function atNodes(relation: (at: Point) => Relation, { surface, nodes, positions }: TraceSpace): Relation[] {
  const { cells, reference } = (surface as FacetSurface).inCells(nodes);
  const normals = (surface as FacetSurface).normalsAt(nodes);
  return Array.from(cells, (cell, f) => {
    const [x, xi, normal] = [positions, reference, normals].map((list) => list.subarray(3 * f, 3 * f + 3));
    const survey = new Set<string>();
    const found = relation({
      ...{ x, cell, reference: xi, h: NaN, normal, survey },
      get t() {
        return refuseDependence('time');
      },
      get state() {
        return refuseDependence('the solution');
      },
    });
    return survey.size > 0 ? refuseDependence([...survey].join(' and ')) : found;
  });
}

/** With no diffusion across it, the field may jump at an interface, and only the side downstream needs a value. */
function requireDiffusion({ name, ports }: ModelParticipant, port: string): void {
  if (ports[port].frozen?.(0).diffusion !== 0) return;
  throw new InputError('joint-mismatch', {
    key: 'type',
    message: `A contact needs diffusion across the interface, and "${name}" has none there.`,
    hint: 'Give the interface type: interior-penalty.',
  });
}

/** Two domains that touch along facets, joined by a law and solved by a transmission condition. */
export const contactJoint = defineJoint({
  name: 'contact',
  contract: 1,
  description: 'Domains that touch along facets, whether their meshes match or not.',
  options: z.strictObject({
    transfer: z
      .enum(['projection', 'interpolation'])
      .default('projection')
      .describe('How values and fluxes cross between meshes that do not match.'),
  }),
  takesPieces: ({ transmission }) => !transmission.responseRule,
  create({ transfer }, meshes, settings) {
    const { name, gap, transmission, strategy } = settings;
    const facets = touchingFacets(meshes, settings);
    const rule = responding(settings);
    let law: Law;
    let others: Pair<Facets>;
    let degenerate: Pair<boolean | undefined>;
    return {
      facets,
      yieldsTo: (models) => (models.some(({ conservation }) => conservation) ? ghostCellsJoint : undefined),
      terms(models) {
        const { plugin, options } = settings.law;
        law = within({ key: 'law' }, () => plugin.create(optionsFor(plugin, options), models));
        others = both((s) => coupledFacets(models[s].model, name));
        degenerate = both((s) => models[s].model.degenerate);
        return both((s) => law[s].terms);
      },
      open: (participants) => participants.forEach((one, s) => openPort(one, name, facets[s], law[s].trace)),
      link(participants, { crossPoints }) {
        const ends = both((s) => {
          if (degenerate[s]) requireDiffusion(participants[s], name);
          const given = law[s].relation;
          const { space } = participants[1 - s].ports[name];
          const relation = typeof given === 'function' ? within({ key: 'law' }, () => atNodes(given, space)) : given;
          return { participant: participants[s], port: name, relation };
        });
        const options = { name, gap, transmission, strategy, transfer, crossPoints };
        if (!rule) return contactBetween(ends, options);
        const responses = touchingResponses(rule, participants, name, others);
        return contactBetween(ends, { ...options, transmission: standIn(rule.name) }, responses);
      },
    };
  },
});
