import { defaultRegistry } from '@schwarzkit/cases';
import { defineTransmission } from '@schwarzkit/core';
import { dirichletPlugin } from '@schwarzkit/transmission-classical';
import { describe, expect, test } from 'vitest';
import { strip, summaryOf } from './support/cases.js';

const part = (from, rest = {}) => ({
  mesh: strip(from, from + 1),
  physics: { type: 'diffusion', source: 1 },
  boundaries: from === 0 ? { xmin: { dirichlet: 0 } } : { xmax: { dirichlet: 1 } },
  ...rest,
});
const one = (domain, rest) => ({ domains: { a: part(0, domain) }, ...rest });
const two = (joint, rest) => ({
  domains: { a: part(0), b: part(1) },
  interfaces: [{ between: ['a', 'b'], ...joint }],
  ...rest,
});
const failure = (code, message) => ({ name: 'SolveError', code, message: expect.stringMatching(message) });
const STEPS = { time: { end: 1, step: 0.5 } };

describe.each(['gmres', 'iqn-ils', 'direct'])('where a sweep hides the error, %s', (method) => {
  test.each([
    { transmission: { type: 'robin', p: 1e-12 } },
    { transmission: { type: 'robin', p: 1e12 } },
    { relaxation: { a: 1e-12, b: 1e-12 } },
  ])('does not claim to converge with %j', async (joint) => {
    await expect(summaryOf(two(joint, { coupling: { method } }))).rejects.toMatchObject(
      failure('round-off', /On "a-b" a sweep shows only/),
    );
  });

  test('goes on until the error is small, where round-off lets it', async () => {
    const given = two({ transmission: { type: 'robin', p: 1e5 } }, { coupling: { method } });
    expect((await summaryOf(given, { verify: true })).verify).toEqual({ distance: expect.closeTo(0, 6) });
  });
});

test.each([
  ['round-off', /direct solve reached/, one({}, { solver: { tolerance: 1e-18 } })],
  ['round-off', /^CG reached the limit/, one({}, { solver: { method: 'as', tolerance: 1e-18 } })],
  ['round-off', /^Domain "a".*Set solver.tolerance/, one({}, { solver: { tolerance: 1e-18 }, ...STEPS })],
  [
    'round-off',
    /^Domain "a".*Set nonlinear.tolerance/,
    one({ physics: { type: 'diffusion', diffusivity: '1 + u^2', source: 1 } }, { nonlinear: { tolerance: 1e-18 } }),
  ],
  ['round-off', /worst on "a-b".*"gmres"/, two({}, { coupling: { tolerance: 1e-18 } })],
  ['max-iterations', /^From t = 0 to 0.5: .*"a-b"/, two({}, { coupling: { maxIterations: 1 }, ...STEPS })],
  [
    'stagnation',
    /"a-b".*"gauss-seidel"/,
    two({ transmission: { type: 'robin', p: 1e9 } }, { coupling: { method: 'gauss-seidel' } }),
  ],
  ['not-finite', /overflows/, one({ physics: { type: 'diffusion', diffusivity: 1e-300, source: 1e300 } })],
  // The reaction cancels the diagonal, which is all that a subdomain of one node has.
  [
    'singular',
    /^Subdomain 0/,
    one(
      {
        mesh: { box: { min: [0], max: [5], cells: 5 } },
        physics: { type: 'diffusion', source: 1, reaction: -3 },
        boundaries: { '*': { dirichlet: 0 } },
      },
      { solver: { method: 'ras', subdomains: 4, overlap: 0, coarse: 'none' } },
    ),
  ],
])('a failure is called %s, and says %s', async (code, message, given) => {
  await expect(summaryOf(given)).rejects.toMatchObject(failure(code, message));
});

