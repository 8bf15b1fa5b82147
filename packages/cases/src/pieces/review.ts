// Whether a domain can run in pieces, and how they are best cut, shows only once it is discretized.
import type { Communicator, DiscreteProblem, Registry } from '@schwarzkit/core';
import { collectively } from '@schwarzkit/parallel';
import { CELLS_TO_CUT } from '@schwarzkit/schwarz';
import type { Case, Domain } from '../case/case.js';
import { assembleCoupled } from '../coupled/assemble.js';
import { underDomain } from '../run/places.js';
import type { CaseSetUp } from '../run/set-up.js';
import { firstCandidate } from '../solver/check.js';
import { subdomainsFor } from '../solver/methods/cutting.js';
import { nameOf, type SolverSettings } from '../solver/settings.js';
import { subjectOf } from '../solver/subject.js';
import type { Cut, Cutter } from './cutter.js';
import { refusePieces } from './set-up.js';

function needsNested({ coarse = 'auto' }: SolverSettings, registry: Registry): boolean {
  return registry.all('coarse-space').some(({ name, needs }) => name === nameOf(coarse) && needs?.includes('nested'));
}

/** Collective. The cut that suits the first method that a domain would try. */
function bestCut(domain: Domain, problem: DiscreteProblem, registry: Registry, cutter: Cutter): Cut {
  const { communicator } = cutter;
  const subject = subjectOf({ problem }, communicator);
  const { method, request } = firstCandidate({ subject, settings: domain.solver.settings, registry });
  if (!method.pieces)
    refusePieces(domain, `The method "${nameOf(request.settings.method ?? 'auto')}" looks at all the cells.`);

  const cut = cutter.cutOf(domain.name);
  const subdomains = method.uses.includes('subdomains') ? subdomainsFor(request) : undefined;
  const { cells = 0, refined = false } = cutter.origins.get(domain.name) ?? {};
  const nested = refined && (method.pieces === 'nested' || needsNested(request.settings, registry));
  if (nested && cells < CELLS_TO_CUT * [subdomains ?? communicator.size].flat().reduce((a, b) => a * b)) {
    refusePieces(domain, `Geometric coarsening ends at ${cells} cells, too few to share out.`);
  }
  return { ...cut, subdomains, partition: subdomains === undefined ? undefined : cut.partition, nested };
}

/** Collective. About the first linear system of each domain in pieces that is coupled, transient or nonlinear. */
function firstSystems(
  given: Case,
  { members, models }: CaseSetUp,
  communicator: Communicator,
): { domain: Domain; problem: DiscreteProblem }[] {
  if (!members.some(({ domain }) => domain.mesh.piece)) return [];
  const { discretized, links } = assembleCoupled(given, members, models, { communicator });
  for (const link of links) link.dispose?.();
  const { time } = given;
  return discretized.participants.flatMap(({ name, model, first, inPieces }) => {
    if (!inPieces) return [];
    const domain = given.domains.find((one) => one.name === name) as Domain;
    const stepping = time?.stepping.get(name);
    const shift = time && stepping ? 1 / (stepping.step ?? time.window ?? time.end) : 0;
    const linearize = (): DiscreteProblem =>
      underDomain(domain, 'solver', () => model.linearize(first, shift, 'picard'));
    return { domain, problem: collectively(communicator, linearize) };
  });
}

/** Collective. Gives the cutter the cuts that a case's pieces call for, and says whether any has changed. */
export function reviewCuts(given: Case, setUp: CaseSetUp, cutter: Cutter): boolean {
  const plain = setUp.plain.filter(({ domain }) => domain.mesh.piece);
  let changed = false;
  for (const { domain, problem } of [...plain, ...firstSystems(given, setUp, cutter.communicator)]) {
    const cut = underDomain(domain, 'solver', () => bestCut(domain, problem, setUp.models.registry, cutter));
    changed ||= JSON.stringify(cut) !== JSON.stringify(cutter.cutOf(domain.name));
    cutter.cuts.set(domain.name, cut);
  }
  return changed;
}
