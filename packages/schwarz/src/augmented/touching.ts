import { InputError, type Choice, type LocalSystem, type SparseMatrix } from '@schwarzkit/core';
import { minMax } from '@schwarzkit/iteration';
import { add, diagonal } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import { acceptTransmission, Conditions } from '../corrections/conditions.js';
import { localProblems, type LocalOptions } from '../corrections/local-problems.js';
import type { DecomposedSystem } from '../decomposition/decomposition.js';
import { reduce } from '../distributed/context.js';
import { range } from '../distributed/indices.js';
import { realPart } from '../distributed/rows.js';
import { Borrowing, Entries } from './borrowing.js';
import { Copies } from './copies.js';
import { crossPointWeight, SAFE_SHARE, type CrossPoint, type CrossPointRule } from './cross-points.js';
import { faceTerms, type CutMesh } from './faces.js';
import type { Splitting } from './system.js';

export interface TouchingOptions extends Omit<LocalOptions, 'coarse'> {
  readonly crossPoints: CrossPointRule;
  /** Whether the term p u v of the condition is lumped, and reads the mean of the other copies. */
  readonly lump: boolean;
}

type CellSystem = LocalSystem & { readonly cells: Int32Array };

function cutMesh({ problem, partOf, subdomains }: DecomposedSystem): CutMesh & { cells: CellSystem[] } {
  if (problem && partOf) return { problem, partOf, cells: subdomains.flatMap(({ assembled }) => assembled ?? []) };
  throw new InputError('needs-mesh', {
    message: 'Subdomains that only touch need the matrices of their own cells, which a bare matrix does not give.',
    hint: 'Use subdomains that overlap, as oras does.',
  });
}

const realDiagonal = (matrix: SparseMatrix): Float64Array => diagonal(realPart(matrix));

/** Gives the cross points of one subdomain the weight that the rule asks for. Returns how many it changed. */
function weighCrossPoints(
  borrowing: Borrowing,
  { unknowns, matrix }: LocalSystem,
  assembled: Float64Array,
  weightAt: (point: CrossPoint) => number,
): number {
  const width = matrix.complex ? 2 : 1;
  const own = realDiagonal(matrix);
  const given = diagonal(borrowing.matrix());
  const extra = new Float64Array(given.length);
  let changed = 0;
  unknowns.forEach((unknown, k) => {
    const copies = borrowing.twinsOf(k).length + 1;
    const weight = given[width * k];
    const point = { unknown, copies, assembled: assembled[k], own: own[k], weight };
    const raise = copies > 2 ? weightAt(point) - weight : 0;
    // Where cells meet in a point or an edge alone, no facet ties the copies together, so a weight must.
    const untied = copies > 1 && weight === 0 && given[width * k + width - 1] === 0;
    extra[width * k] = raise === 0 && untied ? SAFE_SHARE * assembled[k] : raise;
    if (raise !== 0) changed++;
  });
  borrowing.fromMean(extra);
  return changed;
}

function crossPointChoices(rule: CrossPointRule, changed: number): Choice[] {
  if (changed === 0 || typeof rule !== 'number') return [];
  const why = `${changed} copies at cross points had less than this share of the assembled diagonal`;
  return [{ what: 'method.crossPoints', value: rule, why }];
}

/**
 * Collective. The splitting for subdomains without overlap. With Nᵢ the matrix of the cells of subdomain i,
 *
 *     (Nᵢ + Λᵢ) uᵢ = Rᵢ b − Σ Rᵢ Rₗᵀ Nₗ uₗ + Λᵢ u′,
 *
 * where the sum is over all others that share an unknown with it, and u′ are their values.
 */
export function splitTouching(parts: DecomposedSystem, options: TouchingOptions): Splitting {
  const { transmission, strategy = minMax, crossPoints, lump } = options;
  const { subdomains, matrix } = parts;
  const { communicator, complex } = matrix.context;
  const { cells, ...mesh } = cutMesh(parts);
  const weightAt = crossPointWeight(crossPoints);
  const conditions =
    transmission && new Conditions(acceptTransmission(transmission, { mesh: true, complex }), strategy);

  const copies = new Copies(
    parts,
    subdomains.map(({ unknowns }) => unknowns),
  );
  const fluxes = copies.operator(copies.twins()).times(copies.blocks(cells.map((system) => system.matrix)));
  const assembled = copies.stack.spread(realDiagonal(matrix.inner));
  const borrowed = new Entries(complex);
  let changed = 0;
  const matrices = collectively(communicator, () =>
    subdomains.map(({ id }, s) => {
      communicator.throwIfCancelled();
      const borrowing = new Borrowing(copies, s, borrowed);
      const terms = conditions && faceTerms(mesh, { id, assembled: cells[s] }, conditions.forSubdomain(), lump);
      borrowing.fromFluxes(fluxes, terms?.isClassical ?? (() => true));
      terms?.pairwise.forEach((term, neighbour) => borrowing.fromNeighbour(neighbour, term));
      if (terms) borrowing.fromMean(terms.lumped);
      changed += weighCrossPoints(borrowing, cells[s], assembled[s], weightAt);
      return add(cells[s].matrix, borrowing.matrix());
    }),
  );

  return {
    copies,
    diagonal: copies.blocks(matrices),
    coupling: add(borrowed.matrix(fluxes.rows, fluxes.columns), fluxes, 1, -1),
    local: localProblems(parts, options, {
      conditions,
      operatorOf: ({ id, unknowns }) => ({ kept: range(unknowns.length), matrix: matrices[id - subdomains[0].id] }),
    }),
    // The stiffer side of a jump has the better value.
    merging: copies.merging(
      cells.map((system) => realDiagonal(system.matrix).map((entry) => Math.abs(entry) || Number.MIN_VALUE)),
    ),
    choices: crossPointChoices(crossPoints, reduce(communicator, changed, 'sum')),
  };
}
