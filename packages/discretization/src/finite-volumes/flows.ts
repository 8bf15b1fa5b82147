import type { Evaluation } from '@schwarzkit/core';
import { REST } from '../models/boundaries.js';
import type { Equation } from './equation.js';
import type { Stencil } from './stencil.js';
import { VolumePoint } from './volume-point.js';
import { overSides, sidesOf, type HeldFace } from './weights.js';

/** A flow that is this small beside the others is rounding. */
const NEGLIGIBLE = 1e-9;

/**
 * What enters through each named boundary: its own terms, the `reactions` of its held faces, and what a velocity
 * carries in. What is carried through outer faces that have no name is listed under "*".
 */
export function volumeFlows(
  stencil: Stencil,
  { field, boundaries }: Equation,
  held: ReadonlyMap<number, HeldFace>,
  { time, state, blend = [{ time, weight: 1 }] }: Evaluation,
  { links, reactions }: Readonly<Record<'links' | 'reactions', Float64Array>>,
): Record<string, number> {
  const { geometry, unknownOf } = stencil;
  const flows = new Map(boundaries.map(({ name }) => [name, 0]));
  const add = (name: string, flow: number): unknown => flows.set(name, (flows.get(name) ?? 0) + flow);
  for (const [face, { name }] of held) add(name, reactions[face]);
  for (const boundary of boundaries) {
    const sample = (form: 'bilinear' | 'linear', when: number): Float64Array =>
      overSides(stencil, [boundary], form, held)(new VolumePoint(geometry, field, when), state);
    add(boundary.name, -sample('bilinear', time).reduce((sum, h, side) => sum + h * state[unknownOf[side]], 0));
    for (const one of blend) add(boundary.name, one.weight * sample('linear', one.time).reduce((a, b) => a + b));
  }

  const uncounted = geometry.across.map((other) => Number(other < 0));
  function carried(side: number): number {
    const inflow = uncounted[side] * (links[2 * side] - links[2 * side + 1]);
    uncounted[side] = 0;
    return inflow * state[unknownOf[side]];
  }
  for (const { name, facets } of [...boundaries.filter(({ coupled }) => coupled), ...boundaries]) {
    for (const side of sidesOf(stencil, facets)) add(name, carried(side));
  }
  const rest = unknownOf.reduce((sum, _, side) => sum + carried(side), 0);
  if (Math.abs(rest) > NEGLIGIBLE * Math.max(0, ...[...flows.values()].map(Math.abs))) add(REST, rest);
  return Object.fromEntries(flows);
}
