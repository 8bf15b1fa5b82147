import { dot, type Advection, type Mesh } from '@schwarzkit/core';
import { facetKey, facetKeys } from '../problem/facets.js';
import { place, simplicesOf, type Placement, type Simplices } from './simplices.js';
import { CLOSED, ON_FACE } from './walker.js';

/** The simplices where they are, and the opening that each of their faces lies on. */
export interface Channel extends Simplices, Placement {
  readonly openingAt: Int32Array;
}

export function channelOf(mesh: Mesh, { openings }: Advection): Channel {
  const simplices = simplicesOf(mesh);
  const { size, cellOf, sides, across } = simplices;
  const open = openings.map(({ facets }) => facetKeys([facets]));
  const openingAt = across.map((other, entry) =>
    other < 0 ? open.findIndex((keys) => keys.has(facetKey(cellOf[Math.floor(entry / size)], sides[entry]))) : CLOSED,
  );
  return { ...simplices, ...place(simplices, mesh.coordinates), openingAt };
}

/** The entries of a face's own vertices. */
export function verticesOfFace({ size }: Channel, face: number): number[] {
  return Array.from({ length: size }, (_, k) => face - (face % size) + k).filter((entry) => entry !== face);
}

/** The sine of the steepest angle at which a flow along a curved boundary is taken to meet its faces. */
const GRAZING = 0.3;

/**
 * The channel as a flow finds it, and the faces by which that may enter. An open face that it only grazes is closed:
 * along a curved boundary it comes in at one end of each flat face, and goes out at the other.
 */
export function underFlow(channel: Channel, velocities: Float64Array): { channel: Channel; inlets: number[] } {
  const { nodes, gradients } = channel;
  const inlets: number[] = [];
  const openingAt = channel.openingAt.map((opening, face) => {
    if (opening === CLOSED) return CLOSED;
    const inward = gradients.subarray(3 * face, 3 * face + 3);
    const sines = verticesOfFace(channel, face)
      .map((entry) => velocities.subarray(3 * nodes[entry], 3 * nodes[entry] + 3))
      .map((v) => dot(inward, v) / (Math.hypot(...inward) * Math.hypot(...v)));
    // Both are NaN where a vertex is at rest.
    const [entering, leaving] = [Math.max(...sines), -Math.min(...sines)];
    if (Math.min(entering, leaving) > ON_FACE && Math.max(entering, leaving) < GRAZING) return CLOSED;
    if (!(entering <= ON_FACE)) inlets.push(face);
    return opening;
  });
  return { channel: { ...channel, openingAt }, inlets };
}
