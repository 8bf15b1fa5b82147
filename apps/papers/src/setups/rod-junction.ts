import { optionsFor, type Coefficient, type DiscreteModel, type Facets, type Mesh } from '@schwarzkit/core';
import { coupleDomains, junctionJoint, type CoupledDomains } from '@schwarzkit/coupling';
import { finiteVolumePlugin } from '@schwarzkit/discretization';
import { diagonal, factorize, fromTriplets } from '@schwarzkit/linalg';
import { box, facetGeometry, mapNodes, submesh, surfaceOf } from '@schwarzkit/mesh';
import { continuity, diffusion } from '@schwarzkit/physics';
import { backwardEuler } from '@schwarzkit/time-integrators';
import { robin } from '@schwarzkit/transmission-robin';

export type PortModel = 'csa' | 'dsa';

export const ROD_WIDTH = 0.2;
const DIRECTIONS = { east: [1, 0], north: [0, 1], west: [-1, 0] };

/** Rods of length one that leave the origin. They are 2D out to `delta` and 1D beyond, where they have sources f(s, t). */
export interface Rods {
  readonly sources: Partial<Record<keyof typeof DIRECTIONS, (s: number, t: number) => number>>;
  readonly delta: number;
  readonly h: number;
  readonly step: number;
  readonly steps: number;
  /** Default: square cells. */
  readonly junction?: Mesh;
}

/** The heat equation by finite volumes and implicit Euler, with Robin coefficient q. The junction is the first domain. */
export function rodDomains({ sources, delta, h, junction }: Rods, port: PortModel, q: number): CoupledDomains {
  const arms = Object.entries(sources).map(([name, f]) => ({
    name,
    f,
    e: DIRECTIONS[name as keyof typeof DIRECTIONS],
  }));
  const inside = ([x, y]: Float64Array): boolean =>
    arms.some(({ e }) => e[0] * x + e[1] * y > -ROD_WIDTH / 2 && Math.abs(e[0] * y - e[1] * x) < ROD_WIDTH / 2);
  const square = box({
    min: [-delta, -delta],
    max: [delta, delta],
    cells: Math.round((2 * delta) / h),
    cell: 'quadrilateral',
  });
  const line = box({ min: [delta], max: [1], cells: Math.round((1 - delta) / h) });
  // The sources are of degree six, so these are exact cell means.
  const discretization = finiteVolumePlugin.create(optionsFor(finiteVolumePlugin, { quadrature: 6 }));
  const common = { physics: diffusion, discretization, integrator: backwardEuler() };
  const branches = arms.map(({ name, f, e }) => {
    const source: Coefficient = {
      value: ({ x, t }) => f(Math.hypot(x[0], x[1]), t),
      varies: 'by-point',
      dependencies: ['t'],
    };
    const mesh = mapNodes(line, ([s]) => [s * e[0], s * e[1], 0]);
    return [name, { ...common, mesh, options: { source }, boundaries: { xmax: { dirichlet: 0 } } }] as const;
  });
  return coupleDomains(
    { junction: { ...common, mesh: junction ?? submesh(square, inside) }, ...Object.fromEntries(branches) },
    arms.map(({ name }) => ({
      name,
      between: ['junction', name],
      joint: { plugin: junctionJoint, options: { port } },
      law: { plugin: continuity },
      transmission: robin({ p: q }),
    })),
  );
}

/** The unknown and the measure of each face that a domain has on a port. */
function portFaces({ participants, models }: CoupledDomains, d: number, port: string): [number, number][] {
  const { model } = participants[d];
  const facets = models[d].boundaries.find(({ name }) => name === port)?.facets as Facets;
  const middles = {
    cells: facets.cells.map((_, k) => k),
    reference: new Float64Array(3 * facets.cells.length).fill(0.5),
  };
  const { index } = model.sample(surfaceOf(model.mesh, facets).inCells(middles));
  return Array.from(index, (face, k) => [face, facetGeometry(model.mesh, facets.cells[k], facets.sides[k]).measure]);
}

const rest = ({ size }: DiscreteModel): { time: number; state: Float64Array } => ({
  time: 0,
  state: new Float64Array(size),
});

/** The paper's coefficient of a port, from the faces' transmissibilities m / d in the junction's matrix. */
export function portCoefficient(domains: CoupledDomains, port: string, kind: PortModel): number {
  const { model } = domains.participants[0];
  const tau = diagonal(model.linearize(rest(model), 0).assemble().matrix);
  const sum = (term: (m: number, d: number) => number): number =>
    portFaces(domains, 0, port).reduce((total, [face, m]) => total + term(m, m / tau[face]), 0);
  return kind === 'csa' ? sum((m, d) => m / d) / ROD_WIDTH : ROD_WIDTH / sum((m, d) => m * d);
}

/** The final states of the undivided scheme: one matrix, with a multiplier for each condition on the ports' values. */
export function monolithicRods(rods: Rods, kind: PortModel): Float64Array[] {
  const domains = rodDomains(rods, kind, 1);
  const models = domains.participants.map(({ model }) => model);
  const entries: [number, number, number][] = [];
  let size = 0;
  const offsets = models.map((model) => {
    const { rows, start, index, values } = model.linearize(rest(model), 1 / rods.step).assemble().matrix;
    for (let i = 0; i < rows; i++) {
      for (let k = start[i]; k < start[i + 1]; k++) entries.push([size + i, size + index[k], values[k]]);
    }
    return (size += rows) - rows;
  });
  domains.participants.slice(1).forEach(({ name, model }, b) => {
    const tip = offsets[b + 1] + model.free.indexOf(portFaces(domains, b + 1, name)[0][0]);
    const faces = portFaces(domains, 0, name);
    for (const group of kind === 'csa' ? faces.map((face) => [face]) : [faces]) {
      for (const [face, m] of group) entries.push([size, face, m], [face, size, m], [size, tip, -m], [tip, size, -m]);
      size++;
    }
  });

  const factors = factorize(fromTriplets(entries, { rows: size, columns: size }));
  const states = models.map((model) => rest(model).state);
  for (let n = 1; n <= rods.steps; n++) {
    const rhs = new Float64Array(size);
    models.forEach((model, d) => {
      const residual = new Float64Array(model.size);
      model.residual({ time: n * rods.step, state: states[d] }, residual);
      model.free.forEach((coefficient, k) => (rhs[offsets[d] + k] = -residual[coefficient]));
    });
    const { solution } = factors.solve(rhs, { tolerance: 1e-14, onFailure: 'return' });
    models.forEach(({ free }, d) =>
      free.forEach((coefficient, k) => (states[d][coefficient] += solution[offsets[d] + k])),
    );
  }
  factors.dispose();
  return states;
}

/** The root of Σ |K| u² + Σ g h v². */
export function rodNorm({ participants }: CoupledDomains, states: readonly Float64Array[]): number {
  const norms = participants.map(
    ({ model }, d) => model.solutions({ time: 0, state: states[d] })[0].field.statistics().l2Norm,
  );
  return Math.hypot(...norms.map((norm, d) => (d === 0 ? norm : norm * Math.sqrt(ROD_WIDTH))));
}

/** Each branch's value at its port. */
export function portValues(domains: CoupledDomains, states: readonly Float64Array[]): number[] {
  return domains.participants.slice(1).map(({ name }, b) => states[b + 1][portFaces(domains, b + 1, name)[0][0]]);
}
