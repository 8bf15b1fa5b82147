// What a piece cannot check alone. The ranks must reach every verdict together, so that they never part ways.
import { type Communicator, InputError, type Model, optionsFor, type Registry } from '@schwarzkit/core';
import { inEveryBody, locator } from '@schwarzkit/mesh';
import { collectively } from '@schwarzkit/parallel';
import { type Case, type Domain, scopeOf } from '../case/case.js';
import { Faults } from '../document/faults.js';
import { joinKeys } from '../document/values.js';
import { checkSamples } from '../run/sampling.js';
import { type CaseSetUp, setUpCase } from '../run/set-up.js';
import { conforming } from '../schema/conform.js';
import { checkSolver } from '../solver/index.js';
import { sampleKey, samplesIn } from './samples.js';

/** The code of a fault that a whole mesh would not have. */
export const NEEDS_WHOLE = 'needs-whole-mesh';

/** Refuses to have a domain in pieces. `why` is a sentence. */
export function refusePieces({ name }: Domain, why: string): never {
  throw new InputError(NEEDS_WHOLE, { key: joinKeys('domains', name), message: why });
}

const kept = new WeakMap<Case, { readonly registry: Registry; readonly setUp: CaseSetUp }>();

/** Reading a case in pieces sets it up, so its first run need not. */
export function keepSetUp(given: Case, registry: Registry, setUp: CaseSetUp): void {
  kept.set(given, { registry, setUp });
}

function checkSources({ mesh }: Domain, { pointSources = [] }: Model, communicator: Communicator): void {
  if (pointSources.length === 0) return;
  const locate = locator(mesh);
  const found = Float64Array.from(pointSources, ({ at }) => Number(locate(at) !== undefined));
  communicator.allReduce(found, 'max');
  const k = found.indexOf(0);
  if (k < 0) return;
  const message = `The point (${pointSources[k].at.join(', ')}) lies outside the mesh.`;
  throw new InputError('point-source-invalid', { key: `physics.pointSources.${k}.at`, message });
}

function checkDiscretization(domain: Domain, registry: Registry): void {
  const plugin = registry.get('discretization', domain.discretization.type);
  if (plugin.create(optionsFor(plugin, domain.discretization.options)).takesPieces) return;
  refusePieces(domain, `The discretization "${plugin.name}" cannot be cut into pieces.`);
}

/** Collective. As `setUpCase`, for a case whose meshes may be pieces. Their solvers are checked apart, once the cuts are final. */
export function setUpTogether(given: Case, registry: Registry, communicator: Communicator): CaseSetUp {
  const ready = kept.get(given);
  kept.delete(given);
  if (ready?.registry === registry) return ready.setUp;

  const divided = given.domains.filter(({ mesh }) => mesh.piece);
  for (const domain of divided) checkDiscretization(domain, conforming(registry, scopeOf(given)));
  const setUp = collectively(communicator, () => setUpCase(given, registry));
  const { plain, models } = setUp;
  const faults = new Faults();
  for (const domain of divided) {
    const linear = plain.find((one) => one.domain === domain);
    if (new Set(communicator.allGather(!linear)).size > 1)
      refusePieces(domain, 'Only some of its cells are nonlinear.');
    if (linear && !inEveryBody(domain.mesh, communicator, !linear.problem.floating)) {
      refusePieces(domain, 'No single piece fixes its level or holds it in place.');
    }
    const key = joinKeys('domains', domain.name);
    const found = new Set(communicator.allGather([...samplesIn(domain).keys()]).flat());
    faults.attempt(key, () => checkSamples(domain, (x) => found.has(sampleKey(x))));
    const model = linear?.model ?? models.read(domain, new Faults()).model;
    if (model) faults.attempt(key, () => checkSources(domain, model, communicator));
  }
  faults.throwIfAny();
  return setUp;
}

/** Collective. Refuses the settings that cannot work on the linear systems of some pieces. */
export function checkSolvers({ plain, models }: CaseSetUp, communicator: Communicator): void {
  const faults = new Faults();
  for (const { domain, problem } of plain.filter((one) => one.domain.mesh.piece)) {
    const { key, settings } = domain.solver;
    faults.attempt(key, () => checkSolver(settings, models.registry, { problem }, communicator));
  }
  faults.throwIfAny();
}
