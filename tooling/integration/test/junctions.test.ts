import { optionsFor } from '@schwarzkit/core';
import { junctionJoint } from '@schwarzkit/coupling';
import { finiteVolumePlugin } from '@schwarzkit/discretization';
import { box, mapNodes } from '@schwarzkit/mesh';
import { describe, expect, test } from 'vitest';
import { elements, exactly, law, solveCoupled } from './support/coupled.js';
import { runExample } from './support/example.js';

const METHODS = { volumes: finiteVolumePlugin.create(optionsFor(finiteVolumePlugin)), elements: elements(2) };
const junction = (options) => ({ joint: { plugin: junctionJoint, options } });
const segment = (from, to) =>
  mapNodes(box({ min: [0], max: [1], cells: 4 }), ([s]) =>
    [0, 1, 2].map((k) => (1 - s) * (from[k] ?? 0) + s * (to[k] ?? 0)),
  );
const held = (dirichlet) => ({ xmax: { dirichlet } });
const plate = box({ min: [0, -0.1], max: [1, 0.1], cells: [4, 3] });
const tight = { tolerance: 1e-12 };

describe.each(['csa', 'dsa'])('%s', (port) => {
  const pairs = Object.keys(METHODS).flatMap((a) => Object.keys(METHODS).map((b) => [a, b]));
  test.each([2, 3].flatMap((dimension) => pairs.map((pair) => [dimension, ...pair])))(
    'a %dD body of %s between slanted branches of %s conducts in series',
    (dimension, ofBody, ofBranch) => {
      const upTo = (list) => list.slice(0, dimension);
      const area = dimension === 2 ? 0.2 : 0.08;
      const mesh = box({ min: upTo([0, -0.1, -0.2]), max: upTo([1, 0.1, 0.2]), cells: 2 });
      const discretization = METHODS[ofBranch];
      const { solutions, links } = solveCoupled(
        {
          left: { mesh: segment([0], [-3, 0, 4]), discretization, boundaries: held(1) },
          body: { mesh, discretization: METHODS[ofBody], options: { diffusivity: 4 } },
          right: { mesh: segment([1], [1, 2]), discretization, boundaries: held(0) },
        },
        [
          { between: ['left', 'body'], ...junction({ port }) },
          {
            between: ['body', 'right'],
            law: law('resistance', { value: 3 }),
            ...junction({ port, crossSection: 0.5 }),
          },
        ],
        tight,
      );
      const flow = 1 / ((5 + 0.25 + 3) / area + 2 / 0.5);
      expect(solutions[0].flows().xmax).toBeCloseTo(flow, 10);
      expect(solutions[2].flows().xmax).toBeCloseTo(-flow, 10);
      expect(links['left-body'].flows.body[0]).toBeCloseTo(flow, 10);
      expect(links['body-right'].measure).toBeCloseTo(area, 12);
    },
  );

  test.each(Object.keys(METHODS))('a nonlinear body of %s passes its exact flow', (method) => {
    // κ = u makes u² / 2 linear in the body, so its ends at 2 and 1 pass 1.5 through unit width.
    const options = { diffusivity: (_, at) => at.state[0] };
    const body = {
      mesh: plate,
      discretization: METHODS[method],
      options,
      boundaries: { xmin: { dirichlet: 2 } },
      initial: 1,
    };
    const rod = { mesh: segment([1], [2]), boundaries: held(-0.5) };
    const { solutions } = solveCoupled({ body, rod }, [{ between: ['body', 'rod'], ...junction({ port }) }], tight);
    expect(solutions[1].flows().xmax).toBeCloseTo(-0.3, 6);
  });
});

