import { frozenModel, InputError, type OpenLevel, type SparseMatrix } from '@schwarzkit/core';
import { fromTriplets } from '@schwarzkit/linalg';
import type { Channel, ChannelSource, Link } from '../engine/link.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import type { Port, TimeGrid } from '../participants/participant.js';

/** A domain's part in a level, and one of its ports on a contact, to take its coefficients from. */
export interface Sharer {
  readonly participant: ModelParticipant;
  readonly levels: readonly OpenLevel[];
  readonly port: Port;
}

type Supply = ReturnType<OpenLevel['supply']>;

/** The share of the mean that one sweep sets out to remove. Mean and source circle under plain sweeps, whatever it is. */
const GAIN = 0.25;

const sum = (terms: readonly number[]): number => terms.reduce((a, b) => a + b, 0);
const measureOf = ({ levels }: Sharer): number => sum(levels.map(({ measure }) => measure));
/** The load on a domain's equations for a unit source. */
const signOf = ({ levels }: Sharer): number => (levels[0].pressure ? -1 : 1);

/** The row that takes a state to the integral of its field. */
function integration({ participant, levels }: Sharer): SparseMatrix {
  const column = levels.flatMap(({ coefficients }) => [...coefficients]);
  const values = levels.flatMap(({ integrals }) => [...integrals]);
  return fromTriplets({ rows: 1, columns: participant.model.size, row: column.map(() => 0), column, values });
}

/** About how far a unit source raises a domain's mean in one solve. */
function responseOf({ participant: { diameter, model }, levels, port }: Sharer, grid: TimeGrid | undefined): number {
  const shift = grid ? 1 / (grid.steps[1] - grid.steps[0]) : 0;
  const frozen = port.frozen?.(shift) ?? frozenModel({});
  const stiffness = (k: number): number => Math.hypot(frozen.symbol(k).re, frozen.symbol(k).im);
  if (!levels[0].pressure) return diameter / stiffness(1 / diameter);
  // The volume must leave against the transmission condition, which is tuned between the longest and shortest waves.
  return diameter * stiffness(Math.sqrt(8 * model.size ** (1 / model.mesh.dimension)) / diameter);
}

function requireBalanced(sharers: readonly Sharer[], supplies: readonly Supply[], time: number): void {
  const net = sum(supplies.map(({ net }) => net));
  if (Math.abs(net) <= sum(supplies.map(({ slack }) => slack))) return;
  const names = sharers.map(({ participant }) => `"${participant.name}"`).join(', ');
  const amount = `${Number(net.toPrecision(4))}${time === 0 ? '' : ` at t = ${Number(time.toPrecision(8))}`}`;
  if (sharers.some(({ levels }) => levels[0].pressure)) {
    throw new InputError('flow-not-balanced', {
      message: `The flow in ${names} is closed all round, but a net volume of ${amount} enters, which an incompressible fluid cannot take up.`,
      hint: 'Give an outlet a traction or a pressure instead, or balance the inflow and the outflow.',
    });
  }
  throw new InputError('level-not-fixed', {
    message: `Nothing fixes the level in ${names}: with only fluxes given (pure Neumann), a steady state needs them and the sources to sum to zero, but they sum to ${amount}.`,
    hint: 'Hold a value on a boundary of one of them, or add a Robin (convection) condition or a reaction.',
  });
}

/**
 * Gives a level that some domains share a zero mean over them all. The multiplier of that constraint is a uniform
 * source s, which makes up for what the discrete data miss of a balance. It is one more unknown of the iteration: the
 * first domain takes s ← s − α mean, and the others take its s. Data that miss by more than the meshes explain are refused.
 */
export function levelLink(name: string, sharers: readonly Sharer[]): Link {
  const [leader] = sharers;
  const total = sum(sharers.map(measureOf));
  for (const sharer of sharers) {
    sharer.participant.open(name, integration(sharer));
    sharer.participant.close(name, { matrix: fromTriplets([], { rows: 1, columns: 1 }), throughout: true });
  }
  let alpha = 1;
  const term = (from: Sharer, to: Sharer, ofSource: number, ofMean: number): ChannelSource => ({
    from: from.participant.name,
    port: name,
    map: ({ trace, flux }) =>
      Float64Array.of(signOf(to) * (ofSource * signOf(from) * (flux?.[0] ?? 0) - (ofMean * alpha * trace[0]) / total)),
  });
  const channels = sharers.map((to): Channel => ({
    to: to.participant.name,
    port: name,
    quantity: to.port.quantity,
    sources:
      to === leader ? sharers.map((from) => term(from, to, Number(from === leader), 1)) : [term(leader, to, 1, 0)],
    // A source counts as the velocity, or the value, that it would bring about.
    weights: () => Float64Array.of((to.levels[0].pressure ? to.participant.diameter : GAIN / alpha) / GAIN),
  }));
  const supplyOf = ({ levels }: Sharer, time: number): Supply[] => levels.map((level) => level.supply(time));

  return {
    name,
    channels,
    fixesLevel: true,
    prepare(gridOf) {
      const responses = sharers.map((one) => measureOf(one) * responseOf(one, gridOf(one.participant.name)));
      alpha = (GAIN * total) / sum(responses);
      // Fields that the data read from other domains are not known before those are solved.
      if (sharers.some(({ participant }) => Object.keys(participant.first.feeds).length > 0)) return;
      const time = Array.from(gridOf(leader.participant.name)?.steps ?? []).at(-1) ?? 0;
      requireBalanced(
        sharers,
        sharers.flatMap((one) => supplyOf(one, time)),
        time,
      );
    },
    vet(window, onOwners) {
      const time = window?.end ?? 0;
      const names = sharers.map(({ participant }) => participant.name);
      requireBalanced(sharers, onOwners(names, (k) => supplyOf(sharers[k], time)).flat(), time);
    },
  };
}
