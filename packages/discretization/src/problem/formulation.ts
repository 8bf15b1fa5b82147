import { InputError, type BoundaryTerms, type Facets, type Model, type WeakModel } from '@schwarzkit/core';
import { locator } from '@schwarzkit/mesh';
import type { Argument, FieldKind } from '../forms/jet.js';
import { isComplex, partsOf, probeTerms, type ProbedTerms } from '../forms/probed-form.js';
import type { CellSystem } from '../integration/cell-system.js';
import { Upwinding } from '../integration/upwinding.js';
import type { Space } from '../space/space.js';
import { constrain, type Constraints } from './constraints.js';

/** A model of either rank. */
export type AnyModel = WeakModel<'scalar' | 'vector', Argument>;

/** A named boundary, ready to integrate. */
export interface Boundary extends BoundaryTerms<Argument> {
  readonly terms: ProbedTerms;
  /** Where its terms apply: its facets, less those on which a Dirichlet condition holds the whole field. */
  readonly natural: Facets;
}

/** What a cell carries besides the model's own terms. */
interface Attachments {
  readonly sides: { readonly side: number; readonly terms: ProbedTerms }[];
  readonly sources: { readonly basis: Float64Array; readonly rate: readonly number[] }[];
}

/** One number for a facet as a cell sees it. */
export function facetKey(cell: number, side: number): number {
  return 8 * cell + side;
}

/** The facets whose keys pass a test. */
export function facetsWhere({ cells, sides }: Facets, test: (key: number) => boolean): Facets {
  const kept = [...cells.keys()].filter((k) => test(facetKey(cells[k], sides[k])));
  return { cells: Int32Array.from(kept, (k) => cells[k]), sides: Uint8Array.from(kept, (k) => sides[k]) };
}

/** The keys of several lists of facets. */
export function facetKeys(lists: readonly Facets[]): Set<number> {
  return new Set(lists.flatMap(({ cells, sides }) => Array.from(cells, (cell, k) => facetKey(cell, sides[k]))));
}

function kindOf({ mesh }: Space, model: AnyModel): FieldKind {
  const data = [
    ...[model, ...model.boundaries].flatMap(({ bilinear, linear }) => [bilinear, linear]),
    ...model.boundaries.flatMap(({ dirichlet = [] }) => dirichlet),
    ...(model.pointSources ?? []).map(({ rate }) => rate),
  ];
  return {
    rank: model.rank,
    components: model.rank === 'vector' ? mesh.spaceDimension : 1,
    parts: data.some((datum) => isComplex<unknown>(datum)) ? 2 : 1,
    dimension: mesh.spaceDimension,
  };
}

/** A model on a space, with every term given to exactly one cell, so that any split of the cells splits the system. */
export class Formulation {
  readonly space: Space;
  readonly model: AnyModel;
  readonly kind: FieldKind;
  readonly terms: ProbedTerms;
  readonly boundaries: readonly Boundary[];
  readonly constraints: Constraints;
  /** Present if the model asks for it. */
  readonly upwinding?: Upwinding;
  private readonly attachments = new Map<number, Attachments>();

  /** `prefix` leads the keys of the model's own terms in errors. */
  constructor(space: Space, model: Model, prefix: string) {
    this.space = space;
    this.model = model;
    this.kind = kindOf(space, model);
    this.terms = probeTerms(model, this.kind, prefix);
    if (model.upwind) this.upwinding = new Upwinding(space, this.terms.bilinear);
    this.constraints = constrain(space, this.kind, model.boundaries);

    const { boundaries } = this.model;
    const held = facetKeys(
      boundaries
        .filter(({ dirichlet }) => dirichlet?.every((value) => value !== undefined))
        .map(({ facets }) => facets),
    );
    this.boundaries = boundaries.map((boundary) => {
      const hasTerms = boundary.bilinear !== undefined || boundary.linear !== undefined;
      const natural = facetsWhere(boundary.facets, (key) => hasTerms && !held.has(key));
      const terms = probeTerms(boundary, this.kind, `boundaries.${boundary.name}.`);
      natural.cells.forEach((cell, k) => this.attachedTo(cell).sides.push({ side: natural.sides[k], terms }));
      return { ...boundary, terms, natural };
    });
    this.attachPointSources(`${prefix}pointSources`);
  }

  /** Integrates all that belongs to a cell. */
  integrate(system: CellSystem, cell: number): void {
    system.begin(cell);
    system.add(this.terms);
    this.upwinding?.add(system, this.terms);
    const attached = this.attachments.get(cell);
    if (attached === undefined) return;
    for (const { side, terms } of attached.sides) system.add(terms, side);
    for (const { basis, rate } of attached.sources) {
      rate.forEach((value, part) => basis.forEach((test, i) => (system.load[part * system.size + i] += value * test)));
    }
  }

  private attachedTo(cell: number): Attachments {
    const attached = this.attachments.get(cell) ?? { sides: [], sources: [] };
    this.attachments.set(cell, attached);
    return attached;
  }

  private attachPointSources(key: string): void {
    const { pointSources = [], rank } = this.model;
    if (pointSources.length === 0) return;
    if (rank === 'vector') {
      throw new InputError('point-source-invalid', { key, message: 'A point source needs a scalar field.' });
    }
    const { dimension } = this.kind;
    const locate = locator(this.space.mesh);
    pointSources.forEach(({ at, rate }, k) => {
      const refuse = (field: string, message: string): never => {
        throw new InputError('point-source-invalid', { key: `${key}.${k}.${field}`, message });
      };
      if (at.length < dimension || at.length > 3 || !at.every(Number.isFinite)) {
        refuse('at', `A point of this mesh has ${dimension} finite coordinates, not (${at.join(', ')}).`);
      }
      if (!partsOf(rate).every(Number.isFinite)) refuse('rate', `The rate is ${partsOf(rate).join(', ')}.`);
      const { cell, reference } = locate(at) ?? refuse('at', `The point (${at.join(', ')}) lies outside the mesh.`);
      const element = this.space.element(cell);
      const basis = new Float64Array(element.size);
      element.basis(reference, basis, new Float64Array(3 * element.size));
      this.attachedTo(cell).sources.push({ basis, rate: partsOf(rate) });
    });
  }
}
