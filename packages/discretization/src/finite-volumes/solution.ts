import type { Field, Instant, MeshData, Solution } from '@schwarzkit/core';
import { memoize, once } from '../memoize.js';
import { fieldValue, largestElement, type CellField } from '../solution/cell-field.js';
import { errorNorms } from '../solution/errors.js';
import { queryable } from '../solution/field.js';
import { upTo } from '../problem/assembler.js';
import { lagrange } from '../space/space.js';
import type { Equation } from './equation.js';
import type { VolumeGeometry } from './geometry.js';
import { derivedValues, gradientIn } from './reconstruction.js';
import type { Stencil } from './stencil.js';
import { VolumePoint } from './volume-point.js';

/** Its functions hold what is linear in each cell. */
export const canvasOf = memoize(({ mesh }: VolumeGeometry) => lagrange(mesh, { degree: 1 }));

/** A field with one value, or one vector, to each cell. */
export function statisticsOf({ measures }: VolumeGeometry, values: Float64Array): ReturnType<Field['statistics']> {
  const integral = new Float64Array(values.length / measures.length);
  let [min, max, squares] = [Infinity, -Infinity, 0];
  measures.forEach((measure, cell) => {
    let squared = 0;
    for (let c = 0, k = integral.length * cell; c < integral.length; c++, k++) {
      integral[c] += measure * values[k];
      squared += values[k] ** 2;
    }
    const value = integral.length === 1 ? values[cell] : Math.sqrt(squared);
    min = Math.min(min, value);
    max = Math.max(max, value);
    squares += measure * squared;
  });
  return { min, max, integral: fieldValue(integral), l2Norm: Math.sqrt(squares) };
}

/** Statistics and pictures have the cell values. Probes and errors take the linear function that each cell's fluxes imply. */
export function volumeSolution(
  stencil: Stencil,
  equation: Equation,
  instant: Instant,
  flows: Solution['flows'],
): Solution {
  const { geometry, volumeOf, points } = stencil;
  const { state, time } = instant;
  const canvas = canvasOf(geometry);
  const at = new VolumePoint(geometry, '');
  const gradient = new Float64Array(3);

  function cellField(name: string, components: number, byCell: () => Float64Array, sloped = false): CellField {
    const local = new Float64Array(components * largestElement(canvas));
    function inCell(cell: number): Float64Array {
      const { size, nodes } = canvas.element(cell);
      for (let k = 0; k < components * size; k++) local[k] = byCell()[components * cell + Math.floor(k / size)];
      if (!sloped) return local;
      gradientIn(stencil, state, cell, gradient);
      for (let i = 0; i < size; i++) {
        const { x } = at.inCell(cell, nodes, 3 * i);
        for (let axis = 0; axis < 3; axis++) local[i] += gradient[axis] * (x[axis] - points[3 * cell + axis]);
      }
      return local;
    }
    // Here the cells stand for the nodes.
    return { name, components, parts: 1, inCell, atNodes: once(byCell) };
  }

  const values = once(() => Float64Array.from(volumeOf, (volume) => state[volume]));
  const solved = cellField(equation.field, 1, values, true);
  const derived = (equation.derived ?? []).map((quantity) => {
    const { name, components } = quantity;
    function byCell(): Float64Array {
      const evaluate = derivedValues(stencil, equation, quantity);
      const all = new Float64Array(components * volumeOf.length);
      volumeOf.forEach((_, cell) => all.set(evaluate(instant, cell), components * cell));
      return all;
    }
    return cellField(name, components, once(byCell));
  });
  const fieldOf = (field: CellField): Field => ({
    name: field.name,
    at: (x) => queryable(canvas, field).at(x),
    statistics: () => statisticsOf(geometry, field.atNodes()),
  });
  function dataOf(field: CellField): MeshData {
    const { name, components } = field;
    if (components !== 2) return { name, on: 'cells', components, values: field.atNodes() };
    const padded = new Float64Array(3 * volumeOf.length);
    field.atNodes().forEach((value, k) => (padded[k + (k >> 1)] = value));
    return { name, on: 'cells', components: 3, values: padded };
  }
  const { dimension, spaceDimension, coordinates, elements } = geometry.mesh;
  return {
    field: fieldOf(solved),
    derived: derived.map(fieldOf),
    errors: (exact) => errorNorms(canvas, solved, exact, time),
    flows,
    picture: () => ({
      mesh: { dimension, spaceDimension, coordinates, elements, groups: [], data: [] },
      data: [solved, ...derived].map(dataOf),
      parents: upTo(volumeOf.length),
    }),
  };
}
