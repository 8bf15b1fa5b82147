import { InputError, type Mesh, type Selector } from '@schwarzkit/core';
import { findGroups, groupLabel, unionOf } from '../groups/find.js';
import { selectCells } from '../groups/select.js';
import { perMesh } from '../structure/cache.js';
import { cellCount } from '../structure/elements.js';
import { cellMap, type CellMap } from './cell-map.js';
import { integrate, integrateAdaptively, type Integrand } from './integrate.js';

/** The rounding error in a product of `dimension` columns of the current Jacobian. */
export function roundingNoise({ jacobian }: CellMap, dimension: number): number {
  let largest = 0;
  for (let k = 0; k < 9; k++) largest = Math.max(largest, Math.abs(jacobian[k]));
  return 16 * Number.EPSILON * largest ** dimension;
}

/** The measure of an element of this dimension, negative if it is an inverted cell. */
function signedMeasurer(mesh: Mesh, dimension: number): (element: number) => number {
  const map = cellMap(mesh, dimension);
  const determinant: Integrand = (xi, offset) => map.at(xi, offset).determinant;
  return (element) => {
    const { shape, order, reference } = map.setCell(element).type;
    if (map.affine) return map.determinant * reference.measure;
    if (dimension < mesh.spaceDimension || dimension < mesh.dimension) {
      return integrateAdaptively(shape, determinant, roundingNoise(map.at(reference.centre), dimension));
    }
    const simplex = reference.factors.length === 1;
    return integrate(shape, simplex ? dimension * (order - 1) : dimension * order - 1, determinant);
  };
}

/** The measure of each cell, and the number whose signed measure is negative. */
export const measuredCells = perMesh((mesh) => {
  const measureOf = signedMeasurer(mesh, mesh.dimension);
  const measures = new Float64Array(cellCount(mesh));
  let inverted = 0;
  for (let cell = 0; cell < measures.length; cell++) {
    const signed = measureOf(cell);
    measures[cell] = Math.abs(signed);
    if (signed < 0) inverted++;
  }
  return { measures, inverted };
});

/** The length, area or volume of each cell, following its curved geometry. Cached. */
export function cellMeasures(mesh: Mesh): Float64Array {
  return measuredCells(mesh).measures;
}

/** Kahan's summation, whose error does not grow with the count. */
function total(count: number, term: (k: number) => number): number {
  let sum = 0;
  let lost = 0;
  for (let k = 0; k < count; k++) {
    const corrected = term(k) + lost;
    const next = sum + corrected;
    lost = corrected - (next - sum);
    sum = next;
  }
  return sum;
}

/** The total measure of some elements of one dimension. */
export function measureElements(mesh: Mesh, dimension: number, members: Int32Array): number {
  if (members.length === 0) return 0;
  if (dimension === mesh.dimension) {
    const measures = cellMeasures(mesh);
    return total(members.length, (k) => measures[members[k]]);
  }
  const measureOf = signedMeasurer(mesh, dimension);
  return total(members.length, (k) => measureOf(members[k]));
}

/**
 * The length, area or volume of the mesh, of some groups, or of the cells that pass a test. A point measures 1. A name
 * or number that is used in several dimensions means the highest, unless `dimension` is given.
 */
export function measure(mesh: Mesh, selector?: Selector, dimension?: number): number {
  if (selector === undefined) {
    const measures = cellMeasures(mesh);
    return total(measures.length, (cell) => measures[cell]);
  }
  if (typeof selector === 'function') return measureElements(mesh, mesh.dimension, selectCells(mesh, selector));
  const groups = findGroups(mesh, selector, dimension);
  const odd = groups.find((group) => group.dimension !== groups[0].dimension);
  if (odd === undefined) return measureElements(mesh, groups[0]?.dimension, unionOf(mesh, groups));
  throw new InputError('group-dimension', {
    message: `Groups "${groupLabel(groups[0])}" and "${groupLabel(odd)}" have dimensions ${groups[0].dimension} and ${odd.dimension}.`,
    hint: 'Measure them one at a time.',
  });
}
