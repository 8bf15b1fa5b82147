import type { Coefficient, Mesh, PhysicsPlugin } from '@schwarzkit/core';
import { assemble, buildModel, discretize, lagrange } from '@schwarzkit/discretization';
import { solve } from '@schwarzkit/linalg';
import { mapNodes } from '@schwarzkit/mesh';
import { expect } from 'vitest';

export type Formula = (x: Float64Array) => number;

export const pose = (
  plugin: PhysicsPlugin,
  mesh: Mesh,
  options: object,
  boundaries: Record<string, unknown>,
  degree = 1,
) => discretize(lagrange(mesh, { degree }), buildModel(plugin, mesh, { options, boundaries }));

export function run(...posed: Parameters<typeof pose>) {
  const problem = pose(...posed);
  const { matrix, rhs } = assemble(problem);
  return problem.solution(solve(matrix, rhs).solution);
}

export const exact = (u: Formula): Coefficient => ({ value: ({ x }) => u(x), varies: 'by-point', dependencies: [] });

export const close = (values: number[], digits = 9) => values.map((value) => expect.closeTo(value, digits));

/** The unit square with its inside bent, so that no two cells are alike. */
export const bent = (mesh: Mesh) =>
  mapNodes(mesh, ([x, y]) => {
    const bump = 0.05 * Math.sin(Math.PI * x) * Math.sin(2 * Math.PI * y);
    return [x + bump, y - bump];
  });

/** The order at which an error falls when n is doubled. */
export const order = (error: (n: number) => number, n: number) => Math.log2(error(n) / error(2 * n));
