import type { Coefficient } from '@schwarzkit/core';
import { box, createMesh, withGroup } from '@schwarzkit/mesh';
import { describe, expect, test } from 'vitest';
import { diffusion, heat } from '../src/index.js';
import { pose, run } from './support.js';

const rod = box({ min: [0], max: [1], cells: [20] });
const square = box({ min: [0, 0], max: [1, 1], cells: [4, 4], cell: 'quadrilateral' });

const near = (values: Record<string, number>, digits = 9) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, digits)]));

describe('heat', () => {
  test('a wall of two layers, heated and cooled on one side, acts as resistances in series', () => {
    const wall = withGroup(square, 'brick', { cells: (x) => x[0] < 0.5 });
    const solution = run(
      heat,
      wall,
      { conductivity: { regions: { brick: 2, '*': 0.5 } } },
      { xmin: { temperature: 100 }, xmax: { flux: 40, convection: { coefficient: 4, ambient: 15 } } },
    );
    const flow = (100 - (15 + 40 / 4)) / (0.5 / 2 + 0.5 / 0.5 + 1 / 4);
    expect(solution.flows()).toEqual(near({ xmin: flow, xmax: -flow }));
    expect(solution.field.at([0.5, 0.3])).toBeCloseTo(100 - flow / 4, 10);
    expect(solution.derived[0].name).toBe('heatFlux');
    expect(solution.derived[0].statistics()).toMatchObject(near({ min: flow, max: flow }));
  });

  test('a moving rod has the exponential profile, and its flows include what is carried', () => {
    const options = { conductivity: 2, density: 3, specificHeat: 4, velocity: [0.5] };
    const solution = run(heat, rod, options, { xmin: { temperature: 1 }, xmax: { temperature: 2 } }, 4);
    expect(solution.field.at([0.6])).toBeCloseTo(1 + Math.expm1(3 * 0.6) / Math.expm1(3), 9);
    const flow = 6 - 6 / Math.expm1(3);
    expect(solution.flows()).toEqual(near({ xmin: flow, xmax: -flow }, 8));
  });

  test('a conductivity may vanish on the boundary', () => {
    // Radial conduction in a heated wire: T = 1 − r².
    const options = { conductivity: (x: Float64Array) => x[0], source: (x: Float64Array) => 4 * x[0] };
    const solution = run(heat, rod, options, { xmax: { temperature: 0 } }, 2);
    expect(solution.field.at([0])).toBeCloseTo(1, 11);
    expect(solution.derived[0].statistics()).toMatchObject(near({ min: 0, max: 2 }));
  });
});

