// Random linear problems on one mesh.
import { box, buildModel, diffusion, discretize, elasticity, helmholtz, lagrange, mapNodes } from 'schwarzkit';
import type { Mesh, Model, SolvableProblem } from 'schwarzkit';
import type { Draws } from './draws.js';

const CELLS = [['line'], ['triangle', 'quadrilateral'], ['tetrahedron', 'hexahedron', 'prism']] as const;

/** What was drawn, and how to make it. */
interface Recipe<Made, From = void> {
  readonly description: object;
  readonly make: (from: From) => Made;
}

function randomMesh(draws: Draws, dimension: number, nodes: number): Recipe<Mesh> {
  const axes = (draw: () => number): number[] => Array.from({ length: dimension }, draw);
  const description = {
    min: axes(() => 0),
    max: axes(() => draws.decades(-0.5, 0.5)),
    cells: axes(() => Math.ceil(draws.between(0.1, 1.4) * nodes ** (1 / dimension))),
    cell: draws.oneOf<(typeof CELLS)[number][number]>(CELLS[dimension - 1]),
    ...draws.someOf(0.3, { grading: axes(() => draws.decades(-1.5, 1.5)) }),
  };
  // Each layer slides along x as a whole, so no cell can turn over.
  const bend = dimension > 1 && draws.chance(0.5) ? draws.decades(-2, -0.7) : 0;
  return {
    description: { ...description, bend },
    make: () =>
      bend ? mapNodes(box(description), ([x, y, z]) => [x + bend * Math.sin(3 * y), y, z]) : box(description),
  };
}

/** Patches of `contrast` times the `base`, that no mesh or partition follows. */
function patchy(base: number, contrast: number, frequency: number): (x: ArrayLike<number>) => number {
  return (x) => (Math.sin(frequency * x[0] + 1) * Math.cos(frequency * (x[1] + x[2])) > 0.3 ? base * contrast : base);
}

function randomModel(draws: Draws, dimension: number): Recipe<Model, Mesh> {
  const type = draws.oneOf(['diffusion', 'diffusion', 'flow', 'indefinite', 'waves', dimension > 1 ? 'solid' : 'flow']);
  const [unit, load] = [draws.decades(-8, 8), draws.decades(-8, 8)];
  const contrast = draws.chance(0.5) ? draws.decades(-6, 6) : 1;
  const stiffness = patchy(unit, contrast, draws.between(2, 12));
  const source = (x: ArrayLike<number>): number => unit * load * (1 + Math.sin(5 * x[0] + 3 * x[1]));
  const direction = Array.from({ length: dimension }, () => draws.between(-1, 1));
  const description = { type, unit, load, contrast };

  if (type === 'solid') {
    const poissonRatio = draws.oneOf([0, 0.3, 0.45, 0.499]);
    const options = { youngsModulus: stiffness, poissonRatio, force: direction.map((part) => part * unit * load) };
    return {
      description: { ...description, poissonRatio },
      make: (mesh) => buildModel(elasticity, mesh, { options, boundaries: { xmin: { displacement: 0 } } }),
    };
  }
  if (type === 'waves') {
    const options = { wavenumber: draws.decades(0, 1.3) };
    const boundaries = { xmin: { dirichlet: load }, xmax: { absorbing: true } };
    return {
      description: { type, load, ...options },
      make: (mesh) => buildModel(helmholtz, mesh, { options, boundaries }),
    };
  }
  const speed = type === 'flow' ? draws.decades(0, 4) : 0;
  const reaction = type === 'indefinite' ? -draws.decades(0, 2.5) : draws.oneOf([0, 0, draws.decades(-2, 4)]);
  const exchange = { robin: { coefficient: unit * draws.decades(-2, 12), ambient: load } };
  const boundaries = draws.oneOf<Record<string, object>>([
    { '*': { dirichlet: 0 } },
    { '*': exchange },
    { xmin: { dirichlet: load }, xmax: { dirichlet: -load } },
    { xmin: { dirichlet: 0 }, xmax: exchange },
  ]);
  const options = {
    ...{ diffusivity: stiffness, source, reaction: unit * reaction },
    ...(speed > 0 && { velocity: direction.map((part) => part * unit * speed) }),
  };
  return {
    description: { ...description, speed, reaction, boundaries },
    make: (mesh) => buildModel(diffusion, mesh, { options, boundaries }),
  };
}

/** Diffusion, transport, waves or a solid, with about so many `nodes` at most. Each has one solution. */
export function randomProblem(draws: Draws, nodes: number): Recipe<SolvableProblem> {
  const dimension = draws.oneOf([1, 2, 2, 2, 3]);
  const degree = draws.oneOf([1, 1, 2, dimension < 3 ? 3 : 1]);
  const mesh = randomMesh(draws, dimension, (nodes * draws.decades(-1, 0)) / degree ** dimension);
  const model = randomModel(draws, dimension);
  return {
    description: { mesh: mesh.description, degree, model: model.description },
    make() {
      const made = mesh.make();
      return discretize(lagrange(made, { degree }), model.make(made));
    },
  };
}
