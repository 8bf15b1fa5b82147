import { overlapJoint } from '@schwarzkit/coupling';
import { fixedSweeps, probeAndFactorize, relaxedIteration } from '@schwarzkit/iteration';
import { submesh } from '@schwarzkit/mesh';
import { elasticity, helmholtz, stokes } from '@schwarzkit/physics';
import { backwardEuler, crankNicolson, imex, sdirk } from '@schwarzkit/time-integrators';
import { robin, ventcell } from '@schwarzkit/transmission-robin';
import { fileURLToPath } from 'node:url';
import { runCaseFile } from 'schwarzkit';
import { describe, expect, test } from 'vitest';
import { coupled, distance, elements, exactly, law, solveCoupled, solveWhole } from './support/coupled.js';
import { annulus, grid, overlap, patch, stepped, varying } from './support/overlapping.js';

const CONDITIONS = [
  ['dirichlet', undefined],
  ['robin', robin()],
  ['ventcell', ventcell()],
];
const TIGHT = { tolerance: 1e-10 };
const options = { source: varying(([x, y]) => 1 + x * y), diffusivity: varying(([x]) => 1 + x) };
const example = (name) => fileURLToPath(new URL(`../../../examples/${name}.yaml`, import.meta.url));

/** A smooth solution, and a domain that has it. */
const u = ([x, y]) => Math.exp(x) * Math.sin(2 * y + 1);
const manufactured = (mesh, degree = 1) => ({
  mesh,
  discretization: elements(degree),
  options: { source: varying((x) => 3 * u(x)) },
  boundaries: { '*': { dirichlet: varying(u) } },
});
const errorOf = ({ solutions }) => Math.hypot(...solutions.map((one) => one.errors(exactly(u)).l2Error));

/** The unit box in two parts that share 0.4 < x < 0.6, and undivided. */
function halves(dimension, perUnit, common, left, right) {
  const part = (from, to) => grid([from, 0, 0].slice(0, dimension), [to, 1, 1].slice(0, dimension), perUnit);
  const meshes = [part(0, 0.6), part(0.4, 1)];
  return {
    meshes,
    domains: {
      a: { ...common, mesh: meshes[0], boundaries: { xmin: left, ...common.boundaries } },
      b: { ...common, mesh: meshes[1], boundaries: { xmax: right, ...common.boundaries } },
    },
    whole: { whole: { ...common, mesh: part(0, 1), boundaries: { xmin: left, xmax: right, ...common.boundaries } } },
  };
}

/** The largest difference in any component at some points. */
const gapAt = (points, ours, whole) =>
  Math.max(
    ...points.flatMap((x) => [ours.field.at(x)].flat().map((one, c) => Math.abs(one - [whole.field.at(x)].flat()[c]))),
  );

