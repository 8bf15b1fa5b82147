import {
  InputError,
  isInputError,
  optionsFor,
  suggest,
  within,
  type CoefficientReader,
  type CoefficientSource,
  type Communicator,
  type DiscreteModel,
  type Discretization,
  type DiscretizationPlugin,
  type Facets,
  type Fault,
  type LawContext,
  type Mesh,
  type Model,
  type PhysicsPlugin,
  type Selector,
} from '@schwarzkit/core';
import {
  buildModel,
  coefficientReader,
  conservativeVolumesPlugin,
  isConservationModel,
} from '@schwarzkit/discretization';
import { lagrangePlugin } from '@schwarzkit/discretization';
import { selectFacets } from '@schwarzkit/mesh';
import { collectively, singleRank } from '@schwarzkit/parallel';
import { ConservationParticipant } from '../conservation/conservation-participant.js';
import { CrossPoints } from '../contact/cross-points.js';
import { both, type Pair } from '../contact/tuning.js';
import type { Link } from '../engine/link.js';
import { contactJoint } from '../joints/contact.js';
import { jointPlugins } from '../joints/plugins.js';
import { crossSectionsOf, withCrossSection } from '../networks/cross-sections.js';
import { Offers } from '../overlap/offers.js';
import { ModelParticipant, type ModelParticipantOptions } from '../participants/model-participant.js';
import { openPort } from '../participants/ports.js';
import { refusePiece, spreadOver, unspread } from '../participants/spread.js';
import { Strips } from '../strips/strips.js';
import type { ForeignField } from './foreign-field.js';
import { amidHeldValues, initialState } from './initial-state.js';
import { iterateLink } from './iterate-link.js';
import { relaxed, type InterfaceRelaxation } from './relaxation.js';
import { sharedLevels, type Meeting } from './shared-levels.js';
import { requireOnce } from './touching.js';
import type { Joint, JointPlugin, JointSettings } from './joint.js';

/** One model on one mesh. */
export interface DomainSettings extends Omit<ModelParticipantOptions, 'initial' | 'spread'> {
  readonly mesh: Mesh;
  readonly physics: PhysicsPlugin;
  /** The physics plugin's. */
  readonly options?: unknown;
  /** Conditions by group; "*" is every other outer facet that is on no interface. */
  readonly boundaries?: Readonly<Record<string, unknown>>;
  /** Ports to open on outer facets, by name, for links of your own. */
  readonly ports?: Readonly<Record<string, Selector>>;
  /** Default: Lagrange elements, or conservative volumes for a conservation law. */
  readonly discretization?: Discretization;
  /** Default: a reader that takes no expressions. */
  readonly coefficients?: CoefficientReader;
  /** The first field at t = 0, or several by name. In a steady problem it is the first guess. */
  readonly initial?: CoefficientSource | Readonly<Record<string, CoefficientSource>>;
  /** The other domains' fields that its coefficients use. The list is read once the model is built. */
  readonly reads?: readonly ForeignField[];
  /** Makes its participant, as `cutDomain` does. Default: a `ModelParticipant`. */
  readonly participant?: (name: string, model: DiscreteModel, options: ModelParticipantOptions) => ModelParticipant;
}

export interface InterfaceSettings extends Omit<JointSettings, 'name'> {
  /** Default: the two domains' names, joined by a hyphen. */
  readonly name?: string;
  /** The kind of interface. Default: the built-in one that suits the meshes, or else a contact. */
  readonly joint?: { readonly plugin: JointPlugin; readonly options?: unknown };
  readonly relaxation?: InterfaceRelaxation;
}

/** What a `Coupling` is made of, with the models behind it. */
export interface CoupledDomains {
  readonly participants: readonly ModelParticipant[];
  readonly links: readonly Link[];
  /** In the order of the participants. */
  readonly models: readonly Model[];
}

/** Does `work` for each item under its key, and throws the input errors of all at once. */
function forAll<T, R>(
  items: readonly T[],
  keyOf: (item: T, i: number) => string,
  work: (item: T, i: number) => R,
): R[] {
  const faults: Fault[] = [];
  let code: string | undefined;
  const results = items.flatMap((item, i) => {
    try {
      return [within({ key: keyOf(item, i) }, () => work(item, i))];
    } catch (error) {
      if (!isInputError(error)) throw error;
      code ??= error.code;
      faults.push(...error.faults);
      return [];
    }
  });
  if (code) throw new InputError(code, faults);
  return results;
}

