import type { Coefficient, Fault, MaybeComplex, Model, Registry, SolvableProblem } from '@schwarzkit/core';
import { InputError, isInputError, optionsFor } from '@schwarzkit/core';
import { buildModel } from '@schwarzkit/discretization';
import { type Case, type Domain, scopeOf } from '../case/case.js';
import { ONLY_STEADY } from '../case/reading.js';
import { Faults, locating } from '../document/faults.js';
import { joinKeys } from '../document/values.js';
import { type Scope, unknownNameIn } from '../expressions/compile.js';
import { conforming } from '../schema/conform.js';
import { checkSolver } from '../solver/index.js';
import { readExact, tolerantReader } from './coefficients.js';
import { checkSamples } from './sampling.js';

/** What the domains of a case share. */
export interface Context {
  readonly registry: Registry;
  readonly scope: Scope;
  readonly domains: readonly string[];
}

/** A domain that is ready to solve. */
export interface SetUp {
  readonly domain: Domain;
  readonly model: Model;
  readonly problem: SolvableProblem;
  /** The exact solution, by component. */
  readonly exact?: readonly MaybeComplex<Coefficient>[];
}

/** A name that is unknown because it is a field's is no misspelling. */
function explainFields(fault: Fault, field: string | undefined, domains: readonly string[]): Fault {
  const name = unknownNameIn(fault.message) ?? '';
  const isField = name === field || domains.some((domain) => name.startsWith(`${domain}.`));
  return isField ? { ...fault, message: `This depends on the field "${name}".`, hint: ONLY_STEADY } : fault;
}

/** Builds a domain's model and discrete problem, and checks its probes and solver against them. Assembles nothing. */
export function setUpDomain(domain: Domain, { registry, scope, domains }: Context): SetUp {
  const { mesh, physics, discretization, boundaries, solver } = domain;
  const key = joinKeys('domains', domain.name);
  const faults = new Faults();

  let gathering = true;
  const coefficients = tolerantReader(mesh, scope, (read) => (gathering ? faults.attempt(key, read) : read()));
  const model = faults.attempt(key, () =>
    buildModel(registry.get('physics', physics.type), mesh, { options: physics.options, boundaries, coefficients }),
  );
  const method = faults.attempt(joinKeys(key, 'discretization'), () => {
    const plugin = registry.get('discretization', discretization.type);
    return plugin.create(optionsFor(plugin, discretization.options));
  });

  // What is wrong with a model made of stand-ins says nothing of the case.
  const ofProblem = faults.list.length === 0 ? faults : new Faults();
  const problem =
    model &&
    method &&
    ofProblem.attempt('', () => underDomain(domain, 'discretization', () => method.discretize(mesh, model)));
  if (problem) ofProblem.attempt(solver.key, () => checkSolver(solver.settings, registry, { problem }));
  const exact =
    problem && domain.exact !== undefined
      ? faults.attempt(key, () => readExact(domain.exact, model, problem, coefficients))
      : undefined;
  faults.attempt(key, () => checkSamples(domain));
  gathering = false;

  faults.list = faults.list.map((fault) => explainFields(fault, model?.field, domains));
  faults.throwIfAny();
  return { domain, model: model as Model, problem: problem as SolvableProblem, exact };
}

/**
 * Runs a step that evaluates coefficients, and completes the keys of its input errors. Coefficients name themselves
 * within the domain; other keys belong to the step's own section.
 */
export function underDomain<T>({ name, solver }: Domain, section: 'solver' | 'discretization', work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isInputError(error)) throw error;
    const domain = joinKeys('domains', name);
    const own = section === 'solver' ? solver.key : joinKeys(domain, section);
    const complete = (key = ''): string =>
      joinKeys(/^(physics|boundaries|exact|mesh|discretization)\b|^$/.test(key) ? domain : own, key);
    throw new InputError(
      error.code,
      error.faults.map((fault) => ({ ...fault, key: complete(fault.key) })),
    );
  }
}

/** Sets up every domain before any is solved, so that bad input costs no time. */
export function setUpCase(given: Case, registry: Registry): { domains: SetUp[]; registry: Registry } {
  const scope = scopeOf(given);
  const context = { registry: conforming(registry, scope), scope, domains: given.domains.map(({ name }) => name) };
  const faults = new Faults();
  const domains = given.domains.flatMap((domain) => faults.attempt('', () => setUpDomain(domain, context)) ?? []);
  locating(given.source, () => faults.throwIfAny());
  return { domains, registry: context.registry };
}
