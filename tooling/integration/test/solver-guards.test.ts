import { checkCase, readCase, runCase } from '@schwarzkit/cases';
import { launch } from '@schwarzkit/parallel/node';
import { expect, test } from 'vitest';

const square = (cells, cell) => ({ box: { min: [0, 0], max: [1, 1], cells, cell } });
const POISSON = {
  mesh: square(12),
  physics: { type: 'diffusion', source: 1 },
  boundaries: { xmin: { dirichlet: 0 } },
};
const FLOW = { physics: { type: 'diffusion', source: 1, velocity: [1, 2] } };

const read = async (solver, domain = {}) =>
  (await readCase(JSON.stringify({ domains: { a: { ...POISSON, ...domain } }, solver }))).case;
const run = async (solver, domain) => runCase(await read(solver, domain), { verify: true }).summary;

test.each(['multigrid', 'as', 'oras', 'oas', 'bddc', 'strips'])(
  '%s is not misled by a Robin coefficient that dwarfs the other rows',
  async (method) => {
    // u = 1 + x (1 − x) / 2, which linear elements give at the nodes. The penalty is nearly all of ‖b‖.
    const wall = { robin: { coefficient: 1e14, ambient: 1 } };
    const domain = { mesh: square(40, 'quadrilateral'), boundaries: { xmin: wall, xmax: wall } };
    const { domains, residual, history, iterations } = await run({ method }, domain);
    expect(domains.a.u.max).toBeCloseTo(1.125, 4);
    expect(residual).toBeLessThan(1e-8);
    expect(history).toHaveLength(iterations + 1);
  },
);

test.each([
  [{ method: 'trace-averaging', subdomains: 4 }, {}, /solver\.method: Subdomain \d floats/],
  [{ method: 'as', coarse: 'geneo', overlap: 0 }, {}, /solver\.coarse: GenEO needs subdomains that overlap/],
  [{ method: 'oras', strategy: 'taylor' }, {}, /solver\.strategy: "taylor" needs a reaction/],
  [{ method: 'ras', local: 'ldlt' }, FLOW, /solver\.local: The matrix is not symmetric/],
  [{ method: 'as', local: 'krylov', krylov: 'cg' }, {}, /solver\.krylov: CG is unsafe here.*fgmres/],
])('checking refuses %j as the run does', async (solver, domain, message) => {
  const given = await read(solver, domain);
  expect(() => checkCase(given)).toThrow(message);
  expect(() => runCase(given)).toThrow(message);
});

test('checking warns of a set-up that fails', async () => {
  expect(checkCase(await read({ method: 'ras' }, FLOW)).warnings).toEqual([]);
  const { warnings } = checkCase(await read({ method: 'ras', local: 'ic' }, FLOW));
  expect(warnings).toEqual([expect.stringMatching(/^a: .*Incomplete Cholesky needs a symmetric/)]);
});

test('a failed inner iteration fails every rank, and auto falls back', async () => {
  // Richardson diverges without a preconditioner.
  const settings = { subdomains: 4, local: { type: 'krylov', method: 'richardson', preconditioner: 'none' } };
  const jobs = ['ras', 'auto'].map((method) => ({ name: 'jump', settings: { ...settings, method } }));
  const byRank = await launch(new URL('./programs/solve-all.js', import.meta.url), { workers: 2, data: jobs });
  for (const [failed, rescued] of byRank) {
    expect(failed.error).toMatch(/^A local solve failed: Richardson/);
    expect(rescued.report).toMatchObject({ converged: true, method: expect.stringMatching(/^direct/) });
  }
});

test('ORAS beats RAS at a high degree, across ragged cuts too', async () => {
  const domain = { mesh: square(6, 'quadrilateral'), discretization: { type: 'spectral', degree: 8 } };
  const settings = { subdomains: 7, partition: 'graph', coarse: 'none' };
  const [ras, oras] = [
    await run({ method: 'ras', ...settings }, domain),
    await run({ method: 'oras', ...settings }, domain),
  ];
  expect(oras.iterations).toBeLessThan(ras.iterations);
  expect(oras.verify.distance).toBeLessThan(1e-8);
});

test.each(['oras', 'robin-robin'])('%s tunes its condition in a flow that swamps diffusion', async (method) => {
  const mesh = { box: { min: [0], max: [100], cells: [40] } };
  const physics = { type: 'diffusion', diffusivity: 1e-9, velocity: [1], source: 1 };
  expect((await run({ method }, { mesh, physics })).domains.a.u.max).toBeCloseTo(100, 5);
});

test('ORAS takes a mesh whose nodes are all held', async () => {
  const domain = { ...FLOW, mesh: square([1, 4]), boundaries: { '*': { dirichlet: 'x' } } };
  const { unknowns, domains } = await run({ method: 'oras', subdomains: 4 }, domain);
  expect(unknowns).toBe(0);
  expect(domains.a.u.integral).toBeCloseTo(0.5, 12);
});

test('OAS takes the algebraic conditions', async () => {
  const { verify } = await run({ method: 'oas', overlap: 2, transmission: 'algebraic', tolerance: 1e-10 }, FLOW);
  expect(verify.distance).toBeLessThan(1e-9);
});

test.each([2, 3])('von Mises stress is never negative at degree %d', async (degree) => {
  // The stress dies away beyond the load, where a polynomial fit undershoots it.
  const probes = Object.fromEntries([0, 0.01, 0.05, 0.1].map((y) => [`at${100 * y}`, [2, y]]));
  const { vonMises } = (
    await run(undefined, {
      mesh: { box: { min: [0, -0.5], max: [4, 0.5], cells: [4, 4], cell: 'quadrilateral' } },
      physics: { type: 'elasticity', youngsModulus: 1, poissonRatio: 0.3, force: [0, 'if(x < 1.3, -1, 0)'] },
      boundaries: { xmin: { displacement: 0 } },
      discretization: { type: 'lagrange', degree },
      probes,
    })
  ).domains.a;
  expect(Math.min(vonMises.min, ...Object.values(vonMises.probes))).toBeGreaterThanOrEqual(0);
  expect(vonMises.max).toBeGreaterThan(1);
});
