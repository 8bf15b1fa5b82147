import { defineDiscretization, definePhysics, dot, isInputError, isSolveError } from '@schwarzkit/core';
import { fromDense } from '@schwarzkit/linalg';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { checkCase, defaultRegistry, matrixProblem, readCase, readSolverSettings } from '../src/index.js';
import { parseText } from '../src/document/parse.js';
import { resultFiles, runCase, runMatrix } from '../src/index.js';

const FILES = {
  'k.csv': 'x,k\n0,1\n1,2\n',
  'k.asc': 'ncols 2\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 1\n1 2\n1 2\n',
};
const readFile = (path) => new TextEncoder().encode(FILES[path]);

/** −u'' = 2 across a square, so u = x (1 − x). */
const SQUARE = `
parameters: { n: 2, cells: 2 * n }
functions:
  k: { table: k.csv, of: x, value: k }
  grid: { raster: k.asc }
domains:
  a:
    mesh: { box: { min: [0, 0], max: [n / 2, 1], cells: [cells, 3] } }
    physics: { type: diffusion, source: n }
    discretization: { type: lagrange, degree: n }
    boundaries:
      xmin: &held { dirichlet: 0 }
      xmax: *held
    exact: x * (1 - x)
    probes: { p: [1 / 4, 0.3] }
solver: { tolerance: 10^-12 }
`;

const read = (set = [], options = {}) => readCase(SQUARE, { file: 'a.yaml', set, readFile, ...options });
async function run(set = [], { verify = false, ...options } = {}) {
  const { case: given, registry } = await read(set, options);
  return runCase(structuredClone(given), { registry, verify });
}

describe('running a case', () => {
  it('gives the exact solution, with expressions for numbers everywhere', async () => {
    const { summary } = await run();
    const { u } = summary.domains.a;
    expect(summary).toMatchObject({ converged: true, unknowns: 7 * 7 });
    expect(u.l2Error).toBeLessThan(1e-12);
    expect(u.h1Error).toBeLessThan(1e-7);
    expect(u.probes.p).toBeCloseTo(3 / 16, 11);
    expect(u.integral).toBeCloseTo(1 / 6, 11);
    expect(u.flows.xmin).toBeCloseTo(-1, 10);
  });

  // With k = 1 + x, u = x (1 − x) has the source 1 + 4x.
  it.each(['k(x)', 'grid(x, y)', '[[k(x), 0], [0, 7]]'])('takes the diffusivity %s', async (k) => {
    const { summary } = await run([
      `domains.a.physics={ type: diffusion, source: 1 + 4 * x }`,
      `domains.a.physics.diffusivity=${k}`,
    ]);
    expect(summary.domains.a.u.l2Error).toBeLessThan(1e-11);
  });

  it('solves domains one after another, on shared, moved and regrouped meshes', async () => {
    const { summary } = await run([
      'domains.a.groups={ left: { cells: x < 0.5 } }',
      `domains.b={ mesh: { of: a, region: left, scale: 4, translate: [1, 0], refine: 1 },
        groups: { end: { facets: x > 3 - 1e-9 } }, physics: diffusion, exact: { u: x },
        boundaries: { xmin: { dirichlet: 1 }, end: { flux: 1 } }, solver: { method: ras, subdomains: n } }`,
    ]);
    expect(summary.domains.b.u.l2Error).toBeLessThan(1e-9);
    expect(summary.domains.b.u.integral).toBeCloseTo(16, 8);
    expect(summary.solves.b).toMatchObject({ unknowns: 4 * 7, subdomains: 2 });
    expect(summary.unknowns).toBe(49 + 28);
  });

  it('measures the distance from the direct solution', async () => {
    const distance = async (tolerance) => {
      const solver = `solver={ method: ras, subdomains: 4, coarse: none, krylov: none, tolerance: ${tolerance} }`;
      return (await run(['parameters.cells=24', solver], { verify: true })).summary.verify.distance;
    };
    expect(await distance(1e-2)).toBeGreaterThan(1e-7);
    expect(await distance(1e-11)).toBeLessThan(1e-9);
  });

  it('samples lines, with gaps outside the mesh', async () => {
    const { domains } = await run(['domains.a.lines.l={ from: [0, 0.5], to: [1.5, 0.5], points: 4 }']);
    const { distance, u } = domains[0].lines.get('l');
    expect([...distance]).toEqual([0, 0.5, 1, 1.5]);
    expect(u[1]).toBeCloseTo(0.25, 11);
    expect(u[3]).toBeNaN();
  });

  it('makes safe, distinct file names', async () => {
    const domain = '{ mesh: { of: a }, physics: { type: diffusion, reaction: 1 } }';
    const result = await run(['"../up"', 'A', 'nul'].map((name) => `domains.${name}=${domain}`));
    const names = resultFiles(result).map(({ name }) => name);
    expect(names).toEqual(['a.vtu', '_._up.vtu', 'A-2.vtu', 'nul_.vtu', 'solution.pvd']);
  });

  // −Δu + i u = i f has the solution f when f is constant.
  it.each([
    ['scalar', '{ re: 3, im: 0 }', [3, 0], ['w_re', 'w_im']],
    ['vector', '[3, 4]', [3, 0, 4, 0], ['w_x_re', 'w_x_im', 'w_y_re', 'w_y_im']],
  ])('reports a complex %s field from a plugin module', async (rank, exact, value, columns) => {
    const times = rank === 'scalar' ? (a, b) => a * b : dot;
    const wave = definePhysics({
      name: 'wave',
      contract: 1,
      options: z.strictObject({ f: z.number() }),
      boundary: z.strictObject({}),
      create: ({ f }) => ({
        field: 'w',
        rank,
        traits: { symmetric: false, definite: false },
        boundaries: [],
        bilinear: { re: (u, v) => dot(u.grad, v.grad), im: (u, v) => times(u.value, v.value) },
        linear: { re: () => 0, im: (v) => times(rank === 'scalar' ? f : [f, 4, 0], v.value) },
      }),
    });
    const set = [
      'physics={ type: wave, f: n + 1 }',
      'boundaries={}',
      `exact=${exact}`,
      'lines.l={ from: [0, 0], to: [1, 1] }',
    ];
    const { summary, domains } = await run(['plugins=[waves]', ...set.map((entry) => `domains.a.${entry}`)], {
      importModule: () => ({ helper: 1, default: [wave] }),
    });
    expect(summary.domains.a.w.probes.p).toEqual(value.map((part) => expect.closeTo(part, 9)));
    expect(summary.domains.a.w.l2Error).toBeLessThan(1e-9);
    expect(Object.keys(domains[0].lines.get('l'))).toEqual(['distance', 'x', 'y', ...columns]);
  });

  it('takes the discretization from the registry', async () => {
    const lagrange = defaultRegistry().get('discretization', 'lagrange');
    const cubic = defineDiscretization({ ...lagrange, name: 'cubic', create: () => lagrange.create({ degree: 3 }) });
    const { summary } = await run(['domains.a.discretization=cubic'], { registry: defaultRegistry().with(cubic) });
    expect(summary.unknowns).toBe(11 * 10);
  });
});

