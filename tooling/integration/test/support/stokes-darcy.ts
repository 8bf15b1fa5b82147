import { coupleDomains, Coupling, march } from '@schwarzkit/coupling';
import { box, mapNodes } from '@schwarzkit/mesh';
import { darcy, stokes } from '@schwarzkit/physics';
import { robin } from '@schwarzkit/transmission-robin';
import { elements, law } from './coupled.ts';

/** Solves a fluid beside a bed of quadratic elements: steadily, or until `time.end`. */
export function solveFlow({ fluid, bed, friction = 1, bedFirst = false, strategy, time, ...options }) {
  const { integrator } = time ?? {};
  const domains = [
    ['fluid', { physics: stokes, integrator, ...fluid }],
    ['bed', { physics: darcy, discretization: elements(2), integrator, ...bed }],
  ];
  const { participants, links } = coupleDomains(Object.fromEntries(bedFirst ? domains.reverse() : domains), [
    { between: ['fluid', 'bed'], law: law('beavers-joseph-saffman', { friction }), transmission: robin(), strategy },
  ]);
  const [wet, dry] = bedFirst ? participants.toReversed() : participants;
  const coupling = new Coupling(participants, links, options);
  try {
    const iterations = time ? march(coupling, time).iterations : coupling.solve().iterations;
    const [velocity, pressure] = wet.solutions();
    const link = coupling.linkReports()['fluid-bed'];
    return { iterations, link, velocity, pressure, head: dry.solutions()[0], participants: [wet, dry] };
  } finally {
    coupling.dispose();
  }
}

/** A unit square or cube, with its last axis from `from` up. */
export function layer(from, cells, dimension = 2, cell = undefined) {
  const corner = (side, last) => [...new Array(dimension - 1).fill(side), last];
  return box({ min: corner(0, from), max: corner(1, from + 1), cells, cell });
}

/** The same turned about z, so that no wall lies along an axis. */
export const turned = (mesh, angle) =>
  mapNodes(mesh, ([x, y, ...rest]) => [
    x * Math.cos(angle) - y * Math.sin(angle),
    x * Math.sin(angle) + y * Math.cos(angle),
    ...rest,
  ]);

/** A quarter of a ring. `xmin` is its inner arc. */
export const ring = (from, cells) =>
  mapNodes(box({ min: [from, 0], max: [from + 1, Math.PI / 2], cells }), ([r, a]) => [
    r * Math.cos(a),
    r * Math.sin(a),
  ]);
