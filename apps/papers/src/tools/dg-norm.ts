import type { CellPoints } from '@schwarzkit/core';
import type { ModelParticipant } from '@schwarzkit/coupling';
import type { FiniteElementModel } from '@schwarzkit/discretization';
import { multiply } from '@schwarzkit/linalg';
import { cellCount, cellMap, commonRefinement, outerFacets, quadrature, surfaceOf } from '@schwarzkit/mesh';
import { streamlineDiffusion } from '@schwarzkit/physics';
import type { TransportProblem } from '../setups/characteristic-problems.js';
import type { Glued } from '../setups/glued-boxes.js';

const NONE = [() => 0, () => 0];

/** ∫ e² and ∫ A∇e·∇e + c e² + δ (b·∇e)² for the error e, on a box of equal triangles. */
function overCells({ model, steps: [{ state }] }: ModelParticipant, problem: TransportProblem): [number, number] {
  const { A = NONE, b = NONE, c, u, gradient } = problem;
  const { space } = model as FiniteElementModel;
  const { mesh, degree, cellFunctions } = space;
  const { points, weights } = quadrature('triangle', 2 * degree + 2);
  const { size } = space.element(0);
  const basis = Array.from(weights, (_, q) => {
    const [values, slopes] = [new Float64Array(size), new Float64Array(3 * size)];
    space.element(0).basis(points.subarray(3 * q, 3 * q + 3), values, slopes);
    return { values, slopes };
  });
  const map = cellMap(mesh);
  const { x, inverse, jacobian: J } = map.setCell(0);
  const diameter = Math.max(Math.hypot(J[0], J[3]), Math.hypot(J[1], J[4]), Math.hypot(J[1] - J[0], J[4] - J[3]));
  let [squares, energy] = [0, 0];
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    map.setCell(cell);
    let [streamwise, speed, diffusion] = [0, 0, 0];
    for (let q = 0; q < weights.length; q++) {
      const w = weights[q] * map.at(points, 3 * q).density;
      const { values, slopes } = basis[q];
      let [e, ds, dt] = [-u(x), 0, 0];
      for (let i = 0; i < size; i++) {
        const coefficient = state[cellFunctions.index[cellFunctions.start[cell] + i]];
        e += coefficient * values[i];
        ds += coefficient * slopes[3 * i];
        dt += coefficient * slopes[3 * i + 1];
      }
      const ex = ds * inverse[0] + dt * inverse[3] - gradient[0](x);
      const ey = ds * inverse[1] + dt * inverse[4] - gradient[1](x);
      const [ax, ay, bx, by] = [A[0](x), A[1](x), b[0](x), b[1](x)];
      squares += w * e * e;
      energy += w * (ax * ex * ex + ay * ey * ey + c(x) * e * e);
      streamwise += w * (bx * ex + by * ey) ** 2;
      speed = Math.max(speed, Math.sqrt(bx * bx + by * by));
      diffusion = Math.max(diffusion, ax, ay);
    }
    if (speed > 0) energy += streamlineDiffusion(diameter, degree, speed, diffusion) * streamwise;
  }
  return [squares, energy];
}

/** ½ ∫ |b·n| [e]² over the interfaces, and ∫ |b·n| e² over the sides x = 1 and y = 1, where the flow leaves. */
function overEdges({ participants, pairs }: Glued, { b, u }: TransportProblem): number {
  if (!b) return 0;
  const surfaces = participants.map(({ model: { mesh } }) => surfaceOf(mesh, outerFacets(mesh)));
  const degree = 2 * participants[0].model.traceDegree + 2;
  const valuesAt = (k: number, points: CellPoints): Float64Array =>
    multiply(participants[k].model.sample(surfaces[k].inCells(points)), participants[k].steps[0].state);

  /** A tile that is paired with itself stands for its rim. */
  function between([i, j]: readonly [number, number]): number {
    const { weights, sides } = commonRefinement(surfaces[i], i === j ? { mesh: surfaces[i].mesh } : surfaces[j], {
      degree,
    });
    const [own, other, normals] = [valuesAt(i, sides[0]), valuesAt(j, sides[1]), surfaces[i].normalsAt(sides[0])];
    const map = cellMap(surfaces[i].mesh);
    return weights.reduce((sum, w, q) => {
      const { x } = map.setCell(sides[0].cells[q]).at(sides[0].reference, 3 * q);
      const crossing = w * Math.abs(b?.reduce((flow, part, axis) => flow + part(x) * normals[3 * q + axis], 0) ?? 0);
      if (i !== j) return sum + (crossing * (own[q] - other[q]) ** 2) / 2;
      return Math.max(x[0], x[1]) > 1 - 1e-12 ? sum + crossing * (own[q] - u(x)) ** 2 : sum;
    }, 0);
  }
  return [...pairs, ...participants.map((_, k) => [k, k] as const)].reduce((sum, pair) => sum + between(pair), 0);
}

/** The error of solved tiles in Toselli's norm, less its penalty term, and in L2. */
export function dgErrors(glued: Glued, problem: TransportProblem): [dg: number, l2: number] {
  const parts = glued.participants.map((one) => overCells(one, problem));
  const total = (k: number): number => parts.reduce((sum, part) => sum + part[k], 0);
  return [Math.sqrt(total(1) / 2 + overEdges(glued, problem)), Math.sqrt(total(0))];
}
