import { describe, expect, test } from 'vitest';
import { strip, summaryOf } from './support/cases.js';

const QUADRATIC = { type: 'lagrange', degree: 2 };
const joined = (a, b, rest = {}) => ({ domains: { a, b }, interfaces: [{ between: ['a', 'b'] }], ...rest });

describe('with only fluxes given on 0 < x < 2', () => {
  // u = x² − 4/3 has zero mean, and quadratic elements hold it.
  const part = (from, to, flux, rest) => ({
    mesh: strip(from, to, 4, 'quadrilateral'),
    physics: { type: 'diffusion', source: -2 },
    discretization: QUADRATIC,
    boundaries: to === 2 ? { xmax: { flux } } : {},
    exact: 'x^2 - 4/3',
    ...rest,
  });

  test.each(['direct', 'multigrid', 'oras', 'bddc'])('%s gives the solution of zero mean', async (method) => {
    const { domains } = await summaryOf({ domains: { a: part(0, 2, 4) }, solver: { method } });
    expect(domains.a.u.l2Error).toBeLessThan(1e-7);
  });

  test.each(['auto', 'direct', 'iqn-ils'])('two domains share that mean under %s', async (method) => {
    const { domains } = await summaryOf(joined(part(0, 1), part(1, 2, 4), { coupling: { method } }));
    expect(Math.max(domains.a.u.l2Error, domains.b.u.l2Error)).toBeLessThan(1e-6);
  });

  test('the undivided solve agrees', async () => {
    const { verify } = await summaryOf(joined(part(0, 1), part(1, 2, 4)), { verify: true });
    expect(verify).toEqual({ distance: expect.closeTo(0, 6) });
  });

  test('finite volumes share it too', async () => {
    const discretization = 'finite-volume';
    const { domains } = await summaryOf(joined(part(0, 1, 0, { discretization }), part(1, 2, 4, { discretization })));
    expect(domains.a.u.integral + domains.b.u.integral).toBeCloseTo(0, 6);
    expect(domains.b.u.integral).toBeCloseTo(1, 6);
  });

  test('data that do not balance are refused with their sum', async () => {
    const refusal = { code: 'level-not-fixed', message: expect.stringMatching(/they sum to 1\./) };
    await expect(summaryOf({ domains: { a: part(0, 2, 5) } })).rejects.toMatchObject(refusal);
    await expect(summaryOf(joined(part(0, 1), part(1, 2, 5)))).rejects.toMatchObject(refusal);
  });
});

describe.each([QUADRATIC, { type: 'finite-volume' }])(
  'two pieces of one mesh that do not touch, by $type',
  (discretization) => {
    const pieces = (source) => ({
      domains: {
        whole: {
          mesh: strip(0, 3, [12, 2], 'quadrilateral'),
          groups: { ends: { cells: 'x < 1 || x > 2' } },
          physics: 'diffusion',
          boundaries: { xmin: { dirichlet: 0 } },
        },
        ends: {
          mesh: { of: 'whole', region: 'ends' },
          physics: { type: 'diffusion', source },
          discretization,
          probes: { a: [0.125, 0.25], b: [0.875, 0.25], c: [2.125, 0.25], d: [2.875, 0.25] },
        },
      },
    });

    test('each get zero mean', async () => {
      // Each solution is odd about the middle of its piece.
      const { a, b, c, d } = (await summaryOf(pieces('if(x < 1.5, x - 0.5, 7 * (x - 2.5))'))).domains.ends.u.probes;
      expect([a / b, c / d, d / b]).toEqual([-1, -1, 7].map((ratio) => expect.closeTo(ratio, 9)));
    });

    test('are refused if only their sum balances', async () => {
      await expect(summaryOf(pieces('x - 1.5'))).rejects.toThrow(/piece of the mesh at .* they sum to -1\./);
    });
  },
);

describe('a channel whose velocity is held all round', () => {
  // Poiseuille flow, whose pressure 2 (1 − x) has zero mean on 0 < x < 2.
  const part = (from, to, outflow = 1) => ({
    mesh: strip(from, to, 3),
    physics: { type: 'stokes', viscosity: 1 },
    boundaries: { '*': { velocity: [`y * (1 - y) * if(x > 1.5, ${outflow}, 1)`, 0] } },
    exact: { velocity: ['y * (1 - y)', 0], pressure: '2 * (1 - x)' },
  });

  test('has the pressure of zero mean, in one domain or two', async () => {
    const one = await summaryOf({ domains: { a: part(0, 2) } });
    const two = await summaryOf(joined(part(0, 1), part(1, 2)), { verify: true });
    for (const { pressure } of [one.domains.a, two.domains.a, two.domains.b])
      expect(pressure.l2Error).toBeLessThan(1e-6);
    expect(two.verify).toEqual({ distance: expect.closeTo(0, 5) });
  });

  test('is refused if more leaves than enters', async () => {
    const refusal = { code: 'flow-not-balanced', message: expect.stringContaining('0.1667') };
    await expect(summaryOf({ domains: { a: part(0, 2, 2) } })).rejects.toMatchObject(refusal);
    await expect(summaryOf(joined(part(0, 1), part(1, 2, 2)))).rejects.toMatchObject(refusal);
  });
});
