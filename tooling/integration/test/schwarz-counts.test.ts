import { defaultRegistry, solveSystem } from '@schwarzkit/cases';
import { defineTransmission, dot } from '@schwarzkit/core';
import { assemble, lagrange, linearProblem } from '@schwarzkit/discretization';
import { gmres, sparseLu } from '@schwarzkit/linalg';
import { box } from '@schwarzkit/mesh';
import { coarseLevel, decompose, linearFunctions, restrictedSchwarz, twoLevel } from '@schwarzkit/schwarz';
import { robin } from '@schwarzkit/transmission-robin';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { poisson } from './programs/systems.js';

const ventcell = defineTransmission({
  name: 'trial-ventcell',
  contract: 1,
  needs: ['tangential-gradient'],
  options: z.object({ p: z.number().positive().optional(), q: z.number().positive().optional() }),
  free: ({ p, q }, { wavenumbers: { min, max } }) => ({
    p: p ? undefined : { min: min / 4, max },
    q: q ? undefined : { min: 0.1 / max, max: 1 / min },
  }),
  create: ({ p, q }) => ({
    form: (u, v) => p * u.value * v.value + q * dot(u.tangentialGrad, v.tangentialGrad),
    symbol: (k) => p + q * k ** 2,
  }),
});
const broken = defineTransmission({
  name: 'broken',
  contract: 1,
  options: z.object({}),
  create() {
    throw new RangeError('no luck');
  },
});

const registry = defaultRegistry().with(ventcell, broken);
const count = (system, settings) => solveSystem(system, settings, { registry }).report.iterations;

describe('one level, 16 subdomains', () => {
  const oneLevel = { subdomains: 16, coarse: 'none' };

  test('on 256 × 256 cells RAS takes the count of independent codes, and ORAS at most 0.6 of it', () => {
    const system = { problem: poisson(256) };
    expect(count(system, { method: 'ras', ...oneLevel })).toBe(59);
    expect(count(system, { method: 'oras', ...oneLevel })).toBeLessThanOrEqual(0.6 * 59);
  });

  const problem = poisson(96);

  test('ORAS with the Dirichlet plugin is RAS', () => {
    const history = (settings) => solveSystem({ problem }, { ...oneLevel, ...settings }, { registry }).report.history;
    const classical = history({ method: 'ras' });
    const plugged = history({ method: 'oras', transmission: 'dirichlet' });
    expect(plugged).toHaveLength(classical.length);
    plugged.forEach((residual, i) => expect(residual / classical[i]).toBeCloseTo(1, 4));
  });

  test('the tuned p is within two iterations of the best of a scan', () => {
    const scan = [4, 8, 16, 32, 64].map((p) =>
      count({ problem }, { method: 'oras', transmission: { type: 'robin', p }, ...oneLevel }),
    );
    expect(count({ problem }, { method: 'oras', ...oneLevel })).toBeLessThanOrEqual(Math.min(...scan) + 2);
  });

  test('Robin conditions from the bare matrix beat RAS with the same two layers', () => {
    const system = assemble(problem);
    expect(count(system, { method: 'oras', ...oneLevel })).toBeLessThan(
      0.85 * count(system, { method: 'ras', overlap: 2, ...oneLevel }),
    );
  });

  test("an outsider's second-order condition is tuned, and beats Robin on strips", () => {
    const strips = { method: 'oras', subdomains: [2, 1], coarse: 'none', start: { random: 1 } };
    expect(count({ problem }, { ...strips, transmission: 'trial-ventcell' })).toBeLessThan(count({ problem }, strips));
  });

  test('the count does not depend on the units', () => {
    const counts = [1, 1e-4].map((length) => {
      const mesh = box({ min: [0, 0], max: [length, length], cells: [48, 48] });
      const scaled = linearProblem(lagrange(mesh, { degree: 1 }), {
        bilinear: (u, v) => (7 / length) * dot(u.grad, v.grad),
        linear: (v) => v.value,
        dirichlet: { xmin: 0 },
      });
      return count({ problem: scaled }, { method: 'oras', ...oneLevel });
    });
    expect(counts[1]).toBe(counts[0]);
  });
});

test('with the default coarse level, ORAS scales from 16 to 256 subdomains of 32 × 32 cells', () => {
  const [few, many] = [4, 16].map((side) => {
    const system = { problem: poisson(32 * side) };
    const settings = { method: 'oras', subdomains: side * side };
    return { boxes: count(system, settings), graph: count(system, { ...settings, partition: 'graph' }) };
  });
  expect(many.boxes).toBeLessThanOrEqual(1.5 * few.boxes);
  expect(Math.max(few.boxes, many.boxes)).toBeLessThan(30);
  expect(Math.max(few.graph, many.graph)).toBeLessThan(45);
});

test("a preconditioner composed by hand serves linalg's GMRES on the assembled matrix", () => {
  const problem = poisson(64);
  const parts = decompose(problem, { subdomains: 16, overlap: 1 });
  const coarse = coarseLevel(parts, linearFunctions());
  const local = restrictedSchwarz(parts, { transmission: robin(), solver: sparseLu(), coarse });
  const { matrix, rhs } = assemble(problem);
  const { report } = gmres(matrix, rhs, { preconditioner: twoLevel({ local, coarse }) });
  parts.dispose();
  expect(report.iterations).toBe(count({ problem }, { method: 'oras', subdomains: 16 }));
});

describe('what cannot work is refused with the reason', () => {
  const problem = poisson(8);

  test.each([
    [{ method: 'oras', overlap: 0 }, /overlap: .*overlap/],
    [{ method: 'ras', krylov: 'cg' }, /krylov: CG is unsafe/],
    [{ method: { type: 'ms', sweep: 'forward' }, krylov: 'cg' }, /forward sweep/],
    [{ method: 'ras', subdomains: 500 }, /128 cells into 500/],
    [{ method: 'orass' }, /method: Unknown method "orass". Did you mean "oras"/],
    [{ method: 'as', coarse: 'non' }, /Did you mean "none"/],
    [{ method: 'oras', transmission: { type: 'robin', p: -1 } }, /transmission.p/],
    [{ method: 'oras', transmission: 'broken' }, /"broken" threw .*no luck/],
  ])('%j on a mesh', (settings, message) => {
    expect(() => count({ problem }, settings)).toThrow(message);
  });

  test.each([
    [{ method: 'oras', transmission: 'trial-ventcell' }, /needs tangential derivatives/],
    [{ method: 'as', coarse: 'linear' }, /needs a mesh/],
  ])('%j on a bare matrix', (settings, message) => {
    expect(() => count(assemble(problem), settings)).toThrow(message);
  });
});
