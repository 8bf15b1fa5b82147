import type { SparseMatrix } from '@schwarzkit/core';
import { laplacianOn } from './meshed.js';
import { shuffled } from './shuffle.js';
import { channels, stencil, vortex } from './stencils.js';

/** A family of matrices. The right-hand side is all ones. */
export interface Problem {
  /** The benchmark's N: the nodes along an axis, or the refinements of a mesh. */
  readonly n: number;
  readonly definite: boolean;
  /** Backward Euler steps from u = 1, each solving A u′ = u / 10. Default: one solve. */
  readonly steps?: number;
  build(n: number): SparseMatrix;
}

const uniform = (): number => 1;

export const PROBLEMS: Readonly<Record<string, Problem>> = {
  poisson2d: { n: 1000, definite: true, build: (n) => stencil(2, n, uniform) },
  poisson3d: { n: 80, definite: true, build: (n) => stencil(3, n, uniform) },
  contrast2d: { n: 700, definite: true, build: (n) => stencil(2, n, channels) },
  vortex2d: { n: 700, definite: false, build: (n) => stencil(2, n, vortex) },
  heat2d: { n: 500, definite: true, steps: 100, build: (n) => stencil(2, n, uniform, 0.1) },
  shuffled2d: { n: 1000, definite: true, build: (n) => shuffled(stencil(2, n, uniform)) },
  triangles: { n: 4, definite: true, build: (n) => laplacianOn('two_material_bracket.msh', 'cold', n) },
  tetrahedra: { n: 2, definite: true, build: (n) => laplacianOn('heat_sink.msh', 'chip', n) },
};
