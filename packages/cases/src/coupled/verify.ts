import { isInputError, isSolveError } from '@schwarzkit/core';
import { solveUndivided } from '@schwarzkit/coupling';
import type { Case } from '../case/case.js';
import type { Models } from '../run/models.js';
import { euclideanNorm, type SolveSummary } from '../run/summary.js';
import { assembleCoupled, type Assembly } from './assemble.js';
import type { CoupledOutcome } from './run-coupled.js';

/**
 * Solves the members again, as one system, and compares the last states. Domains with the same field are measured
 * together, and the distance is that of the field which differs most.
 */
export function verifyCoupled(
  given: Case,
  members: Assembly['members'],
  models: Models,
  { records, course }: CoupledOutcome,
): NonNullable<SolveSummary['verify']> {
  const apart = members.find((one) => 'participant' in one);
  if (apart) return { distance: null, why: `"${apart.domain.name}" has no undivided form: its grids share no nodes.` };
  const divided = members.find(({ domain }) => domain.mesh.piece);
  if (divided) return { distance: null, why: `"${divided.domain.name}" was read in pieces. Give readCase verify too.` };
  const { participants, links } = assembleCoupled(given, members, models).discretized;
  const answers = records.map((record) => record?.state as Float64Array);
  // A nonlinear problem may have several solutions. The one to compare with is the nearest.
  const isLinear = participants.every(({ linear, first }) => linear && Object.keys(first.feeds).length === 0);
  const firsts = course?.first.map(({ state }) => state) ?? (isLinear ? [] : answers);
  const start = new Map(firsts.map((state, p) => [participants[p].name, state]));
  try {
    const states = solveUndivided(participants, links, { windows: course?.windows, start });
    const norms = new Map<string, { apart: number; size: number }>();
    participants.forEach(({ name, model }, p) => {
      const state = states.get(name) as Float64Array;
      const { apart, size } = norms.get(model.fields[0].name) ?? { apart: 0, size: 0 };
      norms.set(model.fields[0].name, {
        apart: Math.hypot(apart, euclideanNorm(state.map((value, i) => value - answers[p][i]))),
        size: Math.hypot(size, euclideanNorm(state)),
      });
    });
    return { distance: Math.max(...[...norms.values()].map(({ apart, size }) => apart / (size || 1))) };
  } catch (error) {
    if (isInputError(error) && error.code === 'not-undividable') return { distance: null, why: error.message };
    if (!isSolveError(error) || error.code === 'cancelled') throw error;
    return { distance: null, why: `The undivided solve failed. ${error.message}` };
  } finally {
    for (const link of links) link.dispose?.();
  }
}
