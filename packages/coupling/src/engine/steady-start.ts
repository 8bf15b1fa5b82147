import { InputError, isSolveError, SolveError } from '@schwarzkit/core';
import type { ModelParticipant, StepRecord } from '../participants/model-participant.js';
import type { Participant } from '../participants/participant.js';
import { Coupling, type CouplingOptions, type CouplingReport } from './coupling.js';
import type { Link } from './link.js';

/** Stands for a participant that is only listened to, and stays as it is. */
function asItIs(participant: ModelParticipant): Participant {
  const { name, ports, complex } = participant;
  const initial = (): ReturnType<ModelParticipant['initial']> => participant.initial();
  const solve = (): ReturnType<Participant['solve']> =>
    Object.fromEntries(Object.entries(initial()).map(([port, data]) => [port, [data]]));
  return { name, ports, complex, linear: true, initial, solve, close: () => undefined };
}

/** These participants, with all that a chain of two-way links joins to them. */
export function joinedTo(names: Iterable<string>, links: readonly Link[]): Set<string> {
  const joined = new Set(names);
  for (const name of joined) {
    for (const { channels } of links) {
      if (channels.some(({ to }) => to === name)) for (const { to } of channels) joined.add(to);
    }
  }
  return joined;
}

/**
 * Collective. Makes the steady state at time zero the first state of the named participants. Call it before their
 * `Coupling` is made. Others that share an interface with them are solved along, and then keep their own first state;
 * those whose fields they only read are taken as they are.
 */
export function steadyStart(
  participants: readonly ModelParticipant[],
  links: readonly Link[],
  names: readonly string[],
  options: CouplingOptions = {},
): { report: CouplingReport; records: Map<string, StepRecord> } {
  const solved = joinedTo(names, links);
  const adrift = participants.find(
    ({ name, floating }) => floating && names.includes(name) && joinedTo([name], links).size === 1,
  );
  if (adrift) {
    throw new InputError('level-not-fixed', {
      key: `domains.${adrift.name}.initial`,
      message: `Nothing fixes the level in "${adrift.name}", so it has no one steady state to start from.`,
      hint: 'Give its first values, or hold a value on a boundary.',
    });
  }
  const coupling = new Coupling(
    participants.map((one) => (solved.has(one.name) ? one : asItIs(one))),
    links.filter(({ channels }) => channels.some(({ to }) => solved.has(to))),
    // A fixed number of sweeps would stop short of the steady state.
    options.solver?.().fixedCount ? { ...options, solver: undefined } : options,
  );
  let report: CouplingReport;
  try {
    report = coupling.solve();
  } catch (error) {
    if (!isSolveError(error) || error.code === 'cancelled') throw error;
    throw new SolveError(error.code, `In the steady start: ${error.message}`, { report: error.report, cause: error });
  }
  const { communicator } = coupling;
  const own = participants.filter(({ name }) => names.includes(name) && coupling.ownerOf(name) === communicator.rank);
  const firstSteps = (some: readonly ModelParticipant[]): [string, StepRecord][] =>
    some.map(({ name, steps }) => [name, steps[0]]);
  const records = new Map([
    ...communicator.allGather(firstSteps(own.filter(({ inPieces }) => !inPieces))).flat(),
    ...firstSteps(participants.filter(({ name, inPieces }) => inPieces && names.includes(name))),
  ]);
  for (const one of participants) {
    const { time, state } = records.get(one.name) ?? one.current;
    one.restore({ time, state });
  }
  return { report, records };
}
