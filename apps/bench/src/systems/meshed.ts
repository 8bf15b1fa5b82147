import { readFileSync } from 'node:fs';
import { assemble, dot, lagrange, linearProblem, readGmsh, refine, type SparseMatrix } from 'schwarzkit';

/** −Δu with linear elements on an example's mesh, refined so many times, and u = 0 on one group of its boundary. */
export function laplacianOn(file: string, held: string, refinements: number): SparseMatrix {
  const mesh = readGmsh(readFileSync(new URL(`../../../examples/meshes/${file}`, import.meta.url)));
  const problem = linearProblem(lagrange(refine(mesh, refinements)), {
    bilinear: (u, v) => dot(u.grad, v.grad),
    dirichlet: { [held]: 0 },
  });
  return assemble(problem).matrix;
}
