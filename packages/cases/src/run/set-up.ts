import { type Coefficient, type CoefficientReader, type CoefficientSource, InputError } from '@schwarzkit/core';
import { isInputError, type MaybeComplex, type Model, optionsFor, type Point, type Registry } from '@schwarzkit/core';
import { type SolvableProblem, suggest, within } from '@schwarzkit/core';
import { buildModel, coefficientReader } from '@schwarzkit/discretization';
import type { Case, Domain } from '../case/case.js';
import { scopeOf } from '../case/case.js';
import { ONLY_STEADY } from '../case/reading.js';
import { Faults, locating } from '../document/faults.js';
import { isMapping, joinKeys, show } from '../document/values.js';
import { compileExpression, type Scope, unknownNameIn } from '../expressions/compile.js';
import { conforming } from '../schema/conform.js';
import { checkSolver } from '../solver/index.js';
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

const STAND_IN: Coefficient = { value: () => 1, varies: 'nowhere', dependencies: [] };

/** Compiles a coefficient whose later errors, such as a table read outside its range, name its key. */
function compileAt(key: string, text: string, scope: Scope): Coefficient {
  const coefficient = compileExpression(text, scope);
  if (!scope.functions?.size) return coefficient;
  function value(at: Point): number {
    try {
      return coefficient.value(at);
    } catch (error) {
      return within({ key }, () => {
        throw error;
      });
    }
  }
  return { ...coefficient, value };
}

function readExact(
  given: unknown,
  model: Model,
  { mesh, complex }: SolvableProblem,
  reader: CoefficientReader,
): SetUp['exact'] {
  let [key, source] = ['exact', given];
  if (isMapping(given) && !['re', 'im', 'regions', 'data'].some((form) => form in given)) {
    const other = Object.keys(given).find((name) => name !== model.field);
    if (other !== undefined) {
      const hint = suggest(other, [model.field]);
      throw new InputError('field-unknown', { key: joinKeys(key, other), message: `Unknown field "${other}".`, hint });
    }
    [key, source] = [joinKeys(key, model.field), given[model.field]];
  }
  const value = source as CoefficientSource;
  if (model.rank === 'scalar') return [complex ? reader.complex(value, key) : reader.scalar(value, key)];
  if (!complex) return reader.vector(value, key);
  if (Array.isArray(value) && value.length === mesh.spaceDimension) {
    return value.map((component: CoefficientSource, i) => reader.complex(component, joinKeys(key, i)));
  }
  const message = `Expected a list of ${mesh.spaceDimension} complex values, found ${show(value)}.`;
  throw new InputError('invalid-option', { key, message });
}

/** Builds a domain's model and discrete problem, and checks its probes and solver against them. Assembles nothing. */
export function setUpDomain(domain: Domain, { registry, scope, domains }: Context): SetUp {
  const { mesh, physics, discretization, boundaries, solver } = domain;
  const key = joinKeys('domains', domain.name);
  const faults = new Faults();

  // A faulty expression is noted and stood in for, so that the model goes on to read the others.
  const faulty = new Set<string>();
  const coefficients = coefficientReader(mesh, {
    compile(text, option) {
      const coefficient = faults.attempt(joinKeys(key, option), () => compileAt(option, text, scope));
      if (!coefficient) faulty.add(joinKeys(key, option));
      return coefficient ?? STAND_IN;
    },
  });
  const model = faults.attempt(key, () =>
    buildModel(registry.get('physics', physics.type), mesh, { options: physics.options, boundaries, coefficients }),
  );
  const method = faults.attempt(joinKeys(key, 'discretization'), () => {
    const plugin = registry.get('discretization', discretization.type);
    return plugin.create(optionsFor(plugin, discretization.options));
  });
  const problem =
    model &&
    method &&
    faults.attempt('', () => underDomain(domain, 'discretization', () => method.discretize(mesh, model)));
  const exact =
    problem && domain.exact !== undefined
      ? faults.attempt(key, () => readExact(domain.exact, model, problem, coefficients))
      : undefined;
  if (problem) faults.attempt(solver.key, () => checkSolver(solver.settings, registry, { problem }));
  faults.attempt(key, () => checkSamples(domain));

  faults.list = faults.list
    .filter((fault) => ![...faulty].some((option) => option.startsWith(`${fault.key}.`)))
    .map((fault) => {
      const name = unknownNameIn(fault.message) ?? '';
      const isField = name === model?.field || (name.includes('.') && domains.includes(name.split('.')[0]));
      return isField ? { ...fault, message: `This depends on the field "${name}".`, hint: ONLY_STEADY } : fault;
    });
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
