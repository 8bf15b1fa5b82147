import { optionsFor } from '@schwarzkit/core';
import { expect, test } from 'vitest';
import { directSolver, directSolverPlugins, Heap, sparseCholesky, sparseLu } from '../../src/index.js';
import { backwardError, grid, randomVector, stokes } from './matrices.js';

test('factors share a heap, work on unaligned parts of its vectors, and give all their memory back', () => {
  const workspace = new Heap();
  const vector = workspace.vector(2001);
  const before = workspace.bytes;
  const solver = directSolver();
  const matrices = [grid(9), grid(9, { wind: 0.3 }), stokes(11), grid(9, { shift: 2 }), grid(30)];
  const inverses = matrices.map((A) => solver.prepare(A, { workspace }));
  expect(() => solver.prepare(grid(9, { neumann: true }), { workspace })).toThrow(/singular/);
  matrices.forEach((A, k) => {
    const b = vector.fill(7).subarray(1, 1 + A.rows);
    const x = vector.subarray(1001, 1001 + A.rows);
    b.set(randomVector(A.rows));
    inverses[k].apply(b, x);
    expect(b).toEqual(randomVector(A.rows));
    expect(backwardError(A, x, b)).toBeLessThan(1e-12);
    expect([vector[1000], vector[1001 + A.rows]]).toEqual([7, 7]);
  });
  for (const inverse of inverses) inverse.dispose();
  expect(workspace.bytes).toBe(before);
  expect(() => inverses[0].apply(new Float64Array(81), new Float64Array(81))).toThrow(/dispose/);
});

test('factors move to an overflow heap when the first is full, and work at addresses past 2 GiB', () => {
  const workspace = new Heap();
  const A = grid(12);
  const b = workspace.vector(A.rows).fill(1);
  const x = workspace.vector(A.rows);
  // Untouched, so they take no physical memory.
  workspace.vector(2 ** 28 - 1024);
  const overflow = workspace.withRoom(2 ** 20);
  overflow.vector(2 ** 28 + 1024);
  const before = overflow.bytes;
  for (const solver of [sparseCholesky(), sparseLu()]) {
    solver.prepare(A, { workspace }).apply(b, x.fill(0));
    expect(backwardError(A, x, b)).toBeLessThan(1e-14);
  }
  expect(overflow.bytes).toBeGreaterThan(before);
});

test.each(directSolverPlugins)('the $name plugin solves without a workspace', (plugin) => {
  const A = grid(8);
  const solver = plugin.create(optionsFor(plugin, { ordering: 'nested-dissection' }));
  const b = randomVector(64);
  const x = new Float64Array(64);
  solver.prepare(A).apply(b, x);
  expect(solver.name).toBe(plugin.name);
  expect(backwardError(A, x, b)).toBeLessThan(1e-14);
  expect(() => optionsFor(plugin, { ordering: 'best' })).toThrow(/ordering/);
});
