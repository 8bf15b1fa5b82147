import type { Coefficient, Mesh } from '@schwarzkit/core';
import { coupleDomains, Coupling, patchJoint, type CouplingOptions, type ModelParticipant } from '@schwarzkit/coupling';
import type { InterfaceRelaxation } from '@schwarzkit/coupling';
import { fixedSweeps } from '@schwarzkit/iteration';
import { box, createMesh } from '@schwarzkit/mesh';
import { continuity, diffusion } from '@schwarzkit/physics';
import { backwardEuler } from '@schwarzkit/time-integrators';
import { robin } from '@schwarzkit/transmission-robin';

/** Advection and unit diffusion, with zero on the patch's wall and a value on the global model's far boundary. */
export interface WallProblem {
  readonly global: Mesh;
  readonly patch: Mesh;
  readonly velocity: readonly (number | Coefficient)[];
  readonly wall: string;
  readonly far: readonly [group: string, value: number];
}

/** The paper's ways to take a step. They differ only in which time level feeds each solver. */
export const VARIANTS = {
  'semi-explicit': { solver: () => fixedSweeps(), order: ['patch', 'global'] },
  'Gauss-Seidel': { solver: () => fixedSweeps(), order: ['global', 'patch'] },
  Jacobi: { solver: () => fixedSweeps({ sweep: 'parallel' }) },
  implicit: {},
} satisfies Record<string, CouplingOptions>;

/** Couples the two by Galerkin's linear elements and backward Euler, for as long as `work` takes. */
export function withPatch<T>(
  { global, patch, velocity, wall, far }: WallProblem,
  { relaxation, ...options }: CouplingOptions & { readonly relaxation?: InterfaceRelaxation },
  work: (coupling: Coupling, global: ModelParticipant) => T,
): T {
  const model = { physics: diffusion, options: { velocity, stabilization: 'none' }, integrator: backwardEuler() };
  const { participants, links } = coupleDomains(
    {
      patch: { ...model, mesh: patch, boundaries: { [wall]: { dirichlet: 0 } } },
      global: { ...model, mesh: global, boundaries: { [far[0]]: { dirichlet: far[1] } } },
    },
    [
      {
        between: ['patch', 'global'],
        joint: { plugin: patchJoint },
        law: { plugin: continuity },
        transmission: robin(),
        relaxation,
      },
    ],
  );
  const coupling = new Coupling(participants, links, options);
  try {
    return work(coupling, participants[1]);
  } finally {
    coupling.dispose();
  }
}

/** The errors of a flow along (0, 1) towards the wall at 1. */
export function rod(peclet: number, width: number, cells: number): WallProblem {
  return {
    global: box({ min: [0], max: [1], cells: [cells] }),
    patch: box({ min: [1 - width], max: [1], cells: [Math.round(width * cells)] }),
    velocity: [peclet],
    wall: 'xmax',
    far: ['xmin', 0],
  };
}

const [SECTORS, RINGS, PATCH_RINGS] = [48, 28, 8];

/** The inner rings of the image of 1 ≤ |s| ≤ 8 under z = s + 1 / (3 s). */
function aroundEllipse(rings: number): Mesh {
  const node = (i: number, j: number): number => i * SECTORS + (j % SECTORS);
  const over = <T>(count: number, make: (i: number, j: number) => T[]): T[] =>
    Array.from({ length: count * SECTORS }, (_, k) => make(Math.floor(k / SECTORS), k % SECTORS)).flat();
  const circle = (i: number): { facets: number[][] } => ({ facets: over(1, (_, j) => [[node(i, j), node(i, j + 1)]]) });
  return createMesh({
    nodes: over(rings + 1, (i, j) => {
      const [r, angle] = [8 ** (i / RINGS), (2 * Math.PI * j) / SECTORS];
      return [[(r + 1 / (3 * r)) * Math.cos(angle), (r - 1 / (3 * r)) * Math.sin(angle)]];
    }),
    cells: over(rings, (i, j) => [
      [node(i, j), node(i + 1, j), node(i + 1, j + 1)],
      [node(i, j), node(i + 1, j + 1), node(i, j + 1)],
    ]),
    groups: { wall: circle(0), far: circle(rings) },
  });
}

/** The flow of the potential s + 1/s: u − i v = (s² − 1) / (s² − 1/3), where s is the outer root of s² − z s + 1/3. */
function potentialFlow([x, y]: Float64Array): [number, number] {
  const [re, im] = [x * x - y * y - 4 / 3, 2 * x * y];
  const [size, angle] = [Math.sqrt(Math.hypot(re, im)), Math.atan2(im, re) / 2];
  const outer = Math.sign(x * Math.cos(angle) + y * Math.sin(angle)) * size;
  const [p, q] = [(x + outer * Math.cos(angle)) / 2, (y + outer * Math.sin(angle)) / 2];
  const [a, b] = [p * p - q * q - 1 / 3, 2 * p * q];
  const factor = 2 / 3 / (a * a + b * b);
  return [1 - factor * a, -factor * b];
}

/** Potential flow past an ellipse. The paper gives no sizes, so these are our own. */
export function ellipse(speed: number): WallProblem {
  return {
    global: aroundEllipse(RINGS),
    patch: aroundEllipse(PATCH_RINGS),
    velocity: [0, 1].map((axis) =>
      speed === 0 ? 0 : { varies: 'by-point', dependencies: [], value: ({ x }) => speed * potentialFlow(x)[axis] },
    ),
    wall: 'wall',
    far: ['far', 1],
  };
}