describe('checking a case', () => {
  it('lists the boundaries with the natural condition', async () => {
    const { a } = checkCase((await read()).case).domains;
    expect(a).toMatchObject({ cells: 24, unknowns: 49, boundaries: ['xmin', 'xmax'] });
    expect(a.natural).toEqual(['ymin', 'ymax'].map((name) => ({ name, facets: 4 })));
  });

  it('reports independent faults at once, each at its line', async () => {
    const text = SQUARE.replace('source: n', 'source: nn, reaction: 1 +, diffusivity: -1')
      .replace('probes: { p: [1 / 4', 'probe: 1\n    probes: { p: [4')
      .replace('tolerance', 'tolerence')
      .replace('value: k', 'value: kk')
      .replace('exact: x', 'exact: k(x)');
    const { faults } = await readCase(text, { file: 'a.yaml', readFile }).catch((error) => error);
    expect(faults.map(({ file, line, key }) => `${file}:${line} ${key}`).sort()).toEqual([
      'a.yaml:15 domains.a.probe',
      'a.yaml:16 domains.a.probes.p',
      'a.yaml:17 solver.tolerence',
      'a.yaml:9 domains.a.physics.diffusivity',
      'a.yaml:9 domains.a.physics.reaction',
      'a.yaml:9 domains.a.physics.source',
      'k.csv:1 functions.k.value',
    ]);
  });

  it('lets no bad key hide a fault in its neighbours', async () => {
    const set = [
      'domains.a.physics={ type: diffusion, reacton: 1, source: nn * u }',
      'solver={ method: orass, overlap: -1 }',
    ];
    const { faults } = await readCase(SQUARE, { set, readFile }).catch((error) => error);
    expect(faults.map(({ key }) => key).sort()).toEqual([
      'domains.a.physics.reacton',
      'domains.a.physics.source',
      'solver.method',
      'solver.overlap',
    ]);
  });

  it.each([
    ['version=2', /version: Expected 1, found 2/],
    ['parameters.n=.nan', /parameters.n: Expected a number, found NaN/],
    ['time.end=1', /time.step: There is no step for "a"/],
    ['domains.a.time.step=1', /domains.a.time: The case is steady/],
    ['parameters.n=cells', /parameters.n: "cells" is not defined yet/],
    ['parameters.x=1', /parameters.x: "x" already has a meaning/],
    ['domains.a.physics.type=difusion', /physics.type: .*Did you mean "diffusion"/],
    ['domains.a.physics.sorce=1', /physics.sorce: .*Did you mean "source"/],
    ['domains.a.physics.source=b.u', /physics.source: There is no domain "b"/],
    ['domains.a.physics.diffusivity=x - 0.5', /physics.diffusivity: .*positive/],
    ['domains.a.physics.source=k(2 * x)', /physics.source: k\(1\.\d+\) is outside its table/],
    ['domains.a.boundaries.xmn={ flux: 1 }', /boundaries.xmn: .*Did you mean "xmin"/],
    ['domains.a.discretization.degree=1.5', /discretization.degree: .*1.5/],
    ['domains.a.mesh={ of: a }', /mesh.of: .*circle/],
    ['domains.a.mesh.file=a.msh', /mesh: Give exactly one of/],
    ['domains.a.mesh.region=steel', /mesh.region: .*"steel"/],
    ['domains.a.groups.g={ facets: x > 2 }', /groups.g.facets: .*no facets/],
    ['domains.a.probes.p=[0.5]', /probes.p: .*too few coordinates/],
    ['domains.a.lines.l={ from: [2, 2], to: [3, 3] }', /lines.l: .*outside the mesh/],
    ['domains.a.exact={ v: 1 }', /exact.v: Unknown field/],
    ['domains.a.exact={ regions: null }', /exact.regions: Expected a mapping, found nothing/],
    ['solver.method=oars', /solver.method: .*"oars"/],
  ])('refuses %s', async (assignment, message) => {
    const error = await read([assignment])
      .then((given) => checkCase(given.case))
      .catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect(error.faults).toHaveLength(1);
  });
});

