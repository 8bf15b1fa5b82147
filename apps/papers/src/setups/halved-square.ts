import { optionsFor, type Coefficient } from '@schwarzkit/core';
import {
  coupleDomains,
  Coupling,
  explicitImplicitJoint,
  type DomainSettings,
  type ModelParticipant,
} from '@schwarzkit/coupling';
import { lagrangePlugin } from '@schwarzkit/discretization';
import { box } from '@schwarzkit/mesh';
import { continuity, diffusion } from '@schwarzkit/physics';
import { backwardEuler } from '@schwarzkit/time-integrators';
import { robin } from '@schwarzkit/transmission-robin';

type Field = (x: Float64Array, t: number) => number;

const timed = (f: Field): Coefficient => ({ value: ({ x, t }) => f(x, t), varies: 'by-point', dependencies: ['t'] });

/** A problem on the insulated unit square, with a bound on its diffusivity. */
export interface Parabolic {
  readonly u: Field;
  readonly options: unknown;
  readonly bound: number;
}

/** Ma and Sun's Examples 1 and 2: u = 100 t x³ (1 − x)² cos 2πy. */
export const POLYNOMIAL: Parabolic = {
  u: (p, t) => 100 * t * p[0] ** 3 * (1 - p[0]) ** 2 * Math.cos(2 * Math.PI * p[1]),
  options: {
    source: timed((p, t) => {
      const x = p[0];
      const [g, curvature] = [x * x * x * (1 - x) * (1 - x), x * (6 - 24 * x + 20 * x * x)];
      return 100 * Math.cos(2 * Math.PI * p[1]) * (g + t * (4 * Math.PI ** 2 * g - curvature));
    }),
  },
  bound: 1,
};

const bump = (s: number): number => (s - s * s) ** 2;
const slope = (s: number): number => 2 * (s - s * s) * (1 - 2 * s);
/** The terms of div(A grad u) that differentiate along one axis alone. */
const along = (s: number): number => (2 * s * s + 1) * (2 - 12 * s + 12 * s * s) + 5 * s * slope(s);
const mixed = (p: Float64Array): number => p[0] * p[1];

/** Their Examples 3 and 4, with a full tensor and a reaction. */
export const TENSOR: Parabolic = {
  u: (p, t) => Math.exp(-t) * bump(p[0]) * bump(p[1]),
  options: {
    diffusivity: [
      [(p: Float64Array) => 2 * p[0] ** 2 + 1, mixed],
      [mixed, (p: Float64Array) => 2 * p[1] ** 2 + 1],
    ],
    reaction: (p: Float64Array) => p[0] ** 2 + p[1] ** 2 + 1,
    source: timed((p, t) => {
      const [x, y] = [p[0], p[1]];
      const divergence = along(x) * bump(y) + bump(x) * along(y) + 2 * x * y * slope(x) * slope(y);
      return Math.exp(-t) * ((x * x + y * y) * bump(x) * bump(y) - divergence);
    }),
  },
  bound: 4,
};

/** Does some work on bilinear elements, n to a side: on the whole square if `implicit`, or else on its two halves. */
export function onSquare<T>(
  { u, options, bound }: Parabolic,
  scheme: 'implicit' | 'mean' | 'extrapolated',
  n: number,
  work: (coupling: Coupling, participants: readonly ModelParticipant[]) => T,
): T {
  const part = (from: number, to: number): DomainSettings => ({
    mesh: box({ min: [from, 0], max: [to, 1], cells: [n * (to - from), n], cell: 'quadrilateral' }),
    ...{ physics: diffusion, options, integrator: backwardEuler(), initial: (x: Float64Array) => u(x, 0) },
    discretization: lagrangePlugin.create(optionsFor(lagrangePlugin)),
  });
  const joint = { plugin: explicitImplicitJoint, options: { average: scheme, bound } };
  const { participants, links } =
    scheme === 'implicit'
      ? coupleDomains({ whole: part(0, 1) })
      : coupleDomains({ left: part(0, 0.5), right: part(0.5, 1) }, [
          { between: ['left', 'right'], law: { plugin: continuity }, transmission: robin(), joint },
        ]);
  const coupling = new Coupling(participants, links);
  try {
    return work(coupling, participants);
  } finally {
    coupling.dispose();
  }
}
