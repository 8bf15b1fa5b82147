import type {
  BilinearForm,
  Condition,
  DiscreteProblem,
  Facets,
  InterfaceSide,
  LocalSystem,
  Mesh,
} from '@schwarzkit/core';
import { add, diagonal, submatrix } from '@schwarzkit/linalg';
import { cellMeasures, elementType, facetGeometry, topology } from '@schwarzkit/mesh';
import { lowerBound, positionsWhere, range } from '../distributed/indices.js';
import { realPart } from '../distributed/rows.js';
import type { LocalOperator } from './decomposition.js';

/** The facets between ascending `cells` and the rest of the mesh. */
export function rimFacets(mesh: Mesh, cells: Int32Array): Facets {
  const { facetStart, neighbour } = topology(mesh);
  const found: number[] = [];
  const sides: number[] = [];
  for (const cell of cells) {
    for (let facet = facetStart[cell]; facet < facetStart[cell + 1]; facet++) {
      const across = neighbour[facet];
      if (across < 0 || cells[lowerBound(cells, across)] === across) continue;
      found.push(cell);
      sides.push(facet - facetStart[cell]);
    }
  }
  return { cells: Int32Array.from(found), sides: Uint8Array.from(sides) };
}

/** The longest side of the box around the cells that make up a part, each counted once however the mesh wraps. */
function extentOf({ coordinates, elements, dimension }: Mesh, cells: Int32Array): number {
  const { start, index } = elements[dimension].nodes;
  let extent = 0;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (const cell of cells) {
      for (let k = start[cell]; k < start[cell + 1]; k++) {
        low = Math.min(low, coordinates[3 * index[k] + axis]);
        high = Math.max(high, coordinates[3 * index[k] + axis]);
      }
    }
    extent = Math.max(extent, high - low);
  }
  return extent;
}

/** The height of a cell above one of its facets. */
function thickness(mesh: Mesh, cell: number, side: number): number {
  const { shape, dimension } = elementType(mesh.elements[mesh.dimension].types[cell]);
  const pointed = shape === 'triangle' || shape === 'tetrahedron';
  return ((pointed ? dimension : 1) * cellMeasures(mesh)[cell]) / facetGeometry(mesh, cell, side).measure;
}

interface GrownPart {
  readonly id: number;
  readonly cells: Int32Array;
  readonly overlap: number;
  readonly local: LocalSystem;
}

/** What a transmission condition sees on each rim facet of a subdomain. */
export function rimSides(
  problem: DiscreteProblem,
  partOf: Int32Array,
  { id, cells, overlap }: Omit<GrownPart, 'local'>,
  facets: Facets,
): InterfaceSide[] {
  const { mesh } = problem;
  const { facetStart, neighbour, neighbourSide } = topology(mesh);
  const own = cells.filter((cell) => partOf[cell] === id);
  const subdomainSize = extentOf(mesh, own);
  return Array.from(facets.cells, (cell, k): InterfaceSide => {
    const facet = facetStart[cell] + facets.sides[k];
    const height = thickness(mesh, cell, facets.sides[k]);
    const meshSize = height / problem.degree;
    // A point has no tangential modes; there 1 / H stands for the decay across the neighbour.
    const min = (mesh.dimension === 1 ? 1 : Math.PI) / subdomainSize;
    return {
      index: id < partOf[neighbour[facet]] ? 0 : 1,
      complex: problem.complex,
      meshSize,
      overlap: 2 * overlap * height,
      subdomainSize,
      wavenumbers: { min, max: mesh.dimension === 1 ? min : Math.max(min, Math.PI / meshSize) },
      own: problem.frozenModel(cell, facets.sides[k]),
      other: problem.frozenModel(neighbour[facet], neighbourSide[facet]),
    };
  });
}

const mass: BilinearForm = (u, v) => u.value * v.value;
const nothing: BilinearForm = () => 0;

/** Ãᵢ = Aᵢ + ∫ Λ(u, v) over the rim, where Aᵢ is the subdomain's own (Neumann) matrix. Dirichlet facets drop out. */
export function cellRim(
  problem: DiscreteProblem,
  partOf: Int32Array,
  part: GrownPart,
  conditionOn: (side: InterfaceSide) => Condition,
): LocalOperator {
  const { unknowns, matrix: neumann } = part.local;
  const facets = rimFacets(problem.mesh, part.cells);
  const forms = rimSides(problem, partOf, part, facets)
    .map(conditionOn)
    .map((condition) => ('form' in condition ? condition.form : undefined));
  const matrix = add(
    neumann,
    problem.assembleTrace(facets, (k) => forms[k] ?? nothing, unknowns),
  );
  if (!forms.includes(undefined)) return { kept: range(unknowns.length), matrix };

  const held = diagonal(realPart(problem.assembleTrace(facets, (k) => (forms[k] ? nothing : mass), unknowns)));
  // Basis functions that vanish on a facet leave only round-off in its mass matrix.
  const floor = 1e-20 * held.reduce((a, b) => Math.max(a, b), 0);
  const kept = positionsWhere(unknowns.length, (k) => held[k] <= floor);
  return { kept, matrix: submatrix(matrix, kept) };
}