test.each([
  [{ physics: { type: 'diffusion', diffusivity: 'x - 0.5' } }, /diffusivity: It must be positive, but is -.* in cell/],
  [
    {
      physics: {
        type: 'diffusion',
        diffusivity: [
          [1, 2],
          [2, 1],
        ],
      },
    },
    /diffusivity: It must be positive definite/,
  ],
  [{ physics: { type: 'diffusion', source: 'sqrt(x - 0.5)' } }, /source: It must be a finite number, but is NaN at/],
  [{ boundaries: { xmin: { dirichlet: 'log(y - 0.5)' } } }, /xmin.dirichlet: It must be a finite number/],
  [{ probes: { far: [2, 0] } }, /probes.far: .* outside the mesh/],
])('%j is refused', async (domain, message) => {
  await expect(summaryOf(one(domain))).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test('with no tolerance given, an answer that round-off stops is handed over, but not called converged', async () => {
  const summary = await summaryOf(one({ boundaries: { xmin: { robin: { coefficient: 1e-8, ambient: 0 } } } }));
  expect(summary).toMatchObject({
    converged: false,
    reason: 'round-off',
    warnings: [expect.stringMatching(/^Round-off/)],
  });
  expect(summary.domains.a.u.min / 1e8).toBeCloseTo(1, 4);
});

test('a plugin that gives NaN is named', async () => {
  const common = { name: 'faulty', contract: 1, description: 'Gives NaN.', options: dirichletPlugin.options };
  const traits = { symmetric: false, definite: false, variable: false };
  const prepare = ({ rows }) => ({ size: rows, traits, apply: (_, x) => x.fill(NaN) });
  const registry = defaultRegistry().with(defineTransmission({ ...common, create: () => ({ form: () => NaN }) }), {
    ...common,
    kind: 'local-solver',
    create: () => ({ name: 'faulty', prepare }),
  });
  const cut = (settings) => one({}, { solver: { method: 'oras', subdomains: 2, ...settings } });
  for (const given of [two({ transmission: 'faulty' }), cut({ transmission: 'faulty' }), cut({ local: 'faulty' })])
    await expect(summaryOf(given, { registry })).rejects.toThrow(/NaN.*"faulty"|"faulty".*NaN/);
});

test('CG is refused under optimized sweeps', async () => {
  await expect(summaryOf(one({}, { solver: { method: 'oms', krylov: 'cg' } }))).rejects.toMatchObject({
    code: 'unsafe-krylov',
  });
});

test.each([2, 3, 5])('three levels fit on a square of %d cells a side', async (cells) => {
  for (const coarse of ['linear', 'aggregation']) {
    const given = one({ mesh: strip(0, 1, cells) }, { solver: { method: 'ras', subdomains: 4, levels: 3, coarse } });
    expect((await summaryOf(given, { verify: true })).verify).toEqual({ distance: expect.closeTo(0, 6) });
  }
});

test("domains that only sweep report the coupling's residual", async () => {
  const time = { end: 0.01, step: 0.005, integrator: 'backward-euler' };
  const { residual, solves } = await summaryOf(two({}, { solver: { method: 'local-sweeps' }, time }));
  expect(residual).toBeGreaterThan(0);
  expect([solves.a.residual, solves.b.residual]).toEqual([residual, residual]);
});

describe('step control', () => {
  const relaxing = (offset, amplitude, rest) => ({
    domains: {
      a: {
        mesh: { box: { min: [0], max: [1], cells: 16 } },
        physics: 'diffusion',
        discretization: { type: 'lagrange', degree: 3 },
        boundaries: { '*': { dirichlet: offset } },
        initial: `${offset} + ${amplitude} * sin(pi * x)`,
        exact: `${offset} + ${amplitude} * sin(pi * x) * exp(-pi^2 * t)`,
        ...rest,
      },
    },
    time: { end: 0.2, step: 'auto' },
  });

  test.each([300, -300])('is not misled by an offset of %d', async (offset) => {
    const [plain, shifted] = [await summaryOf(relaxing(0, 1)), await summaryOf(relaxing(offset, 1))];
    expect(shifted.domains.a.u.l2Error).toBeLessThan(1e-4);
    expect(shifted.time.windows).toBeLessThan(2 * plain.time.windows);
  });

  test('does not chase the noise in a field at rest', async () => {
    expect((await summaryOf(relaxing(300, 0))).time.windows).toBeLessThan(10);
  });
});
