// From the names in a case to the participants and links of the interface engine.
import { type Communicator, configureTransmission, type Discretization, optionsFor } from '@schwarzkit/core';
import { type Registry, within } from '@schwarzkit/core';
import { type CoupledDomains, coupleDomains, Coupling, type CouplingOptions } from '@schwarzkit/coupling';
import { checkMarch, type DomainSettings, type ForeignField, type InterfaceSettings } from '@schwarzkit/coupling';
import type { MarchOptions } from '@schwarzkit/coupling';
import { singleRank } from '@schwarzkit/parallel';
import { robinPlugin } from '@schwarzkit/transmission-robin';
import type { Case, Domain, Interface, PluginChoice, Timing } from '../case/case.js';
import type { Faults } from '../document/faults.js';
import type { Models } from '../run/models.js';
import { inCaseKeys } from '../run/places.js';
import type { CaseProgress } from '../run/progress.js';
import type { Exact } from '../run/set-up.js';
import { CutSolver } from './cut-solver.js';
import { DomainSolver } from './domain-solver.js';
import type { Account, Recorded, SelfContained } from './recorded.js';

/** A domain that the interface engine solves. */
export interface Member {
  readonly domain: Domain;
  readonly method: Discretization;
  readonly exact?: Exact;
}

/** Where a coupled problem runs, and who hears of it. */
export interface Surroundings {
  readonly communicator: Communicator;
  readonly onProgress?: (progress: CaseProgress) => void;
}

/** A coupled problem, ready to solve. `members`, `participants` and `solvers` are in one order. */
export interface Assembly extends Pick<CoupledDomains, 'links'> {
  readonly members: readonly (Member | SelfContained)[];
  readonly participants: readonly Recorded[];
  readonly solvers: readonly Account[];
  /** The first of them: all but those that are self-contained. */
  readonly discretized: CoupledDomains;
  readonly options: CouplingOptions;
}

function create<Kind extends 'strategy' | 'integrator' | 'interface-solver'>(
  registry: Registry,
  kind: Kind,
  { type, options }: PluginChoice,
): ReturnType<ReturnType<typeof registry.get<Kind>>['create']> {
  const plugin = registry.get(kind, type);
  return plugin.create(optionsFor<unknown>(plugin, options)) as ReturnType<typeof create<Kind>>;
}

function interfaceSettings(registry: Registry, given: Interface): InterfaceSettings & { name: string } {
  const { key, name, between, on, gap, joint, law, strategy } = given;
  const { type, options } = given.transmission ?? { type: robinPlugin.name, options: {} };
  return within({ key }, () => ({
    ...{ name, between, on, gap },
    joint: { plugin: registry.get('joint', joint.type), options: joint.options },
    law: { plugin: registry.get('law', law.type), options: law.options },
    transmission: configureTransmission(registry.get('transmission', type), options),
    relaxation: given.relaxation,
    transmissionChosen: given.transmission !== undefined,
    strategy: strategy && create(registry, 'strategy', strategy),
  }));
}

/** The march that a case's times describe. */
export function marchOf({ end, window, tolerance, step, output }: Timing): MarchOptions {
  return { end, window, tolerance, step, stops: output.at };
}

/** Builds the participants and their links. Nothing is solved, and only meshes in pieces make it collective. */
export function assembleCoupled(
  given: Case,
  all: readonly (Member | SelfContained)[],
  models: Models,
  surroundings: Surroundings = { communicator: singleRank() },
): Assembly {
  const { registry } = models;
  const members = all.filter((one) => 'method' in one);
  const apart = all.filter((one) => 'participant' in one);
  const { method, ...limits } = given.coupling;
  const solver = method && (() => create(registry, 'interface-solver', method));
  const options = { ...limits, solver, ...surroundings };
  const solvers = members.map(
    ({ domain }) => CutSolver.of(given, domain, registry) ?? new DomainSolver(given, domain, registry, surroundings),
  );
  const domains = members.map(({ domain, method }, d): [string, DomainSettings] => {
    const { name, mesh, physics, boundaries, initial } = domain;
    const stepping = given.time?.stepping.get(name);
    const reads: ForeignField[] = [];
    const own = solvers[d];
    const settings: DomainSettings = {
      ...{ mesh, boundaries, reads, ...('cut' in own ? { runEnd: given.time?.end } : own.participantOptions) },
      physics: registry.get('physics', physics.type),
      options: physics.options,
      discretization: method,
      coefficients: models.reader(domain, reads),
      initial: initial === 'steady' ? undefined : initial,
      integrator: stepping && create(registry, 'integrator', stepping.integrator),
      step: stepping?.step,
    };
    return [name, 'cut' in own ? own.cut(settings, models, options) : settings];
  });
  const interfaces = given.interfaces.map((one) => interfaceSettings(registry, one));
  const discretized = inCaseKeys(given, () =>
    coupleDomains(Object.fromEntries(domains), interfaces, surroundings.communicator),
  );
  const others = apart.map((one) => one.participant(surroundings));
  return {
    discretized,
    links: discretized.links,
    members: [...members, ...apart],
    participants: [...discretized.participants, ...others],
    solvers: [...solvers, ...others],
    options,
  };
}

/** The coupling of an assembly, once it has been checked on the first window. */
export function checkedCoupling(given: Case, { participants, links, options }: Assembly): Coupling {
  const coupling = new Coupling(participants, links, options);
  const { time } = given;
  inCaseKeys(given, () => (time ? checkMarch(coupling, marchOf(time)) : coupling.check()));
  return coupling;
}

/** Adds to `faults` what coupling the members would find. Without them, it tries only whether the meshes can be joined. */
export function checkJoints(
  given: Case,
  members: Assembly['members'] | undefined,
  models: Models,
  faults: Faults,
): void {
  if (members) {
    if (members.length > 0)
      faults.attempt('', () => checkedCoupling(given, assembleCoupled(given, members, models)).dispose());
    return;
  }
  for (const one of given.interfaces) {
    const [a, b] = one.between.map((name) => given.domains.find((domain) => domain.name === name)?.mesh);
    const plugin = models.registry.get('joint', one.joint.type);
    const settings = faults.attempt('', () => interfaceSettings(models.registry, one));
    if (a && b && settings)
      faults.attempt(one.key, () => plugin.create(optionsFor(plugin, one.joint.options), [a, b], settings));
  }
}
