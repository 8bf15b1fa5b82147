import type { Facets, Registry } from '@schwarzkit/core';
import { cellCount, outerFacets, selectFacets } from '@schwarzkit/mesh';
import type { Case } from '../case/case.js';
import { Faults, locating } from '../document/faults.js';
import { defaultRegistry } from '../registry.js';
import { estimateMemory, worthwhileWorkers } from '../solver/index.js';
import { type SetUp, setUpCase, underDomain } from './set-up.js';

/** What a sound domain would solve. */
export interface DomainCheck {
  readonly physics: string;
  readonly discretization: string;
  readonly field: string;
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

/** One number for each facet. No cell has eight sides. */
function facetKeys({ cells, sides }: Facets): number[] {
  return Array.from(cells, (cell, i) => 8 * cell + sides[i]);
}

function naturalBoundaries({ domain: { mesh }, model }: SetUp): DomainCheck['natural'] {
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

/** Does everything short of solving, and describes each domain. It assembles, which tests every coefficient's values. */
export function checkCase(given: Case, registry: Registry = defaultRegistry()): Record<string, DomainCheck> {
  const { domains } = setUpCase(given, registry);
  const faults = new Faults();
  for (const { domain, problem } of domains) {
    faults.attempt('', () => underDomain(domain, 'discretization', () => problem.assemble()));
  }
  locating(given.source, () => faults.throwIfAny());

  return Object.fromEntries(
    domains.map((setUp) => {
      const { domain, model, problem } = setUp;
      const check: DomainCheck = {
        physics: domain.physics.type,
        discretization: domain.discretization.type,
        field: model.field,
        dimension: domain.mesh.dimension,
        cells: cellCount(domain.mesh),
        unknowns: problem.size,
        memory: estimateMemory({ problem }, domain.solver.settings),
        boundaries: model.boundaries.map(({ name }) => name),
        natural: naturalBoundaries(setUp),
      };
      return [domain.name, check];
    }),
  );
}

/** How many of `cores` would speed up a case. */
export function workersFor(given: Case, cores: number, registry: Registry = defaultRegistry()): number {
  // A mesh's nodes are about the fewest unknowns that it can have, so only a small one needs discretizing to tell.
  const nodes = Math.max(...given.domains.map(({ mesh }) => mesh.coordinates.length / 3));
  if (worthwhileWorkers(nodes, cores) === cores) return cores;
  return worthwhileWorkers(Math.max(...setUpCase(given, registry).domains.map(({ problem }) => problem.size)), cores);
}
