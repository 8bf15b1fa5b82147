import type { Adjacency, Facets, Model, WeakModel } from '@schwarzkit/core';
import type { Argument, FieldKind } from '../forms/jet.js';
import { isComplex } from '../forms/probed-form.js';
import { enclosedLevels } from '../mixed/enclosure.js';
import { Pressure } from '../mixed/pressure.js';
import type { Space } from '../space/space.js';
import { constrain, withZeros, type Constraints } from './constraints.js';
import { facetKeys, facetsWhere } from './facets.js';
import type { Frames } from './frames.js';
import type { Level } from './level.js';
import { locateSources, type PointSource } from './point-sources.js';
import { slipConstraints } from './slip.js';

/** A model of either rank. */
export type AnyModel = WeakModel<'scalar' | 'vector', Argument>;

/** What a cell carries besides the model's own terms. */
interface Attachments {
  /** `boundary` is a place in the model's list. */
  readonly sides: { readonly side: number; readonly boundary: number }[];
  readonly sources: PointSource[];
}

/**
 * Where a model's coefficients and terms lie on a space, whatever the time and the state. Every term is given to
 * exactly one cell, so that any split of the cells splits the system.
 */
export interface Layout {
  readonly space: Space;
  readonly model: AnyModel;
  /** Leads the keys of the model's own terms in errors. */
  readonly prefix: string;
  readonly kind: FieldKind;
  /** The number of coefficients: the field's by function and component, then the pressure's. */
  readonly size: number;
  /** The coefficient of each row of a cell's system. */
  readonly cellCoefficients: Adjacency;
  readonly constraints: Constraints;
  readonly pressure?: Pressure;
  readonly frames?: Frames;
  /** The constants that the equations leave open. */
  readonly levels: readonly Level[];
  /** Where each boundary's terms apply: its facets, less those on which the whole field is held. */
  readonly naturals: readonly Facets[];
  readonly attachments: ReadonlyMap<number, Attachments>;
}

/** Whether any term or datum of a model has an imaginary part, so that its field has one. */
export function isComplexModel(model: Model): boolean {
  const data = [
    model.mass?.bilinear,
    ...[model, ...model.boundaries].flatMap(({ bilinear, linear }) => [bilinear, linear]),
    ...model.boundaries.flatMap(({ dirichlet = [] }) => dirichlet),
    ...(model.pointSources ?? []).map(({ rate }) => rate),
  ];
  return data.some((datum) => isComplex<unknown>(datum));
}

function coefficientsOfCells({ cellFunctions }: Space, components: number, pressure?: Pressure): Adjacency {
  if (components === 1 && !pressure) return cellFunctions;
  const others = pressure?.space.cellFunctions;
  const start = new Int32Array(cellFunctions.start.length);
  const index = new Int32Array(components * cellFunctions.index.length + (others?.index.length ?? 0));
  for (let cell = 0, end = 0; cell + 1 < start.length; start[++cell] = end) {
    for (let c = 0; c < components; c++) {
      for (let k = cellFunctions.start[cell]; k < cellFunctions.start[cell + 1]; k++)
        index[end++] = components * cellFunctions.index[k] + c;
    }
    if (!pressure || !others) continue;
    for (let k = others.start[cell]; k < others.start[cell + 1]; k++) index[end++] = pressure.offset + others.index[k];
  }
  return { start, index };
}

/** The layout with one coefficient of each level held at zero. */
export function withLevels(layout: Layout, levels: readonly Level[]): Layout {
  const pins = levels.map(({ pin }) => pin);
  return { ...layout, levels, constraints: withZeros(layout.constraints, pins, layout.kind.parts) };
}

/** Lays a model out on a space. It evaluates no coefficient. */
export function layOut(space: Space, given: Model, prefix: string): Layout {
  const model: AnyModel = given;
  const { boundaries, rank } = model;
  const dimension = space.mesh.spaceDimension;
  const components = rank === 'vector' ? dimension : 1;
  const kind: FieldKind = { rank, components, parts: isComplexModel(given) ? 2 : 1, dimension };
  const pressure = model.pressure === undefined ? undefined : new Pressure(space, kind, model.pressure);
  const size = components * space.size + (pressure?.space.size ?? 0);
  const { constraints, frames } = slipConstraints(space, kind, boundaries, constrain(space, kind, boundaries, size));

  const attachments = new Map<number, Attachments>();
  function attachedTo(cell: number): Attachments {
    const attached = attachments.get(cell) ?? { sides: [], sources: [] };
    attachments.set(cell, attached);
    return attached;
  }
  const held = facetKeys(
    boundaries.filter(({ dirichlet }) => dirichlet?.every((value) => value !== undefined)).map(({ facets }) => facets),
  );
  const naturals = boundaries.map(({ facets, bilinear, linear }, boundary) => {
    const natural = facetsWhere(facets, (key) => (bilinear !== undefined || linear !== undefined) && !held.has(key));
    natural.cells.forEach((cell, k) => attachedTo(cell).sides.push({ side: natural.sides[k], boundary }));
    return natural;
  });
  for (const source of locateSources(space, model, `${prefix}pointSources`))
    attachedTo(source.cell).sources.push(source);

  const cellCoefficients = coefficientsOfCells(space, components, pressure);
  const layout = { space, model, prefix, kind, size, cellCoefficients, constraints, naturals, attachments, levels: [] };
  return withLevels({ ...layout, pressure, frames }, pressure ? enclosedLevels(space, model, pressure) : []);
}
