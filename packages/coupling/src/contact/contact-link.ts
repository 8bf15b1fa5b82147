import { InputError, suggest, type ParameterStrategy, type Relation, type Transmission } from '@schwarzkit/core';
import type { SparseMatrix } from '@schwarzkit/core';
import { measure as measureOf } from '@schwarzkit/mesh';
import type { Link } from '../engine/link.js';
import type { Participant, Port } from '../participants/participant.js';
import type { Responses } from '../responses/responses.js';
import { feltAcross } from '../responses/touching.js';
import { transferBetween, type TransferOptions } from '../transfer/in-space.js';
import { ContactSide } from './contact-side.js';
import { CrossPoints } from './cross-points.js';
import { attainable, redundancies } from './redundancy.js';
import { choicesOf, flowsOf } from './report.js';
import { sensitivityOf } from './sensitivity.js';
import { both, stiffnessOf, tune, type Pair, type Tuning } from './tuning.js';

/** A port on a contact. */
export interface ContactEnd {
  readonly participant: Participant;
  readonly port: string;
  /** What the law asks of this side: throughout, or at each function of the other side. Default: continuity. */
  readonly relation?: Relation | readonly Relation[];
  /** This side's own condition, as for a solver that takes only values. Default: the link's. */
  readonly transmission?: Transmission;
}

export interface ContactLinkOptions extends Pick<TransferOptions, 'gap' | 'weight'> {
  readonly name?: string;
  readonly transmission: Transmission;
  /** Default: min-max over both sides' parameters at once. */
  readonly strategy?: ParameterStrategy;
  readonly transfer?: TransferOptions['method'];
  /** Share one among all the contacts of a problem in which three or more domains meet. */
  readonly crossPoints?: CrossPoints;
}

const CONTINUITY: Relation = [1, 0, 0, -1];

function refuse(code: string, message: string, hint: string, key?: string): never {
  throw new InputError(code, { key, message, hint });
}

function portOf({ participant: { name, ports }, port }: ContactEnd): Port {
  if (Object.hasOwn(ports, port)) return ports[port];
  return refuse('coupling-graph', `"${name}" has no port "${port}".`, suggest(port, Object.keys(ports)));
}

function bySide(sides: Pair<Transmission>): Transmission {
  if (sides[0] === sides[1]) return sides[0];
  return {
    name: `${sides[0].name} and ${sides[1].name}`,
    needs: [...sides[0].needs, ...sides[1].needs],
    free: (side) => sides[side.index].free(side),
    condition: (side, tuned) => sides[side.index].condition(side, tuned),
  };
}

function checkEnds(ends: Pair<ContactEnd>, { name, needs }: Transmission): void {
  const names = ends.map(({ participant }) => `"${participant.name}"`).join(' and ');
  const kinds = ends.map((end) => `${portOf(end).components ?? 1} ${end.participant.complex ? 'complex' : 'real'}`);
  if (kinds[0] !== kinds[1]) {
    const message = `The traces of ${names} have ${kinds.join(' and ')} components.`;
    refuse('law-mismatch', message, 'Name a law that joins them.', 'law');
  }
  const lacks = {
    'tangential-gradient': ends.some((end) => portOf(end).space.degree === 0) && 'derivatives along the interface',
    complex: !ends[0].participant.complex && 'complex fields',
    blocks: 'overlapping blocks of one matrix',
  };
  const lacking = needs.map((need) => lacks[need] ?? need).find(Boolean);
  if (!lacking) return;
  const message = `"${name}" needs ${lacking}, which ${names} do not have.`;
  refuse('transmission-mismatch', message, 'Choose another condition, such as robin.', 'transmission');
}

/**
 * Each side's condition enforces one combination of the law's two equations. If they are the same one on any mode,
 * the iteration would settle on something that is not the solution.
 */