describe.each(CONDITIONS)('an overlap under %s', (_, transmission) => {
  const joined = [overlap(['a', 'b'], transmission)];

  test.each([
    [1, 10, 2],
    [2, 10, 2],
    [3, 5, 1],
  ])('gives the undivided answer in %iD, and reports what is shared', (dimension, perUnit, degree) => {
    const common = {
      options: { source: 2, velocity: [1, 2, 0].slice(0, dimension) },
      discretization: elements(degree),
    };
    const { meshes, domains, whole } = halves(dimension, perUnit, common, { dirichlet: 1 }, { flux: 1 });
    const { solutions, links } = solveCoupled(domains, joined, TIGHT);
    expect(distance(solutions, meshes, solveCoupled(whole, []).solutions[0])).toBeLessThan(1e-9);
    const { overlap: width, measure, coverage, matching } = links['a-b'];
    for (const value of [width, measure, 0.6 * coverage.a]) expect(value).toBeCloseTo(0.2, 10);
    expect(matching).toBe(true);
  });

  test('is exact around the free inner corner of an L, where the flows balance the shared source', () => {
    const meshes = [grid([0, 0], [2, 1], 4), grid([0, 0], [1, 2], 4)];
    const boundaries = { xmax: { dirichlet: 1 }, ymax: { dirichlet: 0 } };
    const a = { mesh: meshes[0], options, boundaries: { xmax: boundaries.xmax } };
    const b = { mesh: meshes[1], options, boundaries: { ymax: boundaries.ymax } };
    const { solutions, links } = solveCoupled({ a, b }, joined, TIGHT);
    const whole = submesh(grid([0, 0], [2, 2], 4), ([x, y]) => x < 1 || y < 1);
    expect(distance(solutions, meshes, solveWhole(whole, { options, boundaries }))).toBeLessThan(1e-9);
    expect(links['a-b'].flows.a[0] + links['a-b'].flows.b[0]).toBeCloseTo(-1.25, 8);
  });

  test('is exact where four domains overlap, each with all others', () => {
    const meshes = [0, 0.4].flatMap((y) => [0, 0.4].map((x) => grid([x, y], [x + 0.6, y + 0.6], 10)));
    const boundaries = { '*': { dirichlet: 0 } };
    const domains = Object.fromEntries(meshes.map((mesh, d) => ['abcd'[d], { mesh, options, boundaries }]));
    const interfaces = ['bc', 'ad', 'ab', 'ac', 'bd', 'cd'].map((pair) => overlap([...pair], transmission));
    const whole = solveWhole(grid([0, 0], [1, 1], 10), { options, boundaries });
    expect(distance(solveCoupled(domains, interfaces, TIGHT).solutions, meshes, whole)).toBeLessThan(1e-9);
  });

  test.each([1, 2])('keeps the order of degree %i on meshes that do not match', (degree) => {
    const [coarse, fine] = [1, 2].map((k) => {
      const a = manufactured(grid([0, 0], [2 / 3, 1], 6 * k), degree);
      const b = manufactured(grid([1 / 3, 0], [1, 1], 9 * k), degree);
      return errorOf(solveCoupled({ a, b }, joined, TIGHT));
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(degree + 0.9);
  });

  test('equals the undivided run of an elastic plate on rollers', () => {
    const common = {
      physics: elasticity,
      options: { youngsModulus: 1, poissonRatio: 0.3, force: [1, -1] },
      boundaries: { ymin: { displacement: { y: 0 } } },
    };
    const { domains, whole } = halves(2, 10, common, { displacement: 0 }, { traction: [0.5, 0] });
    const { solutions, links } = solveCoupled(domains, joined, TIGHT);
    expect(
      gapAt(
        [
          [0.5, 0.5],
          [1, 1],
        ],
        solutions[1],
        solveCoupled(whole, []).solutions[0],
      ),
    ).toBeLessThan(1e-8);
    expect(links['a-b'].flows.b[0]).toBeCloseTo(-1.1, 8);
  });
});

test.each(CONDITIONS.slice(0, 2))('%s joins waves, and a nonlinear model', (_, transmission) => {
  const conductive = { varies: 'by-point', dependencies: ['u'], value: ({ state }) => 1 + state[0] ** 2 };
  for (const common of [{ physics: helmholtz, options: { wavenumber: 4 } }, { options: { diffusivity: conductive } }]) {
    const { domains, whole } = halves(2, 10, common, { dirichlet: varying(([, y]) => 1 + y) }, { dirichlet: 0 });
    const { solutions } = solveCoupled(domains, [overlap(['a', 'b'], transmission)], TIGHT);
    expect(
      gapAt(
        [
          [0.5, 0.3],
          [0.8, 1],
        ],
        solutions[1],
        solveCoupled(whole, []).solutions[0],
      ),
    ).toBeLessThan(1e-8);
  }
});

test.each([crankNicolson(), sdirk({ order: 2 }), imex({ order: 2 })].map((one) => [one.name, one]))(
  'under %s an overlap and a patch equal the undivided run',
  (_, integrator) => {
    const common = { integrator, options: { ...options, velocity: [0.5, 0] } };
    const wall = { robin: { coefficient: 3, ambient: varying(([, y], t) => y + Math.sin(5 * t)) } };
    const { meshes, domains, whole } = halves(2, 5, common, wall, { dirichlet: 0 });
    const [undivided] = stepped(coupled(whole, []), 0.3, 3).solutions;
    for (const [, transmission] of CONDITIONS.slice(0, 2)) {
      const { solutions } = stepped(coupled(domains, [overlap(['a', 'b'], transmission)], TIGHT), 0.3, 3);
      expect(distance(solutions, meshes, undivided)).toBeLessThan(1e-8);
    }
    const global = { ...whole.whole, boundaries: { xmax: { dirichlet: 0 } } };
    const { solutions } = stepped(coupled({ patch: domains.a, global }, [patch()], TIGHT), 0.3, 3);
    expect(distance(solutions, [meshes[0], global.mesh], undivided)).toBeLessThan(1e-8);
  },
);

test('plain sweeps contract as predicted, and tuning knows the overlap', () => {
  const run = (transmission, half) => {
    const domain = (from, to) => ({
      mesh: grid([from, 0], [to, 1], 20),
      options: { source: 1 },
      boundaries: { '*': { dirichlet: 0 } },
    });
    const domains = { a: domain(0, 0.5 + half), b: domain(0.5 - half, 1) };
    const { report, links } = solveCoupled(domains, [overlap(['a', 'b'], transmission)], { solver: relaxedIteration });
    return { ...report, ...links['a-b'] };
  };
  const [classical, narrow, wide] = [run(undefined, 0.05), run(robin(), 0.05), run(robin(), 0.2)];
  expect(classical.predictedContraction).toBeCloseTo(Math.exp(-0.2 * Math.PI), 10);
  expect(classical.observedContraction).toBeCloseTo((Math.sinh(0.45 * Math.PI) / Math.sinh(0.55 * Math.PI)) ** 2, 1);
  expect(narrow.iterations).toBeLessThan(classical.iterations / 4);
  const weight = ({ choices: [first, second] }) => first.value * second.value;
  expect(weight(wide)).toBeLessThan(weight(narrow));
});

test('a zoom listens to the domain around it, and answers once a hole is cut there', () => {
  const inner = manufactured(grid([0.2, 0.2], [0.8, 0.8], 15));
  const outer = grid([0, 0], [1, 1], 10);
  const solved = (mesh) => solveCoupled({ outer: manufactured(mesh), inner }, [overlap(['outer', 'inner'])]);
  const zoom = solved(outer);
  expect(zoom.report.iterations).toBe(0);
  expect(zoom.links['outer-inner'].choices[0].why).toMatch(/gets nothing back/);
  const holed = solved(submesh(outer, ([x, y]) => Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) > 0.1));
  expect(holed.report.iterations).toBeGreaterThan(0);
  for (const one of [zoom, holed])
    expect(errorOf(one)).toBeLessThan(2 * errorOf(solveCoupled({ outer: manufactured(outer) }, [])));
});

test('only meshes that share volume call for an overlap', () => {
  const square = grid([0, 0], [1, 1], 4);
  expect(overlapJoint.suits([square, grid([0.9, 0], [2, 1], 4)])).toBe(true);
  for (const other of [square, grid([1, 0], [2, 1], 3), grid([0.5], [2], 4)])
    expect(overlapJoint.suits([square, other])).toBe(false);
  // Two polygons for one circle share slivers.
  expect(overlapJoint.suits([annulus(1, 2, 2, 12), annulus(2, 3, 2, 19)])).toBe(false);
});

describe('a patch', () => {
  const square = grid([0, 0], [1, 1], 10);

  test.each([
    ['a held wall', { dirichlet: 2 }, { ymax: { dirichlet: 0 } }],
    ['a given flux', { flux: 3 }, { ymax: { dirichlet: 0 } }],
    ['the only wall that fixes the level', { robin: { coefficient: 5, ambient: 2 } }, {}],
  ])('on matching meshes gives the undivided answer, with %s', (_, ymin, far) => {
    const meshes = [grid([0, 0], [1, 0.1], 10), square];
    const domains = {
      patch: { mesh: meshes[0], options, boundaries: { ymin } },
      global: { mesh: square, options, boundaries: far },
    };
    const whole = solveWhole(square, { options, boundaries: { ymin, ...far } });
    const { solutions, links } = solveCoupled(domains, [patch({ on: 'ymin' })], TIGHT);
    expect(distance(solutions, meshes, whole)).toBeLessThan(1e-9);
    expect(links.skin.flows.global[0]).toBeCloseTo(whole.flows().ymin, 8);
  });

  test('carries the traction of a clamped solid in 3D', () => {
    const common = { physics: elasticity, options: { youngsModulus: 1, poissonRatio: 0.3, force: [1, 0, -2] } };
    const [mesh, clamp] = [grid([0, 0, 0], [1, 1, 1], 3), { zmin: { displacement: 0 } }];
    const domains = {
      patch: { ...common, mesh: grid([0, 0, 0], [1, 1, 1 / 3], 3), boundaries: clamp },
      global: { ...common, mesh },
    };
    const { solutions, links } = solveCoupled(domains, [patch({ on: 'zmin' })], TIGHT);
    const [whole] = solveCoupled({ whole: { ...common, mesh, boundaries: clamp } }, []).solutions;
    expect(gapAt([[1, 1, 1]], solutions[1], whole)).toBeLessThan(1e-7);
    [-1, 0, 2].forEach((force, c) => expect(links.skin.flows.global[c]).toBeCloseTo(force, 8));
  });

  test.each([1, 2])('keeps the order of degree %i when it ends within facets of the global wall', (degree) => {
    const [coarse, fine] = [1, 2].map((k) => {
      const global = manufactured(grid([0, 0], [1, 1], 8 * k), degree);
      return errorOf(
        solveCoupled({ patch: manufactured(grid([0.3, 0], [0.7, 0.2], 20 * k), degree), global }, [patch()], TIGHT),
      );
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(degree + 0.9);
  });

  test.each([1e-4, 0.02, 1])('of thickness %f on a curved wall converges at any step, and keeps the flux', (width) => {
    const integrator = backwardEuler();
    const domains = {
      patch: { integrator, mesh: annulus(1, 1 + width, 3, 37), boundaries: { wall: { dirichlet: 0 } } },
      global: { integrator, mesh: annulus(1, 3, 8, 24), boundaries: { '*': { dirichlet: Math.log(3) } } },
    };
    const runs = [1e-4, 1, 1e6].map((step) => stepped(coupled(domains, [patch()]), step, 1));
    for (const { reports, links, solutions } of runs) {
      expect(reports[0].iterations).toBeLessThan(30);
      expect(links.skin.flows.global[0]).toBeCloseTo(solutions[0].flows().wall, 6);
    }
    expect(runs[2].links.skin.flows.global[0] / (-2 * Math.PI)).toBeCloseTo(1, 1);
  });
});

describe('sweeps', () => {
  /** On this rod a plain sweep multiplies the error of the wall's flux, which should be −1, by 1 − 1/w = −3. */
  const rod = {
    patch: { mesh: grid([0.75], [1], 8), boundaries: { xmax: { dirichlet: 0 } } },
    global: { mesh: grid([0], [1], 8), boundaries: { xmin: { dirichlet: 1 } } },
  };
  const fluxAfter = (settings, more) => solveCoupled(rod, [patch(more)], settings).links.skin.flows.global[0];

  test('are counted, and reported as stopped', () => {
    const solver = () => fixedSweeps({ count: 3 });
    expect(fluxAfter({ solver })).toBeCloseTo(8, 10);
    const { participants, coupling } = coupled(rod, [patch()], { solver });
    expect(coupling.solve()).toMatchObject({
      converged: false,
      reason: 'stopped',
      residual: expect.closeTo(9 / 7, 10),
    });
    expect(participants.map(({ counts }) => counts.solves)).toEqual([3, 3]);
    coupling.dispose();
  });

  test('follow an order along a chain', () => {
    const part = (from, boundaries) => ({ mesh: grid([from], [from + 0.5], 4), boundaries });
    const chain = { a: part(0, { xmin: { dirichlet: 1 } }), b: part(0.25), c: part(0.5, { xmax: { dirichlet: 0 } }) };
    const reached = (order) =>
      solveCoupled(chain, [overlap(['a', 'b']), overlap(['b', 'c'])], {
        solver: fixedSweeps,
        order,
      }).solutions[2].field.at([0.5]);
    expect(reached(['a', 'b', 'c'])).toBeCloseTo(0.25, 12);
    expect(reached(['c', 'b', 'a'])).toBe(0);
  });

  test('take a relaxation on either channel, which leaves the answer as it is', () => {
    expect(() => fluxAfter({ solver: relaxedIteration })).toThrow(/diverged/);
    for (const relaxation of [{ global: 0.25 }, { patch: 0.25 }, { global: 0.5, patch: 0.4 }]) {
      for (const solver of [relaxedIteration, () => probeAndFactorize({ sweep: 'sequential' })]) {
        expect(fluxAfter({ solver, ...TIGHT }, { relaxation })).toBeCloseTo(-1, 8);
      }
    }
  });
});

const held = { boundaries: { '*': { dirichlet: 0 } } };
const [left, right] = [grid([0, 0], [0.75, 1], 4), grid([0.5, 0], [1, 1], 4)].map((mesh) => ({ mesh, ...held }));
const [skin, body] = [grid([0, 0], [1, 0.25], 4), grid([0, 0], [1, 1], 4)].map((mesh) => ({ mesh, ...held }));
const fluid = { physics: stokes, options: { viscosity: 1 }, boundaries: {} };
const ab = (more) => [overlap(['a', 'b'], undefined, more)];

test.each([
  [/Neither of "a" and "b" has an outer facet inside/, { a: left, b: { mesh: grid([2, 0], [3, 1], 2) } }, ab()],
  [/only touch in another/, { a: { mesh: submesh(body.mesh, ([x, y]) => x < 0.5 || y < 0.5) }, b: right }, ab()],
  [/no contact for the law "resistance"/, { a: left, b: right }, ab({ law: law('resistance', { value: 1 }) })],
  [/"a" has a pressure/, { a: { ...left, ...fluid }, b: { ...right, ...fluid } }, ab()],
  [/"xmax" of "a" has a condition/, { a: { ...left, boundaries: { xmax: { flux: 1 } } }, b: right }, ab()],
  [/"c" receives nothing/, { a: left, b: right }, ab({ relaxation: { c: 0.5 } })],
  [/no domain "c"/, { a: left, b: right }, ab(), { order: ['c'] }],
  [/does not lie within/, { patch: right, global: left }, [patch()]],
  [/does not lie along a wall/, { patch: { mesh: grid([0.25, 0.25], [0.75, 0.75], 4) }, global: body }, [patch()]],
  [
    /"ymin" of "global" has a condition/,
    { patch: skin, global: { ...body, boundaries: { ymin: { flux: 1 } } } },
    [patch()],
  ],
  [/no transmission condition to choose/, { patch: skin, global: body }, [patch({ transmissionChosen: true })]],
])('refuses at set-up: %s', (message, domains, interfaces, settings = {}) => {
  expect(() => coupled(domains, interfaces, settings)).toThrow(message);
});

test('the overlapping example has the same answer and balance on one and two workers', async () => {
  const set = ['interfaces.0.transmission=robin'];
  const one = await runCaseFile(example('overlapping-arms'), { set, workers: 1 });
  const two = await runCaseFile(example('overlapping-arms'), { set, workers: 2 });
  expect(one.interfaces['foot-post'].type).toBe('overlap');
  expect(two.iterations).toBe(one.iterations);
  const [foot, post] = [one.domains.foot.temperature, two.domains.post.temperature];
  expect(post.probes.corner).toBeCloseTo(foot.probes.corner, 5);
  for (const { flows } of [foot, post]) expect(Object.values(flows).reduce((a, b) => a + b)).toBeCloseTo(0, 6);
});

test('the patch example runs by single sweeps on two workers, and keeps the flux if the patch goes first', async () => {
  const set = ['time.end=0.5', 'coupling={ method: sweeps, order: [skin] }', 'interfaces.0.relaxation.skin=1'];
  const { reason, converged, domains } = await runCaseFile(example('quenched-skin'), { set, workers: 2 });
  expect([reason, converged]).toEqual(['stopped', false]);
  expect(domains.block.temperature.flows.spray / domains.skin.temperature.flows.ymin).toBeCloseTo(1, 10);
});
