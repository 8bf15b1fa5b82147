import type { Coefficient, MaybeComplex, Model, Registry, SolvableProblem } from '@schwarzkit/core';
import { isInputError } from '@schwarzkit/core';
import { readFields } from '@schwarzkit/coupling';
import { isComplexModel } from '@schwarzkit/discretization';
import { type Case, type Domain, scopeOf } from '../case/case.js';
import { checkJoints, type Member } from '../coupled/assemble.js';
import type { SelfContained } from '../coupled/recorded.js';
import { Faults, locating } from '../document/faults.js';
import { joinKeys } from '../document/values.js';
import { isOverset } from '../overset/layout.js';
import { setUpOverset } from '../overset/set-up.js';
import { conforming } from '../schema/conform.js';
import { checkSolver } from '../solver/index.js';
import { readExact, tolerantReader } from './coefficients.js';
import { type DomainModel, Models, solvedFields } from './models.js';
import { underDomain } from './places.js';
import { checkSamples } from './sampling.js';

/** An exact solution: by field, then by component. */
export type Exact = Readonly<Record<string, readonly MaybeComplex<Coefficient>[]>>;

/** A steady linear domain that is coupled to nothing: one linear system. */
export interface SetUp {
  readonly domain: Domain;
  readonly model: Model;
  readonly problem: SolvableProblem;
  readonly exact?: Exact;
}

/** The domains of a case, by how they are solved. */
export interface CaseSetUp {
  readonly plain: readonly SetUp[];
  /** Those that are coupled, transient, nonlinear or on overset grids. */
  readonly members: readonly (Member | SelfContained)[];
  readonly models: Models;
}

/** What is known of a case that could be read only in part. */
export interface Fragment {
  /** All its domains. */
  readonly names: readonly string[];
  /** Whether its interfaces and its times were all read. */
  readonly whole: boolean;
}

/** Reads `exact`, and tests `initial`. Neither may use a field. */
function readGiven({ domain, model }: DomainModel, { scope }: Models, faults: Faults): Exact | undefined {
  const { mesh, initial, exact } = domain;
  const key = joinKeys('domains', domain.name);
  if (!model) return undefined;
  const reader = tolerantReader(mesh, scope, (read) => faults.attempt(key, read));
  const shape = { fields: solvedFields(domain, model), complex: isComplexModel(model) };
  if (initial !== undefined && initial !== 'steady')
    faults.attempt(key, () => readFields(shape, initial, reader, 'initial'));
  if (exact === undefined) return undefined;
  return faults.attempt(key, () =>
    shape.fields.length > 1
      ? readFields(shape, exact, reader, 'exact')
      : { [model.field]: readExact(exact, model, { mesh, complex: shape.complex }, reader) },
  );
}

/** The domains that cannot be one linear system, as far as the case itself shows. */
function entangled(given: Case, models: readonly DomainModel[]): Set<string> {
  const names = new Set(given.interfaces.flatMap(({ between }) => between));
  for (const { domain, model, uses } of models) {
    if (given.time || uses.size > 0 || model?.pressure !== undefined) names.add(domain.name);
    for (const field of uses) if (field.includes('.')) names.add(field.split('.')[0]);
  }
  return names;
}

/** A model's linear problem, or undefined if its forms turn out to look at the solution. */
function linearProblemOf({ domain, model, method }: Required<DomainModel>): SolvableProblem | undefined {
  try {
    return underDomain(domain, 'discretization', () => method.discretize(domain.mesh, model));
  } catch (error) {
    if (isInputError(error) && error.code === 'coefficient-nonlinear' && method.discretizeModel) return undefined;
    throw error;
  }
}

/** Sets up every domain before any is solved, so that bad input costs no time. Assembles nothing. */
export function setUpCase(given: Case, base: Registry, faults = new Faults(), fragment?: Fragment): CaseSetUp {
  const scope = scopeOf(given);
  const registry = conforming(base, scope);
  const meshed = given.domains.filter(({ mesh }) => !isOverset(mesh));
  const models = new Models(registry, scope, given.domains, fragment?.names ?? given.domains.map(({ name }) => name));
  const read = meshed.map((domain) => models.read(domain, faults));
  const joined = entangled(given, read);

  const plain: SetUp[] = [];
  const members: (Member | SelfContained)[] = [];
  for (const one of read) {
    const { domain, model, method, sound } = one;
    const exact = readGiven(one, models, faults);
    // What a piece cannot tell alone is left to `setUpTogether`.
    const isWhole = !domain.mesh.piece;
    if (isWhole) faults.attempt(joinKeys('domains', domain.name), () => checkSamples(domain));
    if (!model || !method || !sound || fragment?.whole === false) continue;
    faults.attempt('', () => {
      const problem = joined.has(domain.name) ? undefined : linearProblemOf({ ...one, model, method });
      if (!problem) return members.push({ domain, method, exact });
      if (isWhole) faults.attempt(domain.solver.key, () => checkSolver(domain.solver.settings, registry, { problem }));
      return plain.push({ domain, model, problem, exact });
    });
  }

  for (const domain of fragment?.whole === false ? [] : given.domains) {
    const { mesh } = domain;
    if (isOverset(mesh)) faults.attempt('', () => members.push(setUpOverset(given, domain, mesh.layout, models)));
  }

  if ((fragment || faults.list.length > 0) && !meshed.some(({ mesh }) => mesh.piece)) {
    // The case will not run, so this is the only chance to hear what coupling it would find.
    const complete =
      fragment?.whole !== false && [...joined].every((name) => members.some((one) => one.domain.name === name));
    checkJoints(given, complete ? members : undefined, models, faults);
  }
  if (!fragment) locating(given.source, () => faults.throwIfAny());
  return { plain, members, models };
}