function checkConditions({ conditions, sides }: Tuning, [a, b, c, d]: Relation, transmission: string): void {
  const signs = Object.values(sides[0].wavenumbers).map((k) => {
    const [[trace0, flux0], [trace1, flux1]] = conditions.map((condition) => {
      const symbol = 'form' in condition ? (condition.symbol?.(k, 0) ?? NaN) : undefined;
      return symbol === undefined ? [1, 0] : [typeof symbol === 'number' ? symbol : NaN, 1];
    });
    const terms = [trace0 * trace1 * b, trace0 * flux1 * d, -flux0 * trace1 * a, -flux0 * flux1 * c];
    const determinant = terms.reduce((sum, term) => sum + term);
    return Math.abs(determinant) <= 1e-4 * Math.max(...terms.map(Math.abs)) ? 0 : Math.sign(determinant);
  });
  if (!(signs[0] * signs[1] <= 0)) return;
  if (conditions.every((condition) => 'dirichlet' in condition)) {
    const message = `"${transmission}" passes only values both ways, which couples domains only where they overlap.`;
    refuse('needs-overlap', message, 'Use robin or dirichlet-neumann.', 'transmission');
  }
  const message = `With these parameters "${transmission}" asks the same of both sides, and half of the law goes unmet.`;
  refuse('transmission-mismatch', message, 'Leave its parameters to be tuned, or use robin.', 'transmission');
}

/** The share of a pressure that drives a flow: its range, and what the outflow takes. Its level moves nothing. */
function drivingShare(pressure: Float64Array, outflow: Float64Array, stiffness: number): number {
  const [low, high] = [Math.min, Math.max].map((pick) => pressure.reduce((a, b) => pick(a, b)));
  const driving = high - low + stiffness * outflow.reduce((most, u) => Math.max(most, Math.abs(u)), 0);
  return driving / Math.max(driving, -low, high) || 1;
}

function coverageOf({ space: { surface } }: Port, measure: number): number {
  return surface.mesh.dimension === 0 ? 1 : Math.min(1, measure / measureOf(surface.mesh));
}

/** Whether a side's part of the law holds at any level. Where a fluid's facet is not covered, its pressure is zero. */
function passesLevel({ port, relations }: ContactSide, sides: Pair<ContactSide>, measure: number): boolean {
  if ((port.incompressible || port.outflow) && coverageOf(port, measure) < 0.999) return false;
  if (sides.some(({ port }) => port.outflow))
    return relations.every(([a, b, c, d]) => a === 0 && d === 0 && b === -c && Math.abs(b) === 1);
  return relations.every(([a, , c, d]) => a === 1 && c === 0 && d === -1);
}

/**
 * Joins two ports that touch. Each side solves with q + Λ u = g, and gets g = Λ u* + q*, where u* and q* are the trace
 * and the flux that the law asks of it given the other's. Under continuity on matching meshes that is the familiar
 * (Λᵢ + Λⱼ) uⱼ − gⱼ. Parameters are constant on the contact, so what leaves one side enters the other on any meshes.
 */
export function contactLink(ends: Pair<ContactEnd>, options: ContactLinkOptions): Link {
  return contactBetween(ends, options);
}

