// Nonlinear advection and diffusion on (−1, 1)², on equilateral triangles with vertical edges.
import type { Mesh, Point } from '@schwarzkit/core';
import { ConservationParticipant, coupleDomains, Coupling, ghostCellsJoint } from '@schwarzkit/coupling';
import type { DomainSettings, StepRecord } from '@schwarzkit/coupling';
import { volumeGeometry, type ConservationModel, type GhostWeights } from '@schwarzkit/discretization';
import { createMesh, submesh, withGroup } from '@schwarzkit/mesh';
import { conservationLaw, continuity } from '@schwarzkit/physics';
import { forwardEuler } from '@schwarzkit/time-integrators';
import { robin } from '@schwarzkit/transmission-robin';

type Field = (x: Float64Array, at: Point) => number;

export interface SquareProblem {
  readonly options: { readonly flux: readonly (Field | number)[]; readonly diffusivity: Field | number };
  readonly initial: Field | number;
  /** On the sides x = ±1, and on the top and the bottom. */
  readonly ends: unknown;
  readonly walls: unknown;
  readonly end: number;
  readonly step: (dx: number) => number;
  readonly exact?: (x: Float64Array, t: number) => number;
}

const exact = (x: Float64Array, t: number): number => (3 + x[0] + x[1]) ** 2 / (25 - 6 * t);
const held = { dirichlet: (x: Float64Array, { t }: Point) => exact(x, t) };
const quadratic: Field = (x, { state }) => state[0] ** 2 / (3 + x[0] + x[1]);

/** Values are held on the faces and not in mirror cells, which doubles a corner's diffusion. So the paper's step is halved. */
export const SMOOTH: SquareProblem = {
  options: { flux: [quadratic, quadratic], diffusivity: (_, { state }) => state[0] },
  ...{ initial: (x) => exact(x, 0), ends: held, walls: held, end: 2, step: (dx) => dx ** 2 / 50, exact },
};

const mobility = (u: number): number => u ** 2 + (1 - u) ** 2;
const buckleyLeverett: Field = (_, { state: [u] }) => (1.5 * u ** 2) / mobility(u);

export const twoPhase = (kappa: number): SquareProblem => ({
  options: { flux: [buckleyLeverett, 0], diffusivity: kappa },
  ends: { dirichlet: (x: Float64Array) => (x[0] < 0 ? Math.max(0, 1 - x[1] ** 2) : 0) },
  ...{ initial: 0, walls: { dirichlet: 0 }, end: 1, step: (dx) => dx / 20 },
});

export const BROOKS_COREY: SquareProblem = {
  options: {
    flux: [buckleyLeverett, 0],
    diffusivity: (_, { state: [u] }) => (u ** (2 / 3) * (1 - u) ** 2) / (3 * mobility(u)),
  },
  ends: { dirichlet: (x: Float64Array) => 0.1 + (x[0] < 0 ? 0.8 * (1 - x[1] ** 2) ** 2 : 0) },
  ...{ initial: 0.1, walls: { outflow: true }, end: 1, step: (dx) => dx ** 2 / 4 },
};

/** The side is the nearest to dx that fits whole columns into `strips` strips. The top and the bottom zigzag. */
function equilateral(dx: number, strips: number): Mesh {
  const columns = strips * Math.round(4 / (Math.sqrt(3) * dx * strips));
  const side = 4 / (Math.sqrt(3) * columns);
  const rows = Math.round(2 / side);
  const node = (i: number, j: number): number => i * (rows + 1) + j;
  const [nodes, cells]: number[][][] = [[], []];
  for (let i = 0; i <= columns; i++) {
    for (let j = 0; j <= rows; j++) {
      nodes.push([(2 * i) / columns - 1, side * (j - rows / 2 + (i % 2 ? 0.25 : -0.25))]);
      if (i === columns || j === rows) continue;
      const [low, high] = i % 2 ? [i + 1, i] : [i, i + 1];
      cells.push([node(low, j), node(high, j), node(low, j + 1)], [node(high, j), node(high, j + 1), node(low, j + 1)]);
    }
  }
  return withGroup(createMesh({ nodes, cells }), 'ends', { facets: (x) => Math.abs(x[0]) > 1 - 1e-9 });
}

