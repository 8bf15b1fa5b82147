import {
  InputError,
  optionsFor,
  suggest,
  within,
  type Choice,
  type Law,
  type Point,
  type Relation,
} from '@schwarzkit/core';
import * as z from 'zod';
import { contactLink } from '../contact/contact-link.js';
import { both, type Pair } from '../contact/tuning.js';
import { defineJoint, type JointSettings } from '../domains/joint.js';
import { scaledFrozen, type CrossSection } from '../networks/cross-sections.js';
import { findMeeting } from '../networks/find-port.js';
import { constantOver, meanOver } from '../networks/lumped-port.js';
import { portOn } from '../participants/ports.js';
import { contactJoint } from './contact.js';

const area = z.number().positive();

function refuse(key: string, message: string, hint?: string): never {
  throw new InputError('junction-mismatch', { key, message, hint });
}

/** The cross-sections that the user gave to the branches among two domains. */
function givenSections(
  given: number | Record<string, number> | undefined,
  between: Pair<string>,
  branches: readonly string[],
): Pair<CrossSection | undefined> {
  const byName =
    typeof given === 'number' ? branches.map((name) => [name, given] as const) : Object.entries(given ?? {});
  const stray = byName.find(([name]) => !branches.includes(name))?.[0];
  if (stray !== undefined)
    refuse('crossSection', `"${stray}" is not a branch of this junction.`, suggest(stray, branches));
  return both((s) => byName.flatMap(([name, value]) => (name === between[s] ? [{ value, given: true }] : []))[0]);
}

/** What a law asks of each side of a port, which has one value and one flow. */
function relationsOf(
  { plugin, options }: JointSettings['law'],
  sides: Parameters<typeof plugin.create>[1],
): Pair<Relation> {
  const vector = sides.find(({ model }) => model.rank !== 'scalar');
  if (vector)
    refuse(
      'between',
      `A junction joins scalar fields, and the ${vector.model.field} of "${vector.domain}" is a vector.`,
    );
  const law: Law = within({ key: 'law' }, () => plugin.create(optionsFor(plugin, options), sides));
  return both((s) => {
    const { relation, terms }: { relation: Relation | ((at: Point) => Relation); terms?: unknown } = law[s];
    return typeof relation === 'function' || terms
      ? refuse('law', 'A junction takes a law that is one relation for the whole port.', 'Give it constant values.')
      : relation;
  });
}

/**
 * The end of a 1D branch, whose value is v, on a port γ of a 2D or 3D body (Viallon, Int. J. Numer. Anal. Model. 22,
 * 2025). The total flow is continuous, and
 *
 *     csa:  u = v all over γ;        dsa:  the mean of u over γ is v, and the flux is uniform.
 *
 * Either way the body has one value and one flow there, so the two meet as at a point that stands for the area |γ|.
 */
export const junctionJoint = defineJoint({
  name: 'junction',
  contract: 1,
  description: 'The end of a 1D branch on a port of a 2D or 3D domain, or on another branch.',
  options: z.strictObject({
    port: z
      .enum(['csa', 'dsa'])
      .optional()
      .describe(
        'csa makes the field constant on the port. dsa, the default, makes the flux uniform and matches the mean.',
      ),
    end: z
      .union([z.string(), z.int()])
      .optional()
      .describe(
        "The group of the branch's end. With `on` as well, the two need not touch. Default: the end that touches.",
      ),
    crossSection: z
      .union([area, z.record(z.string(), area)])
      .optional()
      .describe("The branch's width or area; by name where two branches meet. Default: the port's."),
  }),
  suits: ([a, b]) => a.dimension !== b.dimension && Math.min(a.dimension, b.dimension) === 1,
  create({ port: model, end, crossSection }, meshes, settings) {
    const { name, between, on, gap, transmission, strategy } = settings;
    const branches = between.filter((_, s) => meshes[s].dimension === 1);
    const given = givenSections(crossSection, between, branches);
    if (branches.length === 0)
      refuse('between', `Neither "${between[0]}" nor "${between[1]}" is a 1D branch.`, 'Use a contact.');
    if (branches.length === 2) {
      if (model ?? end)
        refuse(model ? 'port' : 'end', 'Two branches meet at a node, and have no port.', 'Name the node by on.');
      return { ...contactJoint.create(optionsFor(contactJoint), meshes, settings), crossSections: given };
    }

    const thin = meshes[0].dimension === 1 ? 0 : 1;
    const names = { branch: between[thin], body: between[1 - thin] };
    const { measure, ...meeting } = findMeeting(meshes[thin], meshes[1 - thin], { names, on, end, gap });
    let relations: Pair<Relation>;
    return {
      facets: both((s) => (s === thin ? meeting.end : meeting.port)),
      crossSections: both((s) => (s === thin ? (given[s] ?? { value: measure, given: false }) : undefined)),
      terms(models) {
        relations = relationsOf(settings.law, models);
        return [undefined, undefined];
      },
      open(participants) {
        const [branch, body] = [participants[thin], participants[1 - thin]];
        const { operator, ...tip } = portOn(branch, meeting.end);
        const frozen = tip.frozen?.bind(tip);
        // The branch's equations are totals, and a transmission condition works per unit of the port.
        branch.open(name, operator, {
          ...tip,
          frozen: frozen && ((shift) => scaledFrozen(frozen(shift), 1 / measure)),
        });
        const wide = portOn(body, meeting.port);
        const lumped = model === 'csa' ? constantOver(body, wide) : meanOver(body, wide);
        const accepts = model === 'csa' ? undefined : (['neumann', 'matrix'] as const);
        // The body's one value is put at the branch's end, where it faces no particular way.
        const space = { ...tip.space, surface: { mesh: tip.space.surface.mesh } };
        body.open(name, lumped, { space, quantity: wide.quantity, frozen: wide.frozen?.bind(wide), accepts });
      },
      link(participants, { crossSections }) {
        const ends = both((s) => ({ participant: participants[s], port: name, relation: relations[s] }));
        const link = contactLink(ends, { name, transmission, strategy, weight: measure });
        const choices: Choice[] = [];
        if (!model) choices.push({ what: 'port', value: 'dsa', why: 'it suits any port' });
        if (!given[thin]) {
          const value = Number((crossSections.get(names.branch) ?? measure).toPrecision(6));
          choices.push({ what: 'crossSection', value, why: `the junctions of "${names.branch}" set it so` });
        }
        return {
          ...link,
          report(meanAt) {
            const report = link.report?.(meanAt);
            return { ...report, choices: [...choices, ...(report?.choices ?? [])] };
          },
        };
      },
    };
  },
});
