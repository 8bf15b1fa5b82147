// What a problem's coefficients are like, from a sample of its cells. The sample does not depend on the ranks:
// where the mesh is in pieces, each looks at its own cells in it, and these functions are collective.
import type { Communicator, DiscreteProblem, LocalSystem } from '@schwarzkit/core';
import { cellMeasures, isGhost, wholeCellCount } from '@schwarzkit/mesh';
import { collectively } from '@schwarzkit/parallel';

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Up to `most` cells, spread with no stride that could fall in step with a grid. */
function sampleCells({ mesh }: DiscreteProblem, most: number): number[] {
  const count = wholeCellCount(mesh);
  const sample = Array.from({ length: Math.min(count, most) }, (_, k) =>
    count <= most ? k : Math.floor(((k * GOLDEN) % 1) * count),
  );
  if (!mesh.piece) return sample;
  const [wanted, own] = [new Set(sample), [] as number[]];
  mesh.piece.cells.forEach((number, cell) => wanted.has(number) && !isGhost(mesh, cell) && own.push(cell));
  return own;
}

/** What `look` finds on each piece. */
function onEach<T>(ranks: Communicator | undefined, look: () => T): T[] {
  return ranks ? ranks.allGather(collectively(ranks, look)) : [look()];
}

/** The largest diffusivity or stiffness over the smallest, among places and directions. */
export function contrastOf(problem: DiscreteProblem, ranks?: Communicator): number {
  const values = onEach(ranks, () =>
    sampleCells(problem, 2000).flatMap((cell) => {
      const { diffusion, tangentialDiffusion } = problem.frozenModel(cell, 0);
      return [diffusion, tangentialDiffusion].map(Math.abs);
    }),
  ).flat();
  return Math.max(...values) / Math.min(...values);
}

/** Whether, somewhere, the Péclet number |a| δ / (2 κ) is above one for the spacing δ of the unknowns. */
export function isAdvective(problem: DiscreteProblem, ranks?: Communicator): boolean {
  return onEach(ranks, () => hasAdvectiveCell(problem)).includes(true);
}

function hasAdvectiveCell(problem: DiscreteProblem): boolean {
  const { mesh, degree, traits } = problem;
  if (traits.symmetric) return false;
  const measures = cellMeasures(mesh);
  return sampleCells(problem, 500).some((cell) => {
    const { diffusion, normalVelocity, tangentialVelocity } = problem.frozenModel(cell, 0);
    const spacing = measures[cell] ** (1 / mesh.dimension) / degree;
    return Math.hypot(normalVelocity, tangentialVelocity) * spacing > 2 * diffusion;
  });
}

function energy({ matrix: { rows, start, index, values } }: LocalSystem, u: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < rows; i++) for (let k = start[i]; k < start[i + 1]; k++) sum += u[i] * values[k] * u[index[k]];
  return sum;
}

/** λ / μ at a Poisson's ratio of 0.48. The counts of pointwise smoothers grow as its square root. */
const INCOMPRESSIBLE = 24;

/** Whether, in some cell of a real vector field, swelling costs far more energy than a stretch that keeps the volume. */
export function isNearlyIncompressible(problem: DiscreteProblem, ranks?: Communicator): boolean {
  return onEach(ranks, () => hasIncompressibleCell(problem)).includes(true);
}

function hasIncompressibleCell(problem: DiscreteProblem): boolean {
  const { components, complex, mesh } = problem;
  if (!components || complex) return false;
  const d = mesh.spaceDimension;
  const x = problem.positions();
  return sampleCells(problem, 200).some((cell) => {
    const local = problem.assemble(Int32Array.of(cell));
    const { unknowns } = local;
    const strained = (stretch: readonly number[]): Float64Array =>
      Float64Array.from(unknowns, (i) => {
        const axis = components[i];
        return stretch[axis] * (x[3 * i + axis] - x[3 * unknowns[0] + axis]);
      });
    // For an isotropic solid the two energies are d² λ + 2 d μ and 4 μ. Held values only bring them closer.
    const shear = energy(local, strained([1, -1, 0]));
    return shear > 0 && energy(local, strained([1, 1, 1])) > ((d * d * INCOMPRESSIBLE + 2 * d) / 4) * shear;
  });
}
