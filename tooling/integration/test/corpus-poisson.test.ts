import { dot, type Mesh } from '@schwarzkit/core';
import { assemble, lagrange, linearProblem } from '@schwarzkit/discretization';
import { readGmsh } from '@schwarzkit/io';
import { solve } from '@schwarzkit/linalg';
import { createMesh, outerFacets } from '@schwarzkit/mesh';
import { describe, expect, test } from 'vitest';
import { corpusBytes, corpusMeshes, corpusTitle, hasCorpus } from './support/corpus.js';

/** The straight simplices between the cells' corners, on which the reference values were computed. */
function straightened({ dimension, coordinates, elements }: Mesh): Mesh {
  const { types, nodes } = elements[dimension];
  return createMesh({
    dimension,
    nodes: Array.from({ length: coordinates.length / 3 }, (_, node) => [
      ...coordinates.subarray(3 * node, 3 * node + 3),
    ]),
    cells: Array.from(types, (_, cell) => [
      ...nodes.index.subarray(nodes.start[cell], nodes.start[cell] + dimension + 1),
    ]),
  });
}

describe.skipIf(!hasCorpus)(corpusTitle('−Δu = 1 by linear elements on the corpus'), () => {
  test.each(corpusMeshes.filter(({ values }) => values.poisson_p1))('$file', ({ file, values }) => {
    const expected = values.poisson_p1!;
    const mesh = straightened(readGmsh(corpusBytes(file), { file }));
    const space = lagrange(mesh);
    const problem = linearProblem(space, {
      bilinear: (u, v) => dot(u.grad, v.grad),
      linear: (v) => v.value,
      dirichlet: { '*': 0 },
    });
    expect(space.size).toBe(expected.nodes);
    expect(space.size - problem.size).toBe(expected.boundary_nodes);
    expect(outerFacets(mesh).cells).toHaveLength(expected.boundary_facets);

    const { matrix, rhs } = assemble(problem);
    const { max, integral } = problem.solution(solve(matrix, rhs).solution).field.statistics();
    expect(Math.abs(max - expected.max_u)).toBeLessThanOrEqual(1e-8 * expected.max_u);
    expect(Math.abs(Number(integral) - expected.integral_u)).toBeLessThanOrEqual(1e-8 * expected.integral_u);
  });
});
