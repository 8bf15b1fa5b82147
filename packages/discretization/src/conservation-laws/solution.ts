import type { Instant, Solution } from '@schwarzkit/core';
import { canvasOf, statisticsOf } from '../finite-volumes/solution.js';
import { memoize } from '../memoize.js';
import { upTo } from '../problem/assembler.js';
import { largestElement, type CellField } from '../solution/cell-field.js';
import { errorNorms } from '../solution/errors.js';
import { queryable } from '../solution/field.js';
import { stretch } from './knots.js';
import type { Sampler } from './sampler.js';

const largestOf = memoize(largestElement);

/** A field that is constant in each cell, so that no probe shows a value that the scheme does not have. */
export function cellwiseSolution(
  { geometry, field: name }: Sampler,
  { time, state }: Instant,
  flows: Solution['flows'],
): Solution {
  const { dimension, spaceDimension, coordinates, elements } = geometry.mesh;
  function cellField(): CellField {
    const local = new Float64Array(largestOf(canvasOf(geometry)));
    return { name, components: 1, parts: 1, inCell: (cell) => local.fill(state[cell]), atNodes: () => state };
  }
  return {
    field: {
      name,
      at: (x) => queryable(canvasOf(geometry), cellField()).at(x),
      statistics: () => statisticsOf(geometry, state),
      range() {
        const range = Float64Array.of(Infinity, -Infinity);
        stretch(range, state);
        return { min: range[0], max: range[1] };
      },
    },
    derived: [],
    errors: (exact) => errorNorms(canvasOf(geometry), cellField(), exact, time),
    flows,
    picture: () => ({
      mesh: { dimension, spaceDimension, coordinates, elements, groups: [], data: [] },
      data: [{ name, on: 'cells', components: 1, values: state.slice() }],
      parents: upTo(state.length),
    }),
  };
}
