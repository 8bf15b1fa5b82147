import { defaultRegistry, solveSystem } from '@schwarzkit/cases';
import { assemble, buildModel, discretize, lagrange } from '@schwarzkit/discretization';
import { box } from '@schwarzkit/mesh';
import { diffusion, elasticity, helmholtz } from '@schwarzkit/physics';
import { describe, expect, test } from 'vitest';
import { poisson } from './programs/systems.js';

const registry = defaultRegistry();
const reportOf = (system, settings) =>
  solveSystem('mesh' in system ? { problem: system } : system, settings, { registry }).report;
const count = (system, settings) => reportOf(system, settings).iterations;
const chosen = ({ choices }) => Object.fromEntries(choices.map(({ what, value }) => [what, value]));

const block = (max, cells, cell) => box({ min: max.map(() => 0), max, cells, cell });
const square = (n) => block([1, 1], [n, n]);
const pose = (plugin, mesh, options, boundaries, degree = 1) =>
  discretize(lagrange(mesh, { degree }), buildModel(plugin, mesh, { options, boundaries }));
const scalar = (n, options) => pose(diffusion, square(n), { source: 1, ...options }, { '*': { dirichlet: 0 } });
function solid(mesh, poissonRatio, degree) {
  const force = [0, -1, 0].slice(0, mesh.dimension);
  return pose(elasticity, mesh, { youngsModulus: 1, poissonRatio, force }, { xmin: { displacement: 0 } }, degree);
}

describe('channels of high conductivity', () => {
  const diffusivity = ([x, y]) => 1 + 1e6 * Math.exp(-400 * Math.sin(23 * y + 2 * Math.sin(9 * x)) ** 2);
  const problem = scalar(96, { diffusivity });
  const settings = { method: 'as', subdomains: 36, tolerance: 1e-6 };

  test('GenEO takes at most 50 iterations, and under a third of those of one level', () => {
    const geneo = count(problem, { ...settings, coarse: 'geneo' });
    expect(geneo).toBeLessThanOrEqual(50);
    expect(geneo).toBeLessThan(count(problem, { ...settings, coarse: 'none' }) / 3);
  });

  test('the default coarse space beats linear functions', () => {
    const report = reportOf(problem, settings);
    expect(chosen(report).coarse).toBe('aggregation');
    expect(report.iterations).toBeLessThan(count(problem, { ...settings, coarse: 'linear' }));
  });
});

test('in 3D elasticity the count grows at most 1.5 times from 27 to 216 subdomains', () => {
  const [few, many] = [3, 6].map((side) => {
    const cube = block([1, 1, 1], Array(3).fill(2 * side), 'hexahedron');
    return count(solid(cube, 0.3, 1), { method: 'as', coarse: 'near-null-space', subdomains: side ** 3 });
  });
  expect(many).toBeLessThanOrEqual(1.5 * few);
});

describe('on many subdomains', () => {
  const problem = poisson(64);
  const settings = { method: 'as', subdomains: 256 };

  test.each(['gdsw', 'geneo'])('%s from the bare matrix beats one level, and balancing beats adding', (coarse) => {
    const counts = [{ coarse }, { coarse, correction: 'additive' }, { coarse: 'none' }].map((own) =>
      count(assemble(problem), { ...settings, ...own }),
    );
    expect(counts[0]).toBeLessThan(counts[1]);
    expect(counts[0]).toBeLessThan(0.7 * counts[2]);
  });

  test('more levels cost few iterations, keep CG, and stop where no subdomains are left', () => {
    const [two, three, many] = [2, 3, 50].map((levels) => reportOf(problem, { ...settings, levels }));
    expect(three.method).toBe('as + cg');
    expect(three.choices).toContainEqual({ what: 'levels', value: 3, why: expect.stringContaining('256, 16 and 1') });
    expect(three.history).not.toEqual(two.history);
    expect(chosen(many).levels).toBe(9);
    expect(Math.max(three.iterations, many.iterations)).toBeLessThanOrEqual(1.3 * two.iterations);
  });

  test.each([
    [{ levels: 1, coarse: 'gdsw' }, /levels: One level has no coarse space/],
    [{ levels: 3, coarse: 'none' }, /levels: 3 levels need a coarse space/],
    [{ coarse: 'geneo', overlap: 0 }, /GenEO needs subdomains that overlap/],
    [{ correction: 'deflated', krylov: 'cg' }, /deflation is one-sided/],
  ])('%j is refused', (own, message) => {
    expect(() => count(problem, { ...settings, ...own })).toThrow(message);
  });
});

describe('auto succeeds at its first attempt', () => {
  const open = { '*': { absorbing: true, incoming: { direction: [2, 1] } } };
  const waves = pose(helmholtz, square(20), { wavenumber: 30 }, open, 2);
  const cut = { subdomains: 16 };

  test.each([
    ['rubber', () => solid(square(12), 0.499, 2), cut, 'ms + cg'],
    ['steel', () => solid(square(12), 0.3, 2), cut, 'oras + gmres'],
    ['a long strip', () => solid(block([20, 1], [600, 10]), 0.3, 1), {}, 'direct + cholesky'],
    ['a fast flow', () => scalar(32, { diffusivity: 1e-7, velocity: [1, -2] }), cut, 'oms + gmres'],
    ['waves', () => waves, cut, 'oras + gmres'],
  ])('on %s', (_, problem, settings, method) => {
    const report = reportOf(problem(), settings);
    expect(report.method).toBe(method);
    expect(chosen(report)).not.toHaveProperty('fallback');
  });

  test('waves get impedance conditions, which halve the count of RAS', () => {
    const report = reportOf(waves, { method: 'oras', ...cut });
    expect(chosen(report)).toMatchObject({ 'transmission.impedance': 30, coarse: 'none' });
    expect(report.iterations).toBeLessThan(count(waves, { method: 'ras', ...cut }) / 2);
  });

  test('a slender beam stops at the residual that rounding allows, unless a tolerance was given', () => {
    const beam = solid(block([200, 1], [100, 1], 'quadrilateral'), 0, 2);
    const { solution, report } = solveSystem({ problem: beam }, {}, { registry });
    expect(chosen(report)).toMatchObject({ method: 'direct', 'method.factorization': 'cholesky' });
    expect(report).toMatchObject({ converged: false, reason: 'round-off' });
    // Under its own weight q, a cantilever sags by q L⁴ / (8 E I).
    expect(beam.solution(solution).field.at([200, 0.5])[1] / (-1.5 * 200 ** 4)).toBeCloseTo(1, 3);
    expect(() => count(beam, { tolerance: 1e-8 })).toThrow(/Double precision allows no less/);
  });
});
