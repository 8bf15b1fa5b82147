import { defaultRegistry, solveSystem } from '@schwarzkit/cases';
import { dot, frozenModel } from '@schwarzkit/core';
import { lagrange, linearProblem, spectralElements } from '@schwarzkit/discretization';
import { multiply } from '@schwarzkit/linalg';
import { box, mapNodes, selectFacets } from '@schwarzkit/mesh';
import { singleRank } from '@schwarzkit/parallel';
import { ventcell } from '@schwarzkit/transmission-robin';
import { fileURLToPath } from 'node:url';
import { runCaseFile } from 'schwarzkit';
import { describe, expect, test } from 'vitest';
import { problems, systemOf } from './programs/systems.js';

const registry = defaultRegistry();
const solved = (system, settings) => solveSystem(system, settings, { registry, communicator: singleRank() });
const count = (problem, settings) => solved({ problem }, { coarse: 'none', ...settings }).report.iterations;
const example = (name) => fileURLToPath(new URL(`../../../examples/${name}.yaml`, import.meta.url));
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

function distanceToDirect(problem, settings) {
  const direct = solved({ problem }, { method: 'direct' }).solution;
  const { solution } = solved({ problem }, { ...settings, tolerance: 1e-11 });
  return largest(solution.map((value, i) => value - direct[i])) / largest(direct);
}

test('ORAS keeps up with RAS on elements of high degree', () => {
  const mesh = box({ min: [0, 0], max: [1, 1], cells: [6, 6], cell: 'quadrilateral' });
  const problem = linearProblem(spectralElements(mesh, { degree: 6 }), {
    bilinear: (u, v) => dot(u.grad, v.grad),
    linear: (v) => v.value,
    dirichlet: { '*': 0 },
  });
  const settings = { subdomains: 9, start: { random: 1 } };
  const classical = count(problem, { ...settings, method: 'ras' });
  expect(count(problem, { ...settings, method: 'oras' })).toBeLessThan(1.5 * classical);
});

describe('ventcell', () => {
  test.each([1, 2])('solves the bracket to the direct answer on %d workers', async (workers) => {
    const set = ['solver.transmission=ventcell'];
    const summary = await runCaseFile(example('bracket'), { workers, set, verify: true });
    expect(summary.verify.distance).toBeLessThan(1e-8);
  });

  test.each([
    ['jump', 'oms', 'asymptotic'],
    ['flow', 'oras', 'taylor'],
    ['solid', 'oras', 'min-max'],
    ['solid', 'oas', 'asymptotic'],
    ['rod', 'oras', 'taylor'],
  ])('gives the direct answer to %s under %s and %s', (name, method, strategy) => {
    const settings = { method, strategy, transmission: 'ventcell', subdomains: 5 };
    expect(distanceToDirect(problems[name](), settings)).toBeLessThan(1e-7);
  });

  test('is p − q Δ on a curved surface', () => {
    // On the cylinder r = 2, u = z cos 2θ has −Δu = u. The patch is 0 ≤ θ ≤ π/2, 0 ≤ z ≤ 1.
    const shell = box({ min: [1, 0, 0], max: [2, Math.PI / 2, 1], cells: [1, 24, 1], cell: 'hexahedron' });
    const mesh = mapNodes(shell, ([r, angle, z]) => [r * Math.cos(angle), r * Math.sin(angle), z]);
    const problem = linearProblem(lagrange(mesh, { degree: 2 }), { bilinear: (u, v) => u.value * v.value });
    const side = { wavenumbers: { min: 1, max: 9 }, other: frozenModel({}) };
    const { form } = ventcell({ p: 3, q: 5 }).condition(side);
    const { unknowns } = problem.assemble();
    const at = problem.positions();
    const u = Float64Array.from(unknowns, (i) => at[3 * i + 2] * Math.cos(2 * Math.atan2(at[3 * i + 1], at[3 * i])));
    const image = multiply(
      problem.assembleTrace(selectFacets(mesh, 'xmax'), () => form, unknowns),
      u,
    );
    const [mass, axial] = [Math.PI / 6, Math.PI / 2];
    expect(image.reduce((sum, value, i) => sum + value * u[i], 0)).toBeCloseTo(3 * mass + 5 * (mass + axial), 2);
  });

  test('is refused for a bare matrix and for waves', () => {
    const settings = { method: 'oras', transmission: 'ventcell', subdomains: 4 };
    expect(() => solved(systemOf('jump', true), settings)).toThrow('tangential derivatives');
    expect(() => solved(systemOf('waves'), settings)).toThrow('Use impedance');
  });
});

describe('robin follows the flow', () => {
  const cells = 24;
  const mesh = box({ min: [0, 0], max: [1, 1], cells: [cells, cells] });
  const flows = {
    uniform: () => [0.8, 0.6, 0],
    rotating: ([x, y]) => [1 - 2 * y, 2 * x - 1, 0],
  };

  /** With streamline diffusion, at this cell Peclet number. */
  function advection(flow, peclet) {
    const diffusion = 1 / (2 * cells * peclet);
    const tau = Math.min(1, peclet / 3) / (2 * cells);
    let a;
    return linearProblem(lagrange(mesh), {
      varies: 'by-cell',
      prepare: ({ x }) => (a = flow(x)),
      bilinear: (u, v) => diffusion * dot(u.grad, v.grad) + dot(a, u.grad) * (v.value + tau * dot(a, v.grad)),
      linear: (v) => v.value,
      dirichlet: { '*': 0 },
    });
  }

  test.each(Object.keys(flows).flatMap((name) => [0.1, 1, 10, 100].map((peclet) => [name, peclet])))(
    'and beats RAS in a %s flow at Peclet %d',
    (name, peclet) => {
      const problem = advection(flows[name], peclet);
      expect(count(problem, { method: 'oras', subdomains: 7 })).toBeLessThan(
        count(problem, { method: 'ras', subdomains: 7 }),
      );
    },
  );
});

describe('fast diagonalization', () => {
  test('solves the periodic example on two workers', async () => {
    const summary = await runCaseFile(example('periodic-spectral'), { workers: 2 });
    expect(summary.domains.torus.u.l2Error).toBeLessThan(1e-7);
  });

  const mesh = box({ min: [0, 0, 0], max: [1, 2, 1], cells: [4, 4, 2], grading: [3, 1, 1], cell: 'hexahedron' });
  const problem = linearProblem(spectralElements(mesh, { degree: 2 }), {
    bilinear: (u, v) => dot(u.grad, v.grad) + 4 * u.grad[2] * v.grad[2],
    linear: (v, { x }) => x[1] * v.value,
    dirichlet: { xmin: 0 },
  });
  const local = 'fast-diagonalization';

  test.each([
    { method: 'as' },
    { method: 'oras' },
    { method: { type: 'oas', crossPoints: 0 }, coarse: undefined, transmission: { type: 'robin', p: 9 } },
  ])('takes the steps of a direct solver in 3D: %j', (method) => {
    const settings = { ...method, subdomains: [2, 2, 1] };
    expect(count(problem, { ...settings, local })).toBe(count(problem, settings));
  });

  test('refuses a Ventcell subdomain unless it may be inexact, and a ragged one always', () => {
    const settings = { method: 'oras', transmission: 'ventcell', subdomains: [2, 2, 1] };
    expect(() => count(problem, { ...settings, local })).toThrow('inexact: true');
    const inexact = { type: local, inexact: true };
    expect(distanceToDirect(problem, { ...settings, local: inexact })).toBeLessThan(1e-7);
    expect(() => count(problems.jump(), { method: 'as', subdomains: 4, local: inexact })).toThrow('grid');
  });
});
