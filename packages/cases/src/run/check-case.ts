import type { DiscreteProblem, Facets, Mesh, Model, Registry } from '@schwarzkit/core';
import type { LinkReport } from '@schwarzkit/coupling';
import { cellCount, outerFacets, selectFacets } from '@schwarzkit/mesh';
import type { Case, Domain } from '../case/case.js';
import { assembleCoupled, checkedCoupling } from '../coupled/assemble.js';
import { describeInterface } from '../coupled/summarize.js';
import { unjoinedContacts } from '../coupled/unjoined.js';
import { Faults, locating } from '../document/faults.js';
import { defaultRegistry } from '../registry.js';
import { estimateMemory, rehearseSolver } from '../solver/index.js';
import { underDomain } from './places.js';
import { setUpCase } from './set-up.js';
import type { InterfaceSummary } from './summary.js';

/** What a sound domain would solve. */
export interface DomainCheck {
  readonly physics: string;
  readonly discretization: string;
  readonly field: string;
  readonly linear: boolean;
  readonly dimension: number;
  readonly cells: number;
  readonly unknowns: number;
  /** An estimate, in bytes. */
  readonly memory: number;
  /** The boundaries that have a condition. */
  readonly boundaries: readonly string[];
  /** Outer facets with the natural condition, by group. The name is null for those in no group. */
  readonly natural: readonly { readonly name: string | null; readonly facets: number }[];
}

/** What a sound case would solve. */
export interface CaseCheck {
  readonly domains: Readonly<Record<string, DomainCheck>>;
  readonly interfaces: Readonly<Record<string, InterfaceSummary>>;
  /** What is allowed, but may be an oversight. */
  readonly warnings: readonly string[];
}

/** One number for each facet. No cell has eight sides. */
function facetKeys({ cells, sides }: Facets): number[] {
  return Array.from(cells, (cell, i) => 8 * cell + sides[i]);
}

function naturalBoundaries(mesh: Mesh, model: Model): DomainCheck['natural'] {
  const free = new Set(facetKeys(outerFacets(mesh)));
  for (const { facets } of model.boundaries) for (const key of facetKeys(facets)) free.delete(key);
  const unnamed = new Set(free);
  const natural: { name: string | null; facets: number }[] = [];
  for (const { dimension, name, tag } of mesh.groups) {
    if (dimension !== mesh.dimension - 1) continue;
    const keys = facetKeys(selectFacets(mesh, name ?? tag)).filter((key) => free.has(key));
    for (const key of keys) unnamed.delete(key);
    natural.push({ name: name ?? String(tag), facets: keys.length });
  }
  return [...natural, { name: null, facets: unnamed.size }].filter(({ facets }) => facets > 0);
}

function describe(
  domain: Domain,
  model: Model,
  problem: DiscreteProblem,
  settings = domain.solver.settings,
): DomainCheck {
  return {
    physics: domain.physics.type,
    discretization: domain.discretization.type,
    field: model.field,
    linear: true,
    dimension: domain.mesh.dimension,
    cells: cellCount(domain.mesh),
    unknowns: problem.size,
    memory: estimateMemory({ problem }, settings),
    boundaries: model.boundaries.filter(({ coupled }) => !coupled).map(({ name }) => name),
    natural: naturalBoundaries(domain.mesh, model),
  };
}

function check(given: Case, registry: Registry): CaseCheck {
  const { plain, members, models } = setUpCase(given, registry);
  const faults = new Faults();
  const checks = new Map<string, DomainCheck>();
  const warnings: string[] = [];
  for (const { domain, model, problem } of plain) {
    faults.attempt('', () => {
      underDomain(domain, 'discretization', () => problem.assemble());
      const found = underDomain(domain, 'solver', () => rehearseSolver(domain.solver.settings, registry, { problem }));
      warnings.push(...found.map((warning) => `${domain.name}: ${warning}`));
    });
    checks.set(domain.name, describe(domain, model, problem));
  }

  let links: Record<string, LinkReport> = {};
  faults.attempt('', () => {
    if (members.length === 0) return;
    const assembly = assembleCoupled(given, members, models);
    const coupling = checkedCoupling(given, assembly);
    links = coupling.linkReports();
    for (const one of members) if ('describe' in one) checks.set(one.domain.name, one.describe());
    assembly.discretized.participants.forEach((participant, p) => {
      const { domain } = assembly.members[p];
      const { model, first } = participant;
      const stepping = given.time?.stepping.get(domain.name);
      const shift = given.time && stepping ? 1 / (stepping.step ?? given.time.end) : 0;
      const problem = underDomain(domain, 'discretization', () => model.linearize(first, shift, 'picard'));
      // Another domain's field has no value yet, and neither has its own, so nothing may be judged by them.
      if (model.linear && model.operatorDependencies.every((name) => name === 't')) {
        faults.attempt('', () => underDomain(domain, 'discretization', () => problem.assemble()));
      }
      const settings = participant.collective ? domain.solver.settings : { method: 'direct' };
      checks.set(domain.name, {
        ...describe(domain, assembly.discretized.models[p], problem, settings),
        linear: model.linear,
      });
    });
    coupling.dispose();
  });
  faults.throwIfAny();

  const interfaces = given.interfaces.map((one): [string, InterfaceSummary] => {
    const { flows: _, balance: __, ...found } = describeInterface(one, links[one.name]);
    return [one.name, found];
  });
  return {
    domains: Object.fromEntries(given.domains.map(({ name }) => [name, checks.get(name) as DomainCheck])),
    interfaces: Object.fromEntries(interfaces),
    warnings: [...warnings, ...unjoinedContacts(given)],
  };
}

/** Does everything short of solving, and describes the case. It assembles, which tests the coefficients' values. */
export function checkCase(given: Case, registry: Registry = defaultRegistry()): CaseCheck {
  return locating(given.source, () => check(given, registry));
}