describe('diffusion', () => {
  test('a tensor turns the flux', () => {
    const u = (x: Float64Array) => x[0] + 2 * x[1];
    const boundaries = { xmin: { dirichlet: u }, ymin: { dirichlet: u }, xmax: { flux: 5 }, ymax: { flux: 4.5 } };
    const solution = run(
      diffusion,
      square,
      {
        diffusivity: [
          [3, 1],
          [0.5, 2],
        ],
      },
      boundaries,
    );
    const exact: Coefficient = { value: ({ x }) => u(x), varies: 'by-point', dependencies: [] };
    expect(solution.errors([exact]).h1Error).toBeLessThan(1e-12);
    expect(solution.derived[0].at([0.3, 0.3])).toEqual([expect.closeTo(-5, 10), expect.closeTo(-4.5, 10)]);
    expect(solution.flows()).toEqual(near({ xmin: -5, ymin: -4.5, xmax: 5, ymax: 4.5 }));
  });

  test('reaction and a Robin end give hyperbolic functions', () => {
    const solution = run(diffusion, rod, { reaction: 4 }, { xmax: { robin: { coefficient: 3, ambient: 1 } } }, 4);
    expect(solution.field.at([0])).toBeCloseTo(3 / (2 * Math.sinh(2) + 3 * Math.cosh(2)), 10);
  });

  test("a point source gives Green's function", () => {
    const solution = run(diffusion, rod, { pointSources: [{ at: [0.33], rate: 2 }] }, { '*': { dirichlet: 0 } });
    expect(solution.field.at([0.5])).toBeCloseTo(2 * 0.33 * 0.5, 12);
    expect(solution.flows()).toEqual(near({ '*': -2 }));
  });

  test.each<[object, boolean, boolean]>([
    [{}, true, true],
    [
      {
        velocity: [0, 0],
        diffusivity: [
          [2, 1],
          [1, 2],
        ],
      },
      true,
      true,
    ],
    [{ velocity: [0, 1] }, false, false],
    [
      {
        diffusivity: [
          [2, 1],
          [0, 2],
        ],
      },
      false,
      false,
    ],
    [{ reaction: -1 }, true, false],
    [{ reaction: (x: Float64Array) => x[0] }, true, true],
    [{ reaction: (x: Float64Array) => 0.8 - x[0] }, true, false],
  ])('the traits of %j', (options, symmetric, definite) => {
    expect(pose(diffusion, square, options, { xmin: { dirichlet: 0 } }).traits).toEqual({ symmetric, definite });
  });

  test('the frozen model is in the frame of the facet', () => {
    const options = {
      diffusivity: [
        [2, 0],
        [0, 3],
      ],
      velocity: [5, -7],
      reaction: 11,
      capacity: 13,
    };
    expect(pose(diffusion, square, options, {}).frozenModel(0, 2)).toMatchObject(
      near({
        diffusion: 3,
        tangentialDiffusion: 2,
        normalVelocity: -7,
        tangentialVelocity: 5,
        reaction: 11,
        capacity: 13,
      }),
    );
  });
});

describe('refusals', () => {
  const held = { xmin: { temperature: 0 } };
  test.each<[object, Record<string, unknown>, RegExp]>([
    [{ conductivity: undefined }, held, /^physics\.conductivity: This key is required/],
    [{ conductivity: -1 }, held, /^physics\.conductivity: .*positive.*-1/],
    [{ conductivity: { region: {} } }, held, /^physics\.conductivity: Expected a number/],
    [{ sorce: 1 }, held, /Did you mean "source"/],
    [{ velocity: [1] }, held, /^physics\.velocity: .*2 entries/],
    [{ pointSources: [{ at: [3, 3], rate: 1 }] }, held, /^physics\.pointSources\.0\.at: .*outside/],
    [{}, { xmin: { temperature: 0, flux: 1 } }, /^boundaries\.xmin\.flux: .*both "temperature" and "flux"/],
    [{}, { xmin: { radiation: { emissivity: 1, ambient: 300 } } }, /nonlinear model needs discretizeModel/],
    [{}, { xmin: { convection: { coefficient: -1, ambient: 0 } } }, /^boundaries\.xmin\.convection\.coefficient: .*-1/],
    [{}, { xmin: { flux: 1 } }, /Nothing fixes the level of temperature/],
    [{ velocity: [1, 0] }, { xmin: { convection: { coefficient: 0, ambient: 1 } } }, /Nothing fixes the level/],
    [{ density: null }, { left: {}, xmax: { flx: 1 } }, /physics\.density.*\nboundaries\.left.*\nboundaries\.xmax/],
  ])('%j with %j', (options, boundaries, message) => {
    expect(() => pose(heat, square, { conductivity: 1, ...options }, boundaries)).toThrow(message);
  });

  test('a loose piece of the mesh is named, unless a reaction holds it', () => {
    const mesh = createMesh({
      nodes: [[0], [1], [5], [6]],
      cells: [
        [0, 1],
        [2, 3],
      ],
      groups: { end: { facets: [[0]] }, far: { cells: [1] } },
    });
    const boundaries = { end: { dirichlet: 1 } };
    expect(() => pose(diffusion, mesh, {}, boundaries)).toThrow(/piece of the mesh at \(5\)/);
    const options = { reaction: { regions: { far: 2, '*': 0 } }, source: 6 };
    expect(run(diffusion, mesh, options, boundaries).field.at([5.5])).toBeCloseTo(3, 12);
  });
});
