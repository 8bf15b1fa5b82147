import type { Evolution, TimeLevel } from '@schwarzkit/time-integrators';
import type { Link } from '../engine/link.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import type { TimeWindow } from '../participants/participant.js';
import { refuseUndivided } from './conditions.js';
import { JoinedSystem } from './joined-system.js';

export interface UndividedOptions {
  /** The windows of a transient problem, in order. Default: the problem is steady. */
  readonly windows?: readonly TimeWindow[];
  /** States by participant: the first ones, or the guess for a steady state. Default: the participants' own. */
  readonly start?: ReadonlyMap<string, Float64Array>;
}

function stack(parts: readonly ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((offset: number, part) => (whole.set(part, offset), offset + part.length), 0);
  return whole;
}

/** Those that are stepped, with all that depend on them. The rest are in equilibrium by themselves. */
function evolving(participants: readonly ModelParticipant[], links: readonly Link[]): ModelParticipant[] {
  const names = new Set(participants.filter((one) => one.equations().integrator).map(({ name }) => name));
  const channels = links.flatMap((link) => link.channels);
  for (const name of names) {
    for (const { to, sources } of channels) if (sources.some(({ from }) => from === name)) names.add(to);
  }
  return participants.filter(({ name }) => names.has(name));
}

function requireSameSteps(group: readonly ModelParticipant[], window: TimeWindow): void {
  const schemeOf = (one: ModelParticipant): string => {
    const { steps, samples, order } = one.grid(window);
    return JSON.stringify([steps.length, samples, order, one.equations().integrator?.explicit]);
  };
  const other = group.find((one) => schemeOf(one) !== schemeOf(group[0]));
  if (!other) return;
  refuseUndivided(
    `"${group[0].name}" and "${other.name}" differ in their steps or their integrators, so no one system holds both.`,
  );
}

/**
 * Solves coupled models as one sparse system, with their interface conditions among its equations, by a factorization
 * and Newton's method. It shares the discrete equations with a `Coupling`, and none of its iteration. Give it
 * participants that no `Coupling` is using. Returns their last states, or throws an InputError that says why there is
 * no such system.
 */
export function solveUndivided(
  participants: readonly ModelParticipant[],
  links: readonly Link[],
  { windows, start }: UndividedOptions = {},
): Map<string, Float64Array> {
  const states = new Map(participants.map(({ name, current }) => [name, start?.get(name) ?? current.state]));
  const stateOf = (name: string): Float64Array => states.get(name) as Float64Array;
  const stepped = windows ? evolving(participants, links) : [];
  const groups = [participants.filter((one) => !stepped.includes(one)), stepped];
  const levels = groups.map((group): TimeLevel => ({ time: 0, state: stack(group.map(({ name }) => stateOf(name))) }));
  const integrator = stepped.map((one) => one.equations().integrator).find(Boolean);
  const flags = stepped.map(({ model, first }) =>
    first.state.map((_, i) => model.algebraic?.[model.complex ? i >> 1 : i] ?? 0),
  );
  const algebraic = stepped.some(({ model }) => model.algebraic) ? Uint8Array.from(stack(flags)) : undefined;

  let systems: (JoinedSystem | undefined)[] = [];
  let preparedFor: string | undefined;
  function prepare(window: TimeWindow | undefined): void {
    const grids = new Map(participants.map((one) => [one.name, window && one.grid(window)]));
    const timing = window ? (window.end - window.start).toPrecision(10) : 'steady';
    if (window) requireSameSteps(stepped, window);
    if (timing === preparedFor) return;
    preparedFor = timing;
    // Where meshes do not match, the discrete solution depends on the conditions' parameters.
    for (const link of links) link.prepare?.((name) => grids.get(name));
    for (const system of systems) system?.dispose();
    systems = groups.map((group) => (group.length > 0 ? new JoinedSystem(group, links, stateOf) : undefined));
  }

  function publish(g: number): void {
    let offset = 0;
    for (const { name } of groups[g]) states.set(name, levels[g].state.slice(offset, (offset += stateOf(name).length)));
  }

  try {
    for (const window of windows ?? [undefined]) {
      prepare(window);
      const [still, moving] = systems;
      still?.solve({ time: window?.end ?? 0 }, levels[0].state);
      publish(0);
      if (!window || !moving || !integrator) continue;
      const evolution: Evolution = {
        algebraic,
        solve: (stage, u) => moving.solve(stage, u),
        hold: (time, u) => moving.hold({ time }, u),
      };
      for (const end of Array.from(stepped[0].grid(window).steps).slice(1))
        levels[1] = integrator.step(evolution, levels[1], end);
      publish(1);
    }
  } finally {
    for (const system of systems) system?.dispose();
  }
  return states;
}