/** Norms in time are taken over about this many of the steps. */
const INSTANTS = 200;

/** A problem on one mesh: solved undivided, and then by sweeps over vertical strips. */
export class StripStudy {
  private readonly mesh: Mesh;
  private readonly undivided: readonly StepRecord[];

  constructor(
    private readonly problem: SquareProblem,
    private readonly dx: number,
    private readonly strips = 2,
  ) {
    this.mesh = equilateral(dx, strips);
    const { participants } = coupleDomains({ whole: this.domainOn(this.mesh) });
    new Coupling(participants, []).solve({ start: 0, end: problem.end });
    this.undivided = participants[0].steps;
  }

  /** The undivided solution's distance from the exact one in L2 over space and time, at the centroids. */
  get discretizationError(): number {
    const { centroids } = volumeGeometry(this.mesh);
    const { exact = () => NaN } = this.problem;
    const points = Array.from({ length: centroids.length / 3 }, (_, cell) =>
      centroids.subarray(3 * cell, 3 * cell + 3),
    );
    return this.distance((n, u) => points.forEach((x, cell) => (u[cell] = exact(x, this.undivided[n].time))));
  }

  /** E¹, E², …: the distance of each parallel sweep from the undivided solution. */
  errors(sweeps: number, lambda: number, weights: GhostWeights = 'asymptotic-preserving'): number[] {
    const { mesh, strips } = this;
    const { centroids, measures } = volumeGeometry(mesh);
    const stripOf = measures.map((_, cell) => Math.floor((strips * (centroids[3 * cell] + 1)) / 2));
    const cells = Array.from({ length: strips }, (_, s) =>
      Int32Array.from(measures.keys()).filter((cell) => stripOf[cell] === s),
    );
    const { participants, links } = coupleDomains(
      Object.fromEntries(cells.map((own, s) => [`strip${s}`, this.domainOn(submesh(mesh, own))])),
      cells.slice(1).map((_, s) => ({
        between: [`strip${s}`, `strip${s + 1}`],
        joint: { plugin: ghostCellsJoint, options: { weights } },
        law: { plugin: continuity },
        transmission: robin({ p: lambda }),
      })),
    );
    const sweep = new Coupling(participants, links).sweep('parallel', { start: 0, end: this.problem.end });
    let data = sweep.start;
    return Array.from({ length: sweeps }, () => {
      sweep.apply(data, (data = new Float64Array(data.length)));
      return this.distance((n, u) =>
        cells.forEach((own, s) => {
          const { state } = participants[s].steps[n];
          for (let k = 0; k < own.length; k++) u[own[k]] = state[k];
        }),
      );
    });
  }

  /** `fill` writes the values to compare with the n-th record. */
  private distance(fill: (n: number, u: Float64Array) => void): number {
    const { measures } = volumeGeometry(this.mesh);
    const u = new Float64Array(measures.length);
    let sum = 0;
    this.undivided.forEach(({ time, state }, n) => {
      const length = time - (this.undivided[n - 1]?.time ?? 0);
      fill(n, u);
      let squares = 0;
      for (let cell = 0; cell < u.length; cell++) squares += measures[cell] * (u[cell] - state[cell]) ** 2;
      sum += length * squares;
    });
    return Math.sqrt(sum);
  }

  private domainOn(mesh: Mesh): DomainSettings {
    const { options, initial, ends, walls, end } = this.problem;
    const step = this.problem.step(this.dx);
    const recordEvery = Math.ceil(end / step / INSTANTS);
    return {
      ...{ mesh, physics: conservationLaw, options, initial, integrator: forwardEuler(), step, runEnd: end },
      boundaries: { ...(mesh.groups.length > 0 && { ends }), '*': walls },
      participant: (name, model, given) =>
        new ConservationParticipant(name, model as ConservationModel, { ...given, recordEvery }),
    };
  }
}
