import { InputError, type Coefficient } from '@schwarzkit/core';
import { locator } from '@schwarzkit/mesh';
import { constant } from '../coefficients/source.js';
import { partsOf } from '../forms/probed-form.js';
import type { CellSystem } from '../integration/cell-system.js';
import { tableAtPoint, type Table } from '../integration/table.js';
import type { Space } from '../space/space.js';
import type { AnyModel } from './layout.js';

/** A source at the one point of a table, with the parts of its rate. */
export interface PointSource {
  readonly cell: number;
  readonly table: Table;
  readonly rate: readonly Coefficient[];
}

/** Finds the cell of each of a model's point sources. A piece of a mesh leaves out those that lie beyond it. */
export function locateSources(space: Space, { pointSources = [], rank }: AnyModel, key: string): PointSource[] {
  if (pointSources.length === 0) return [];
  if (rank === 'vector') {
    throw new InputError('point-source-invalid', { key, message: 'A point source needs a scalar field.' });
  }
  const dimension = space.mesh.spaceDimension;
  const locate = locator(space.mesh);
  return pointSources.flatMap(({ at, rate }, k) => {
    const refuse = (field: string, message: string): never => {
      throw new InputError('point-source-invalid', { key: `${key}.${k}.${field}`, message });
    };
    if (at.length < dimension || at.length > 3 || !at.every(Number.isFinite)) {
      refuse('at', `A point of this mesh has ${dimension} finite coordinates, not (${at.join(', ')}).`);
    }
    const parts = partsOf<number | Coefficient>(rate).map((part) => {
      if (typeof part === 'object') return part;
      return Number.isFinite(part) ? constant(part) : refuse('rate', `The rate is ${part}.`);
    });
    const found = locate(at);
    if (!found && space.mesh.piece) return [];
    const { cell, reference } = found ?? refuse('at', `The point (${at.join(', ')}) lies outside the mesh.`);
    return { cell, table: tableAtPoint(space, cell, reference), rate: parts };
  });
}

/** Adds a source to the load of the cell that `system` is on. */
export function addSource({ at, load, size }: CellSystem, { table, rate }: PointSource, weight: number): void {
  at.moveTo(table, 0);
  for (let part = 0; part < rate.length; part++) {
    const value = weight * rate[part].value(at);
    for (let i = 0; i < table.size; i++) load[part * size + i] += value * table.jets[i];
  }
}
