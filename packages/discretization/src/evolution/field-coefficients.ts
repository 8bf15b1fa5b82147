import type { Coefficient, Instant, Point } from '@schwarzkit/core';
import { STAND_IN } from '../coefficients/source.js';
import { Jet } from '../forms/jet.js';
import { CellPoint } from '../integration/cell-point.js';
import { pointTables } from '../integration/table.js';
import type { Layout } from '../problem/layout.js';
import { combine, continuousField, evaluateJet, type CellField } from '../solution/cell-field.js';
import { plainState } from '../solution/solution.js';

/** A solved or derived field as coefficients, which read the state that `current` gives whenever they are evaluated. */
export function coefficientsOf(layout: Layout, name: string, current: () => Instant): Coefficient[] | undefined {
  const { space, model, kind, pressure, cellCoefficients } = layout;
  const { parts } = kind;
  const seen = new Float64Array(parts * layout.size);
  const plain = new Float64Array(seen.length);
  const solved = continuousField(space, model.field, kind, plain);

  /** Brings `plain` up to date, if the state has changed in this cell since it was last seen. */
  function refresh(cell: number, { state }: Instant): void {
    const { start, index } = cellCoefficients;
    for (let k = start[cell]; k < start[cell + 1]; k++) {
      for (let i = parts * index[k], end = i + parts; i < end; i++) {
        if (Object.is(state[i], seen[i])) continue;
        seen.set(state);
        return plain.set(plainState(layout, state));
      }
    }
  }

  // The dot marks a field of some other model, whatever its name.
  const dependencies = [`.${name}`];
  const coefficients = (count: number, read: (at: Point, c: number, time: number) => number): Coefficient[] =>
    Array.from({ length: count }, (_, c) => ({
      varies: 'by-point',
      dependencies,
      value(at) {
        if (at.survey?.add(dependencies[0])) return STAND_IN;
        const instant = current();
        refresh(at.cell, instant);
        return read(at, c, instant.time);
      },
    }));
  const valuesOf = (field: CellField, tables: ReturnType<typeof pointTables>): Coefficient[] =>
    coefficients(field.components, ({ cell, reference }, c) =>
      combine(tables(cell, reference), 0, 0, field.inCell(cell), parts * c),
    );

  const tables = pointTables(space);
  if (name === model.field) return valuesOf(solved, tables);
  if (name === pressure?.name) {
    const field = continuousField(pressure.space, name, { components: 1, parts }, plain.subarray(pressure.offset));
    return valuesOf(field, pointTables(pressure.space));
  }
  const quantity = model.derived?.find((quantity) => quantity.name === name);
  if (!quantity) return undefined;
  const own = new CellPoint(space.mesh, { time: 0, field: solved });
  const jet = new Jet(kind);
  const sample = new Float64Array(quantity.components);
  return coefficients(quantity.components, ({ cell, reference }, c, time) => {
    const table = tables(cell, reference);
    own.time = time;
    own.enter(cell);
    own.moveTo(table, 0);
    model.prepare?.(own, 'bilinear');
    evaluateJet(jet, own, table, 0, own.coefficients(), parts, 0);
    quantity.evaluate(jet.present(own.normal), own, sample);
    return sample[c];
  });
}