function sidesOf({ between }: InterfaceSettings, names: readonly string[]): Pair<number> {
  const unknown = between.find((name) => !names.includes(name));
  const fault =
    unknown !== undefined
      ? { message: `There is no domain "${unknown}".`, hint: suggest(unknown, names) }
      : between[0] === between[1] && { message: `"${between[0]}" is named twice.`, hint: 'Name two domains.' };
  if (fault) throw new InputError('coupling-graph', { key: 'between', ...fault });
  return both((s) => names.indexOf(between[s]));
}

/** A domain, and all that a chain of interfaces joins to it. */
function reachedFrom(domain: number, joints: readonly { readonly sides: Pair<number> }[]): number[] {
  const reached = new Set([domain]);
  for (const d of reached)
    for (const { sides } of joints) if (sides.includes(d)) sides.forEach((side) => reached.add(side));
  return [...reached];
}

function discretized({ mesh, discretization, integrator, runEnd }: DomainSettings, model: Model): DiscreteModel {
  const usual: DiscretizationPlugin = model.conservation ? conservativeVolumesPlugin : lagrangePlugin;
  const method = discretization ?? usual.create(optionsFor(usual));
  if (mesh.piece && !method.takesPieces) refusePiece('Its discretization cannot be cut into pieces.');
  if (method.discretizeModel) return method.discretizeModel(mesh, model, { steady: !integrator, runEnd });
  throw new InputError('discretization-mismatch', {
    key: 'discretization',
    message: 'This discretization takes only steady linear models that are coupled to nothing.',
    hint: 'Use lagrange.',
  });
}

/**
 * Makes participants of some models, and links of their interfaces. Errors have the keys of a case. Nothing is solved.
 * Where a mesh is a piece, this is collective among the ranks that have the others.
 */
