// A transmission condition as matrices on the faces of a subdomain. A face is all that it shares with one neighbour.
import type {
  BilinearForm,
  Condition,
  DiscreteProblem,
  Facets,
  InterfaceSide,
  MaybeComplex,
  ScalarArgument,
  SparseMatrix,
} from '@schwarzkit/core';
import { diagonal } from '@schwarzkit/linalg';
import { topology } from '@schwarzkit/mesh';
import { rimFacets, rimSides } from '../decomposition/cell-rim.js';
import type { Subdomain } from '../decomposition/decomposition.js';
import { pick } from '../distributed/indices.js';
import { realPart } from '../distributed/rows.js';

type Form = MaybeComplex<BilinearForm>;

/** Λ on one subdomain's unknowns, in the parts that read different neighbours. */
export interface FaceTerms {
  /** Tᵢₗ, by the neighbour l whose values it reads. */
  readonly pairwise: Map<number, SparseMatrix>;
  /** The diagonal Wᵢ, which reads the mean of all the other copies. Interleaved when complex. */
  readonly lumped: Float64Array;
  /** Whether the condition towards a neighbour is the classical one, which has no form. */
  readonly isClassical: (neighbour: number) => boolean;
}

export interface CutMesh {
  readonly problem: DiscreteProblem;
  readonly partOf: Int32Array;
}

const flat = new Float64Array(3);
const one: ScalarArgument = { value: 1, grad: flat, tangentialGrad: flat };

const eachPart = (form: Form, change: (part: BilinearForm) => BilinearForm): Form =>
  typeof form === 'function' ? change(form) : { re: change(form.re), im: change(form.im) };

/** The term p u v of a form, and the rest of it. */
const massPart = (form: Form): Form => eachPart(form, (part) => (u, v, at) => part(one, one, at) * u.value * v.value);
const otherPart = (form: Form): Form =>
  eachPart(form, (part) => (u, v, at) => part(u, v, at) - part(one, one, at) * u.value * v.value);

const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);

function someOf({ cells, sides }: Facets, positions: readonly number[]): Facets {
  const chosen = Int32Array.from(positions);
  return { cells: pick(cells, chosen), sides: pick(sides, chosen) };
}

/**
 * The factor that makes the diagonal of a facet's mass matrix carry all its mass (Hinton, Rock and Zienkiewicz, 1976).
 * Row sums would vanish at the vertices of a quadratic triangle, and fall short beside a Dirichlet boundary.
 * It depends on the element alone, so it is read off the facet whose cell has lost the fewest unknowns.
 */
function lumpingFactor(problem: DiscreteProblem, facets: Facets, unknowns: Int32Array): number {
  const { start } = problem.cellUnknowns;
  const counts = facets.cells.map((cell) => start[cell + 1] - start[cell]);
  const fullest = someOf(facets, [counts.indexOf(counts.reduce((a, b) => Math.max(a, b)))]);
  const mass = realPart(problem.assembleTrace(fullest, () => (u, v) => u.value * v.value, unknowns));
  return sum(mass.values.subarray(0, mass.start[mass.rows])) / sum(diagonal(mass)) || 1;
}

/** Integrates the condition over each face. With `lump`, its term p u v goes to the diagonal instead. */
export function faceTerms(
  { problem, partOf }: CutMesh,
  { id, assembled }: Required<Pick<Subdomain, 'id' | 'assembled'>>,
  conditionOn: (side: InterfaceSide) => Condition,
  lump: boolean,
): FaceTerms {
  const { cells, unknowns } = assembled;
  const { facetStart, neighbour } = topology(problem.mesh);
  const rim = rimFacets(problem.mesh, cells);
  const forms: Form[] = [];
  const faces = new Map<number, number[]>();
  const classical = new Set<number>();
  rimSides(problem, partOf, { id, cells, overlap: 0 }, rim).forEach((side, k) => {
    const across = partOf[neighbour[facetStart[rim.cells[k]] + rim.sides[k]]];
    const condition = conditionOn(side);
    if (!('form' in condition)) return void classical.add(across);
    forms[k] = condition.form;
    if (!faces.has(across)) faces.set(across, []);
    faces.get(across)?.push(k);
  });

  const integral = (face: readonly number[], part: (form: Form) => Form): SparseMatrix =>
    problem.assembleTrace(someOf(rim, face), (k) => part(forms[face[k]]), unknowns);
  const pairwise = new Map([...faces].map(([l, face]) => [l, integral(face, lump ? otherPart : (form) => form)]));
  let lumped: Float64Array = new Float64Array((problem.complex ? 2 : 1) * unknowns.length);
  if (lump && faces.size > 0) {
    const factor = lumpingFactor(problem, rim, unknowns);
    lumped = diagonal(integral([...faces.values()].flat(), massPart)).map((entry) => factor * entry);
  }
  return { pairwise, lumped, isClassical: (l) => classical.has(l) || (faces.size === 0 && classical.size > 0) };
}
