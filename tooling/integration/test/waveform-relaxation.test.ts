import { readCase, runCase } from '@schwarzkit/cases';
import { march } from '@schwarzkit/coupling';
import { interfaceGmres } from '@schwarzkit/iteration';
import { box } from '@schwarzkit/mesh';
import { backwardEuler, bdf2, crankNicolson, sdirk } from '@schwarzkit/time-integrators';
import { dirichletNeumann } from '@schwarzkit/transmission-classical';
import { robin } from '@schwarzkit/transmission-robin';
import { describe, expect, test } from 'vitest';
import { coupled, elements, exactly } from './support/coupled.js';

const SCHEMES = {
  euler: backwardEuler(),
  cn: crankNicolson(),
  sdirk2: sdirk(),
  sdirk3: sdirk({ order: 3 }),
  bdf2: bdf2(),
};

/** Two rods on (0, 2). Each side is a scheme and its number of steps in a window. */
function rods(sides, window, settings, { transmission = robin(), ...options } = {}) {
  const [a, b] = sides.map(([scheme, steps], s) => ({
    mesh: box({ min: [s], max: [s + 1], cells: [3 + s] }),
    integrator: SCHEMES[scheme],
    step: window / steps,
    ...settings(s),
  }));
  return coupled({ a, b }, [{ between: ['a', 'b'], transmission }], { tolerance: 1e-12, ...options });
}

/** It lies in the elements' space, with a kink where the diffusivity drops to a tenth. */
const shape = (x) => (x <= 1 ? x : 1 + 10 * (x - 1) - 11 * (x - 1) ** 2);
const [wave] = exactly(([x], t) => Math.cos(3 * t + 0.4) * shape(x));
const manufactured = (s) => ({
  discretization: elements(2),
  options: {
    diffusivity: s ? 0.1 : 1,
    source: exactly(([x], t) => -3 * Math.sin(3 * t + 0.4) * shape(x) + 2.2 * s * Math.cos(3 * t + 0.4))[0],
  },
  boundaries: { '*': { dirichlet: 0 } },
  initial: wave,
});

function solved({ participants, coupling }, end, window) {
  const { iterations } = march(coupling, { end, window });
  const solutions = participants.map((one) => one.solutions()[0]);
  coupling.dispose();
  return { solutions, iterations };
}

describe('domains with steps of their own', () => {
  test.each([
    ['cn', 3, 'cn', 7, 2],
    ['cn', 1, 'sdirk2', 3, 2],
    ['bdf2', 1, 'bdf2', 3, 2],
    ['bdf2', 1, 'cn', 1, 2],
    ['euler', 2, 'euler', 3, 1],
    // Data that change in time on a boundary cost SDIRK 3 some of its order.
    ['sdirk3', 1, 'sdirk3', 3, 2.5],
  ])('%s with %i steps and %s with %i keep the order %d', (first, m, second, n, order) => {
    const errors = [0.1, 0.05].map((window) => {
      const sides = [
        [first, m],
        [second, n],
      ];
      const { solutions } = solved(rods(sides, window, manufactured), 1, window);
      return Math.hypot(...solutions.map((solution) => solution.errors([wave]).l2Error));
    });
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(order - 0.15);
  });

  const insulated = (s) => ({ options: { diffusivity: s ? 0.1 : 1 }, initial: ([x]) => 1 + x * x });
  const heatOf = (solutions) => solutions.reduce((sum, { field }) => sum + field.statistics().integral, 0);
  function drift(sides, window) {
    const problem = rods(sides, window, insulated);
    const before = heatOf(problem.participants.map((one) => one.solutions()[0]));
    return Math.abs(heatOf(solved(problem, 0.4, window).solutions) - before);
  }

  test.each([
    ['cn', 1, 'sdirk3', 3],
    ['sdirk2', 3, 'euler', 7],
    ['bdf2', 2, 'bdf2', 2],
  ])('%s with %i steps and %s with %i keep the heat', (first, m, second, n) => {
    expect(
      drift(
        [
          [first, m],
          [second, n],
        ],
        0.1,
      ),
    ).toBeLessThan(1e-11);
  });

  test('BDF2 on unlike steps keeps it to second order', () => {
    const [coarse, fine] = [0.005, 0.0025].map((window) =>
      drift(
        [
          ['bdf2', 2],
          ['bdf2', 3],
        ],
        window,
      ),
    );
    expect(coarse / fine).toBeGreaterThan(3.4);
  });

  // With slopes between neighbouring steps, these grow by a factor of 1.1 to 1.4 in each window.
  test.each([
    ['cn', 1, 'cn', 4, 1],
    ['cn', 1, 'bdf2', 3, 1],
    ['bdf2', 1, 'cn', 1, 0.01],
  ])('%s with %i steps and %s with %i let no oscillation grow', (first, m, second, n, diffusivity) => {
    const jump = (s) => ({
      mesh: box({ min: [s], max: [s + 1], cells: [20] }),
      options: { diffusivity: s ? diffusivity : 1 },
      boundaries: { '*': { dirichlet: 0 } },
      initial: ([x]) => (s ? 0 : x),
    });
    const problem = rods(
      [
        [first, m],
        [second, n],
      ],
      0.001,
      jump,
      { transmission: dirichletNeumann() },
    );
    const { solutions } = solved(problem, 0.06, 0.001);
    expect(Math.hypot(...solutions.map(({ field }) => field.statistics().l2Norm))).toBeLessThan(Math.sqrt(1 / 3));
  });

  test('the default solver takes under half the sweeps of GMRES', () => {
    const [chosen, restarted] = [undefined, interfaceGmres].map(
      (solver) =>
        solved(
          rods(
            [
              ['sdirk2', 5],
              ['sdirk2', 7],
            ],
            0.05,
            manufactured,
            { solver, tolerance: 1e-10 },
          ),
          1,
          0.05,
        ).iterations,
    );
    expect(chosen).toBeLessThan(restarted / 2);
  });

  test('a run that is restored goes on as it would have, with the slopes of its past', () => {
    const [whole, resumed] = [0, 1].map(() =>
      rods(
        [
          ['cn', 1],
          ['bdf2', 3],
        ],
        0.1,
        manufactured,
      ),
    );
    const from = march(whole.coupling, { end: 0.5, window: 0.1 });
    resumed.coupling.restore(structuredClone(whole.coupling.save()));
    for (const { coupling } of [whole, resumed]) march(coupling, { end: 0.8, window: 0.1, from });
    const [expected, found] = [whole, resumed].map(({ participants }) => [...participants[0].current.state]);
    expect(found).toEqual(expected.map((value) => expect.closeTo(value, 13)));
  });
});