export function coupleDomains(
  domains: Readonly<Record<string, DomainSettings>>,
  interfaces: readonly InterfaceSettings[] = [],
  communicator: Communicator = singleRank(),
): CoupledDomains {
  const names = Object.keys(domains);
  const ranks = names.some((name) => domains[name].mesh.piece) ? communicator : singleRank();
  /** For work that communicates, and so must fail on all ranks or on none. */
  const eachInStep = <R>(work: (domain: DomainSettings, d: number) => R): R[] =>
    forAll(
      names,
      (name) => `domains.${name}`,
      (name, d) => work(domains[name], d),
    );
  const eachDomain: typeof eachInStep = (work) => collectively(ranks, () => eachInStep(work));
  const eachInterface = <T, R>(items: readonly T[], work: (item: T, i: number) => R): R[] =>
    collectively(ranks, () => forAll(items, (_, i) => `interfaces.${i}`, work));

  const taken = new Set<string>();
  const joints = eachInterface(interfaces, (given): { name: string; sides: Pair<number>; joint: Joint } => {
    const { name = given.between.join('-') } = given;
    const sides = sidesOf(given, names);
    const meshes = both((s) => domains[given.between[s]].mesh);
    const suited: JointPlugin = jointPlugins.find((one) => one.suits?.(meshes)) ?? contactJoint;
    const { plugin, options } = given.joint ?? { plugin: suited };
    if (taken.has(name) || given.between.some((domain) => Object.hasOwn(domains[domain].boundaries ?? {}, name))) {
      const message = `Another interface or a boundary is named "${name}" too.`;
      throw new InputError('coupling-graph', { key: 'name', message, hint: 'Give this one a name of its own.' });
    }
    taken.add(name);
    if (meshes.some(({ piece }) => piece && !(piece.skin && plugin.takesPieces?.(given)))) {
      refusePiece(`The ${plugin.name} "${name}" needs more of it than its boundary.`);
    }
    return { name, sides, joint: plugin.create(optionsFor(plugin, options), meshes, { ...given, name }) };
  });
  eachInterface(joints, (one, i) => requireOnce(one, joints.slice(0, i)));

  const ownPorts = eachDomain(({ mesh, ports = {} }) =>
    Object.entries(ports).map(([name, on]) => ({ name, facets: selectFacets(mesh, on) })),
  );
  const contexts = eachDomain(
    ({ mesh, physics, options, boundaries, coefficients = coefficientReader(mesh) }, d): LawContext => {
      const coupled = joints.flatMap(({ name, sides, joint }) => {
        const facets = joint.facets[sides.indexOf(d)];
        return facets ? [{ name, facets }] : [];
      });
      const model = buildModel(physics, mesh, {
        options,
        boundaries,
        coefficients,
        interfaces: [...coupled, ...ownPorts[d]],
      });
      return { domain: names[d], model, coefficients };
    },
  );

  const models = contexts.map(({ model }) => model);
  eachInterface(joints, ({ name, sides, joint }, i) => {
    const plugin = joint.yieldsTo?.(both((s) => models[sides[s]]));
    const settings = { ...interfaces[i], name, facets: joint.facets as Pair<Facets> };
    if (plugin)
      joints[i].joint = plugin.create(
        optionsFor(plugin),
        both((s) => domains[names[sides[s]]].mesh),
        settings,
      );
  });
  eachInterface(joints, ({ name, sides, joint }) =>
    joint.terms?.(both((s) => contexts[sides[s]])).forEach((terms, s) => {
      const model = models[sides[s]];
      const boundaries = model.boundaries.map((one) => (one.coupled && one.name === name ? { ...one, ...terms } : one));
      models[sides[s]] = { ...model, boundaries } as Model;
    }),
  );

  const crossSections = crossSectionsOf(
    joints.map(({ joint }, i) => ({ between: interfaces[i].between, asks: joint.crossSections })),
    (name) => domains[name].mesh.dimension === 1,
  );
  for (const [name, area] of crossSections) {
    models[names.indexOf(name)] = withCrossSection(models[names.indexOf(name)], area);
  }

  const read = new Set(names.flatMap((name) => domains[name].reads?.map(({ domain }) => domain) ?? []));
  const discrete = eachDomain((domain, d) => {
    if (domain.mesh.piece && (read.has(names[d]) || domain.reads?.length))
      refusePiece('Fields pass between domains whole.');
    return discretized(domain, models[d]);
  });
  const agreed = eachInStep((domain, d) => {
    const { model, spread = unspread(model) } = domain.mesh.piece
      ? spreadOver(ranks, discrete[d])
      : { model: discrete[d] };
    const guessed = !domain.integrator && (!model.linear || read.has(names[d]));
    const start = domain.initial ?? (guessed ? amidHeldValues(model, spread) : undefined);
    const { collective: rule, mesh } = domain;
    const collective = mesh.piece && typeof rule === 'function' ? rule(model, spread.unknowns) : rule;
    return { model, spread, start, collective };
  });
  const participants = eachDomain((domain, d) => {
    const { model, start, ...shared } = agreed[d];
    const floats = (other: number): boolean => agreed[other].model.floating && !domains[names[other]].integrator;
    if (domain.mesh.piece && reachedFrom(d, joints).every(floats))
      refusePiece('No domain fixes the level that it shares.');
    const options = { ...domain, ...shared, initial: initialState(model, start, contexts[d].coefficients) };
    if (domain.participant) return domain.participant(names[d], model, options);
    if (isConservationModel(model)) return new ConservationParticipant(names[d], model, options);
    return new ModelParticipant(names[d], model, options);
  });
  const feeds = eachDomain(({ reads = [] }, d) =>
    reads.map((field) => {
      const source = participants.find(({ name }) => name === field.domain);
      if (source) return field.connect(source, participants[d]);
      const message = `There is no domain "${field.domain}" to read "${field.field}" from.`;
      throw new InputError('coupling-graph', { message, hint: suggest(field.domain, names) });
    }),
  );

  eachDomain((_, d) => ownPorts[d].forEach(({ name, facets }) => openPort(participants[d], name, facets)));
  const shared = { crossPoints: new CrossPoints(), offers: new Offers(), strips: new Strips(), crossSections };
  eachInterface(joints, ({ sides, joint }) =>
    joint.open(
      both((s) => participants[sides[s]]),
      shared,
    ),
  );
  const links = eachInterface(joints, ({ sides, joint }, i): Link => {
    const link = joint.link(
      both((s) => participants[sides[s]]),
      shared,
    );
    return {
      ...relaxed(link, interfaces[i]),
      prepare: (gridOf) => within({ key: `interfaces.${i}` }, () => link.prepare?.(gridOf)),
    };
  });
  const iterates = participants
    .filter(({ name }) => domains[name].sweeps)
    .map((one) => iterateLink(one, domains[one.name].sweeps));
  const levels = sharedLevels(participants, [
    ...joints.map(({ sides, joint }, i): Meeting => ({ sides, facets: joint.facets, link: links[i] })),
    ...ownPorts.flatMap((ports, d) =>
      ports.map(({ facets }): Meeting => ({ sides: [d, d], facets: [facets, facets] })),
    ),
  ]);
  return { participants, links: [...links, ...feeds.flat(), ...iterates, ...levels], models };
}