it('solves or explains a case with nonsense at any key', async () => {
  const absent = `version plugins domains.a.groups domains.a.groups.g.cells domains.a.lines.l domains.a.solver solver.local
    solver.subdomains solver.start domains.a.mesh.region domains.a.mesh.scale domains.a.mesh.translate domains.a.mesh.box.grading
    domains.a.mesh.box.periodic domains.a.physics.velocity domains.a.physics.diffusivity domains.a.physics.pointSources`;
  const keys = [...parseText(SQUARE).lines.keys(), ...absent.split(/\s+/)];
  const values = `null;0;-1;2;0.5;1e300;.nan;.inf;true;"";x;n;constructor;1/0;[];{};[null];[0, 0];[[1]];[1, 2, 3, 4];[true];{ a: null };
    { regions: null };{ regions: { "*": [] } };{ re: 1 };{ data: k };{ type: 1 };{ u: null };{ value: 1 };[{ at: [9], rate: y }]`;
  const change = fc
    .tuple(fc.constantFrom(...keys), fc.constantFrom(...values.split(';')))
    .map((pair) => pair.join('='));
  const explained = (error) => {
    if (!isSolveError(error) && !(isInputError(error) && error.faults.every(({ file }) => file))) throw error;
  };
  await fc.assert(
    fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 2 }), (set) =>
      run(set).then(({ summary }) => summary.converged, explained),
    ),
    { seed: 1, numRuns: 300 },
  );
});

describe('a bare matrix', () => {
  const matrix = fromDense([
    [2, 0],
    [0, 4],
  ]);

  it('becomes complex with its right-hand side', () => {
    const problem = matrixProblem(matrix, { values: Float64Array.of(2, 4, 8, 16), complex: true });
    const { solution, summary } = runMatrix(problem, readSolverSettings(['solver.tolerance=10^-12']));
    expect([...solution.values]).toEqual([1, 2, 2, 4].map((part) => expect.closeTo(part, 11)));
    expect(summary.solutionNorm).toBeCloseTo(5, 11);
  });

  it('has only solver settings', () => {
    expect(() => readSolverSettings(['overlap=2'])).toThrow(/--set: overlap: .*solver\./);
  });
});