const PLATE = `
version: 1
domains:
  plate:
    mesh: { box: { min: [0, 0], max: [2, 1], cells: [6, 4] } }
    groups: { core: { cells: x < 0.7 && y < 0.5 } }
    physics:
      type: diffusion
      diffusivity: { regions: { core: 5, "*": 1 } }
      velocity: [1, 0.5]
      pointSources: [{ at: [1, 0.5], rate: 2 }]
    boundaries: { xmin: { dirichlet: sin(3 * t) * y }, ymin: { dirichlet: 0 }, ymax: { flux: 1 } }
    initial: x * y
    probes: { inside: [1.3, 0.4] }
time: { end: 0.2, step: 0.05, window: 0.1, integrator: crank-nicolson }
`;

async function run(...set) {
  const { case: given, registry } = await readCase(PLATE, { set });
  return runCase(given, { registry });
}

const CUT = 'solver={ method: waveform, subdomains: 4, tolerance: 1.0e-11 }';
const numbersIn = (value) => (typeof value === 'number' ? [value] : Object.values(value).flatMap(numbersIn));

describe('one domain that is cut', () => {
  test.each([
    ['boxes', [], []],
    ['ventcell by gmres', [], ['solver.transmission=ventcell', 'coupling.method=gmres']],
    ['dirichlet-neumann', [], ['solver.transmission=dirichlet-neumann']],
    [
      'a graph, at degree 2',
      ['domains.plate.discretization.degree=2'],
      ['solver.partition=graph', 'solver.subdomains=7'],
    ],
    ['a steady start', ['domains.plate.initial=steady'], []],
    ['a nonlinear model', ['domains.plate.physics.diffusivity=1 + u^2', 'time.end=0.1'], []],
  ])('has the figures, flows and history of the whole: %s', async (_, model, cut) => {
    const [whole, divided] = [await run(...model), await run(...model, CUT, ...cut)].map(({ summary, series }) =>
      numbersIn([summary.domains, [...series.history.values()].map((column) => column.slice(1))]),
    );
    expect(divided).toEqual(whole.map((value) => expect.closeTo(value, 7)));
  });

  test('factorizes each subdomain once, and pictures them', async () => {
    const { summary, domains } = await run(CUT);
    expect(summary).toMatchObject({ subdomains: 4, linearSolves: { matrices: 4 } });
    expect(new Set(domains[0].picture().data.find(({ name }) => name === 'subdomain').values).size).toBe(4);
  });

  test.each([
    ['method-mismatch', 'solver.method', ['time=null']],
    ['needs-overlap', 'solver.transmission', ['solver.transmission=dirichlet']],
    ['invalid-partition', 'solver.subdomains', ['solver.subdomains=49']],
    [
      'invalid-partition',
      'solver.subdomains',
      ['domains.plate.mesh.box.periodic=[true, false]', 'domains.plate.boundaries={}'],
    ],
  ])('refuses with %s at %s', async (code, key, set) => {
    await expect(run(CUT, ...set)).rejects.toMatchObject({ code, faults: [{ key }] });
  });
});