test.each([
  ['csa', 'volumes'],
  ['dsa', 'volumes'],
  ['csa', 'elements'],
  ['dsa', 'elements'],
])('%s on %s converges to a field that varies across the body', (port, method) => {
  // The mode vanishes on the port under csa, and has no flux there under dsa.
  const along = port === 'csa' ? Math.sinh : Math.cosh;
  const u = ([x, y]) => x + along(Math.PI * (x - 1)) * Math.cos(Math.PI * y);
  const [coarse, fine] = [8, 16].map((cells) => {
    const mesh = box({ min: [0, 0], max: [1, 1], cells });
    const body = { mesh, discretization: METHODS[method], boundaries: { xmin: { dirichlet: u } } };
    const rod = { mesh: segment([1, 0.5], [2, 0.5]), boundaries: held(2) };
    const { solutions } = solveCoupled({ body, rod }, [{ between: ['body', 'rod'], ...junction({ port }) }], tight);
    return solutions[0].errors(exactly(u)).l2Error;
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(method === 'volumes' ? 1.8 : 2.8);
});

test('two bodies and a fork share out a flow by conductance, with nothing named but one cross-section', () => {
  const discretization = METHODS.volumes;
  const second = box({ min: [3, 0.8], max: [4, 1.2], cells: 2 });
  const { solutions, report } = solveCoupled(
    {
      first: { mesh: plate, boundaries: { xmin: { dirichlet: 1 } } },
      trunk: { mesh: segment([1], [2]), discretization },
      twig: { mesh: segment([2], [2, 0, 3]), boundaries: held(0) },
      stub: { mesh: segment([2], [2, -1]), discretization, boundaries: held(0) },
      bridge: { mesh: segment([2], [3, 1]) },
      second: { mesh: second, discretization, boundaries: held(0) },
    },
    [
      { between: ['first', 'trunk'] },
      { between: ['trunk', 'twig'] },
      { between: ['trunk', 'stub'], ...junction({ crossSection: { stub: 0.05 } }) },
      { between: ['trunk', 'bridge'] },
      { between: ['bridge', 'second'] },
    ],
    tight,
  );
  const arms = [0.2 / 3, 0.05, 0.4 / (1 + Math.SQRT2)];
  const atFork = 0.1 / (0.1 + arms[0] + arms[1] + arms[2]);
  [2, 3, 5].forEach((d, k) => expect(solutions[d].flows().xmax).toBeCloseTo(-arms[k] * atFork, 10));
  expect(report.iterations).toBeLessThanOrEqual(11);
});

test('a named port and end need not touch', () => {
  const domains = {
    body: { mesh: plate, boundaries: { xmin: { dirichlet: 1 } } },
    rod: { mesh: segment([7], [9]), boundaries: held(0) },
  };
  const { solutions } = solveCoupled(
    domains,
    [{ between: ['body', 'rod'], on: 'xmax', ...junction({ end: 'xmin' }) }],
    tight,
  );
  expect(solutions[0].flows().xmin).toBeCloseTo(0.2 / 3, 10);
});

test('junctions that are unclear or contradictory are refused', () => {
  const attempt =
    (branches, options, boundaries = { xmin: { dirichlet: 1 } }) =>
    () =>
      solveCoupled(
        { body: { mesh: plate, boundaries }, ...Object.fromEntries(branches.map((mesh, k) => [`b${k}`, { mesh }])) },
        branches.map((_, k) => ({ between: ['body', `b${k}`], ...junction(options) })),
      );
  const [east, north] = [segment([1], [2]), segment([0.5, 0.1], [0.5, 1])];
  expect(attempt([segment([1.5], [2])])).toThrow(/No end of "b0" touches/);
  expect(attempt([segment([0.1, 0.1], [0.1, 1])])).toThrow(/port is unclear/);
  expect(attempt([segment([1], [0.5, 0.1])])).toThrow(/2 ends of "b0"/);
  expect(attempt([east, north], { port: 'csa' }, {})).toThrow(/another such port touches/);
  expect(attempt([east], { port: 'csa' }, { ymin: { dirichlet: 0 } })).toThrow(/holds the rim/);
  expect(attempt([east], { crossSection: { body: 1 } })).toThrow(/not a branch/);
  const wide = box({ min: [2, -1], max: [3, 1], cells: 2 });
  const domains = { a: { mesh: plate }, rod: { mesh: east }, b: { mesh: wide } };
  expect(() => solveCoupled(domains, [{ between: ['a', 'rod'] }, { between: ['rod', 'b'] }])).toThrow(
    /ports measure 0.2 and 2/,
  );
});

test('the cooling network sheds the power of its chip, alike on one and two workers', () => {
  const small = ['--set', 'time={ end: 4e4, step: 1e4 }', '--set', 'domains.block.mesh.box.cells=[4, 10, 2]'];
  const [one, two] = ['1', '2'].map((workers) => runExample('cooling-network', ...small, '--workers', workers));
  const { strap, short, long } = one.domains;
  const shed = strap.temperature.flows.xmin + short.temperature.flows.xmax + long.temperature.flows.xmax;
  expect(shed).toBeCloseTo(-12, 4);
  expect(two.iterations).toBe(one.iterations);
  expect(two.domains.block.temperature.probes.centre).toBeCloseTo(one.domains.block.temperature.probes.centre, 9);
});
