import type { Registry } from '@schwarzkit/core';
import { Coupling } from '@schwarzkit/coupling';
import type { Case } from '../case/case.js';
import { assembleCoupled } from '../coupled/assemble.js';
import { expectedSolves } from '../coupled/domain-solver.js';
import { locating } from '../document/faults.js';
import { defaultRegistry } from '../registry.js';
import { worthwhileWorkers } from '../solver/index.js';
import { setUpCase } from './set-up.js';

/** A domain with fewer unknowns is solved in less time than it takes to pass its data on. */
const WORTH_A_RANK = 1000;
/** This many solves with factors that are at hand cost as much as the first. */
const SOLVES_PER_SET_UP = 10;

/** How many of `cores` would speed up a case. */
export function workersFor(given: Case, cores: number, registry: Registry = defaultRegistry()): number {
  // A mesh's nodes are about the fewest unknowns that it can have, so only a small one needs discretizing to tell.
  const nodes = Math.max(...given.domains.map(({ mesh }) => mesh.coordinates.length / 3));
  const simple = !given.time && given.interfaces.length === 0;
  if (cores === 1 || (simple && worthwhileWorkers(nodes, cores) === cores)) return cores;

  const { plain, members, models } = setUpCase(given, registry);
  const wishes = plain.map(({ problem }) => worthwhileWorkers(problem.size, cores));
  if (members.length === 0) return Math.max(...wishes);

  const { participants, links, options } = locating(given.source, () => assembleCoupled(given, members, models));
  const coupling = new Coupling(participants, links, options);
  for (const turn of coupling.turns()) {
    // Domains that solve at the same time take a rank each. One that all ranks solve together is cut like any system.
    const whole = turn.filter(({ collective, cost = 0 }) => !collective && cost >= WORTH_A_RANK);
    const work = whole.map(({ name, cost = 0 }) => cost * (1 + expectedSolves(given, name) / SOLVES_PER_SET_UP));
    const beside = work.reduce((sum, share) => sum + share, 0) - Math.max(0, ...work);
    wishes.push(Math.min(whole.length, cores, worthwhileWorkers(2 * beside, cores)));
    for (const { collective, cost = 0 } of turn) if (collective) wishes.push(worthwhileWorkers(cost, cores));
  }
  coupling.dispose();
  return Math.max(1, ...wishes);
}
