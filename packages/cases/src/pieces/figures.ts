// A domain's figures, from the cells that each rank owns.
import type { Communicator, Field, FieldValue, Solution } from '@schwarzkit/core';
import { collectively } from '@schwarzkit/parallel';
import { type Answer, fieldsOf } from '../run/figures.js';
import { underDomain } from '../run/places.js';
import { sampleKey, samplesIn } from './samples.js';

/** A flow through unnamed facets that is this small beside the others is rounding. */
const NEGLIGIBLE = 1e-9;
const REST = '*';

/** An answer on a piece. Making its solutions may fail on one rank alone, so that is left to whoever needs them. */
export interface PieceAnswer extends Pick<Answer, 'domain' | 'exact' | 'partOf'> {
  readonly solutions: () => readonly Solution[];
}

/** What will be asked of joined solutions: everything, or ranges and probes, with or without flows. */
export type Detail = 'all' | 'flows' | 'probes';

/** One rank's share of a field's figures, as plain data. */
interface Share extends Partial<ReturnType<Field['statistics']> & ReturnType<Solution['errors']>> {
  readonly samples: readonly { key: string; layer: number; value?: FieldValue }[];
  readonly flows?: ReturnType<Solution['flows']>;
}

function sharesOf({ domain, exact = {} }: PieceAnswer, solutions: readonly Solution[], detail: Detail): Share[] {
  const points = [...samplesIn(domain)].filter(([, { probed }]) => probed || detail === 'all');
  return fieldsOf(solutions).map((field, f) => {
    const solution = solutions.at(f);
    return {
      ...(detail === 'all' ? field.statistics() : solution && (field.range?.() ?? field.statistics())),
      ...(detail === 'all' && Object.hasOwn(exact, field.name) && solution?.errors(exact[field.name])),
      samples: points.map(([key, { x, layer }]) => ({ key, layer, value: field.at(x) })),
      flows: detail === 'probes' ? undefined : solution?.flows(),
    };
  });
}

function total(values: readonly FieldValue[]): FieldValue {
  return values.reduce((a, b) => (typeof a === 'number' ? a + Number(b) : a.map((x, k) => x + (b as number[])[k])));
}

function norm(shares: readonly Share[], of: 'l2Norm' | 'l2Error' | 'h1Error'): number {
  return shares.reduce((sum, share) => Math.hypot(sum, share[of] ?? NaN), 0);
}

function joinedField(name: string, shares: readonly Share[]): Field {
  const samples = shares.flatMap((share) => share.samples).sort((a, b) => b.layer - a.layer);
  const values = new Map(samples.map(({ key, value }) => [key, value]));
  const range = (): { min: number; max: number } => ({
    min: shares.reduce((least, { min = NaN }) => Math.min(least, min), Infinity),
    max: shares.reduce((most, { max = NaN }) => Math.max(most, max), -Infinity),
  });
  return {
    name,
    range,
    at: (x) => values.get(sampleKey(x)),
    statistics: () => ({
      ...range(),
      integral: total(shares.map(({ integral = NaN }) => integral)),
      l2Norm: norm(shares, 'l2Norm'),
    }),
  };
}

function joinedFlows(shares: readonly Share[], restIsNamed: boolean): Record<string, FieldValue> {
  const byName = new Map<string, FieldValue>();
  for (const [name, flow] of shares.flatMap(({ flows = {} }) => Object.entries(flows))) {
    const before = byName.get(name);
    byName.set(name, before === undefined ? flow : total([before, flow]));
  }
  const size = (flow: FieldValue = 0): number => Math.max(...[flow].flat().map(Math.abs));
  const largest = Math.max(0, ...[...byName].map(([name, flow]) => (name === REST ? 0 : size(flow))));
  if (!restIsNamed && size(byName.get(REST)) <= NEGLIGIBLE * largest) byName.delete(REST);
  return Object.fromEntries(byName);
}

/**
 * Collective. Gives rank 0 solutions that have the figures of the whole domain. Their fields can be read only at the
 * domain's probes and lines, and their picture is still of rank 0's piece.
 */
export function joinSolutions(answer: PieceAnswer, communicator: Communicator, detail: Detail): Solution[] | undefined {
  const { domain } = answer;
  const { solutions, shares } = collectively(communicator, () =>
    underDomain(domain, 'discretization', () => {
      const own = answer.solutions();
      return { solutions: own, shares: sharesOf(answer, own, detail) };
    }),
  );
  const all = communicator.gather(shares);
  if (!all) return undefined;
  const sharesAt = (f: number): Share[] => all.map((theirs) => theirs[f]);
  const fields = fieldsOf(solutions).map(({ name }, f) => joinedField(name, sharesAt(f)));
  return solutions.map((solution, f) => ({
    field: fields[f],
    derived: f === 0 ? fields.slice(solutions.length) : [],
    flows: () => joinedFlows(sharesAt(f), REST in domain.boundaries),
    errors: () => ({ l2Error: norm(sharesAt(f), 'l2Error'), h1Error: norm(sharesAt(f), 'h1Error') }),
    picture: () => solution.picture(),
  }));
}