/** The same link. With `responses`, their matrices take the place of the transmission's forms. */
export function contactBetween(ends: Pair<ContactEnd>, options: ContactLinkOptions, responses?: Responses): Link {
  const transmission = bySide(both((s) => ends[s].transmission ?? options.transmission));
  const { strategy, gap, weight, crossPoints = new CrossPoints() } = options;
  const { name = ends.map(({ participant }) => participant.name).join('-') } = options;
  checkEnds(ends, transmission);
  const transfer = transferBetween(portOf(ends[0]).space, portOf(ends[1]).space, {
    method: options.transfer,
    gap,
    weight,
  });
  if (responses && !transfer.matching) {
    transfer.heap.dispose();
    const message = `"${transmission.name}" would not conserve the flux between meshes that touch without matching.`;
    refuse('transmission-mismatch', message, 'Use robin, or let the domains overlap.', 'transmission');
  }
  const measure = transfer.contact.weights.reduce((a, b) => a + b);
  const sides = both((s) => {
    const { participant, port, relation = CONTINUITY } = ends[s];
    const count = portOf(ends[1 - s]).space.size;
    const relations = Array.isArray(relation[0]) ? relation : new Array(count).fill(relation);
    return new ContactSide(participant, port, transfer, s, relations as Relation[]);
  });
  const rigid = sides.every(({ relations }) => relations.every(([, b, c]) => b === 0 && c === 0));
  const redundant = rigid
    ? redundancies(sides, transfer, crossPoints)
    : both((s) => new Uint8Array((sides[s].port.components ?? 1) * sides[s].port.space.size));
  let tuning: Tuning | undefined;
  const felt = (s: 0 | 1, response: SparseMatrix): SparseMatrix => feltAcross(sides[s], sides[1 - s], response);
  const answer = (matrix: SparseMatrix | undefined, s: number): void =>
    matrix && sides[s].close({ matrix }, redundant[s]);
  let sensitivity = 1;

  return {
    name,
    channels: sides.map((side, s) => ({
      to: side.participant.name,
      port: side.portName,
      quantity: side.port.quantity,
      sources: [
        { from: ends[1 - s].participant.name, port: ends[1 - s].port, map: (data) => side.datum(sides[1 - s], data) },
      ],
      weights() {
        const { conditions, sides: described } = tuning as Tuning;
        return side.weights('dirichlet' in conditions[s] ? undefined : stiffnessOf(conditions[s], described[s]));
      },
      significance(meanAt) {
        if (!side.port.outflow) return 1;
        const { conditions, sides: described } = tuning as Tuning;
        const [outflow, pressure] = [s, 1 - s].map((e) => meanAt(ends[e].participant.name, ends[e].port).trace);
        return drivingShare(pressure, outflow, stiffnessOf(conditions[s], described[s]));
      },
    })),
    passesLevel: sides.every((side) => passesLevel(side, sides, measure)),
    sensitivity: () => sensitivity,
    prepare(gridOf) {
      responses?.forget();
      const given = both((s) => {
        const { participant, port, relations } = sides[s];
        return { participant, port, grid: gridOf(participant.name), relation: relations[relations.length >> 1] };
      });
      const tuned = tune(transmission, strategy, given, measure);
      checkConditions(tuned, given[1].relation, transmission.name);
      const conditions = both((s) =>
        attainable(tuned.conditions[s], sides[s], tuned.sides[s], { redundant: redundant[s], crossPoints }),
      );
      tuning = { ...tuned, conditions };
      if (!responses) sensitivity = sensitivityOf(tuning, given[1].relation);
      conditions.forEach((condition, s) => {
        const { space, components = 1 } = sides[s].port;
        const wholeRim = rigid && !transfer.matching && 'form' in condition && condition.lowersRim;
        const lowered = redundant[s].map((flag, k) => flag | (wholeRim ? space.rim[Math.floor(k / components)] : 0));
        sides[s].close(condition, lowered);
      });
    },
    refresh: (window, onOwners) => responses?.refresh(window, onOwners, felt).forEach(answer),
    save: () => responses?.save(),
    restore: (saved) => responses?.restore(saved, felt).forEach(answer),
    report: (meanAt) => ({
      ...flowsOf(
        sides,
        ends.map(({ participant, port }) => meanAt(participant.name, port)),
      ),
      measure,
      coverage: Object.fromEntries(sides.map(({ participant, port }) => [participant.name, coverageOf(port, measure)])),
      matching: transfer.matching,
      predictedContraction: responses ? undefined : tuning?.predictedContraction,
      choices: responses?.choices ?? (tuning && choicesOf(tuning, transmission.name)),
    }),
    dispose: () => transfer.heap.dispose(),
  };
}
