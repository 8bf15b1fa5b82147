import type { Blend, BoundaryTerms, Facets, Part, Terms } from '@schwarzkit/core';
import { ABSENT, sumOf, type Form, type Forms } from '../forms/form.js';
import type { Argument, FieldKind } from '../forms/jet.js';
import { ProbedForm } from '../forms/probed-form.js';
import { actionOf, tangentOf } from '../forms/tangent.js';
import { CellPoint } from '../integration/cell-point.js';
import { CellSystem } from '../integration/cell-system.js';
import { TIMELESS, type Moment } from '../integration/moment.js';
import { Upwinding } from '../integration/upwinding.js';
import { upwindTangent } from '../integration/upwind-tangent.js';
import type { CellField } from '../solution/cell-field.js';
import type { Space } from '../space/space.js';
import type { Constraints } from './constraints.js';
import { facetKey } from './facets.js';
import type { AnyModel, Layout } from './layout.js';
import { addSource } from './point-sources.js';

/** A named boundary, ready to integrate. */
export interface Boundary extends BoundaryTerms<Argument> {
  readonly terms: Forms;
  /** Where its terms apply. */
  readonly natural: Facets;
}

/** The state about which Newton's method linearizes. */
export interface Tangency {
  readonly field: CellField;
  /** The largest of its coefficients. */
  readonly size: number;
  readonly state: Float64Array;
  readonly rate?: { readonly field: CellField; readonly state: Float64Array };
}

/** Which of a model's terms are taken, and when. The default is the steady problem. */
export interface View {
  readonly moment?: Moment;
  /** The weight of the mass form. */
  readonly shift?: number;
  /** The terms over cells. Sources are not stiff. */
  readonly cells?: Part;
  /** Whether the boundaries' terms are taken. */
  readonly sides?: boolean;
  /** Takes them only on these facets, by `facetKey`. */
  readonly facets?: ReadonlySet<number>;
  readonly only?: 'matrix' | 'load';
  readonly blend?: Blend;
  /** The forms that depend on the state. */
  readonly nonlinear?: ReadonlySet<string>;
  /** Adds their derivatives to the matrix. */
  readonly tangency?: Tangency;
  /** The held values that the right-hand side accounts for, and a load that each cell adds to each of its rows. */
  readonly held?: Float64Array;
  readonly extraLoad?: Float64Array;
}

/** The name of a form among those of a model: of its cells, of its mass, or of the boundary at a place in its list. */
export function formName(owner: 'cells' | 'mass' | number, which: 'bilinear' | 'linear'): string {
  return `${owner}.${which}`;
}

/** Some terms of a model at one moment, ready to integrate cell by cell. */
export class Formulation {
  readonly layout: Layout;
  readonly view: View;
  readonly space: Space;
  readonly model: AnyModel;
  readonly kind: FieldKind;
  readonly constraints: Constraints;
  /** What is integrated over cells. */
  readonly terms: Forms;
  readonly boundaries: readonly Boundary[];
  private readonly upwind?: (system: CellSystem) => void;
  private readonly stiff: boolean;
  private readonly sources: boolean;

  constructor(layout: Layout, view: View = {}) {
    this.layout = layout;
    this.view = view;
    ({ space: this.space, model: this.model, kind: this.kind, constraints: this.constraints } = layout);
    const { model } = layout;
    const { shift = 0, cells = 'all', sides = true, only, tangency } = view;
    const part = cells === 'stiff' || cells === 'nonstiff' ? cells : undefined;
    const nonstiff = cells === 'all' || cells === 'nonstiff';
    const matrix = Number(only !== 'load');
    this.stiff = matrix > 0 && (cells === 'all' || cells === 'stiff');
    this.sources = nonstiff && only !== 'matrix';

    const operator = this.probed('cells', 'bilinear');
    const mass = this.probed('mass', 'bilinear');
    const source = nonstiff ? this.load('cells') : ABSENT;
    const tangent = this.tangent([
      ['cells', 'bilinear', cells === 'none' ? ABSENT : this.action(model, tangency?.field, part)],
      ['mass', 'bilinear', this.action(model.mass, tangency?.rate?.field)],
      ['cells', 'linear', source],
    ]);
    const inertia = { form: mass, weight: matrix * shift };
    this.terms = {
      bilinear: sumOf([
        inertia,
        { form: operator, weight: cells === 'none' ? 0 : matrix, only: part },
        { form: tangent },
      ]),
      linear: this.sources ? source : ABSENT,
    };

    if (model.upwind && (nonstiff || shift !== 0 || tangency?.rate)) {
      const upwinding = new Upwinding(layout, operator);
      const weight = Number(nonstiff) * matrix;
      const weighted = { bilinear: sumOf([inertia, { form: operator, weight }]), linear: this.terms.linear };
      const addTangent =
        tangency &&
        upwindTangent(this, upwinding, tangency, mass, nonstiff ? { bilinear: operator, linear: source } : undefined);
      this.upwind = (system) => {
        if (upwinding.add(system, weighted, weight > 0)) addTangent?.(system);
      };
    }

    this.boundaries = model.boundaries.map((boundary, b) => {
      const natural = layout.naturals[b];
      if (!sides || natural.cells.length === 0)
        return { ...boundary, natural, terms: { bilinear: ABSENT, linear: ABSENT } };
      const load = this.load(b);
      const tangent = this.tangent([
        [b, 'bilinear', this.action(boundary, tangency?.field)],
        [b, 'linear', load],
      ]);
      const bilinear = sumOf([{ form: this.probed(b, 'bilinear'), weight: matrix }, { form: tangent }]);
      return { ...boundary, natural, terms: { bilinear, linear: only === 'matrix' ? ABSENT : load } };
    });
  }

  /** A point that sees this moment. */
  point(): CellPoint {
    return new CellPoint(this.space.mesh, this.view.moment ?? TIMELESS);
  }

  /** Room for one cell at a time. */
  system(): CellSystem {
    return new CellSystem(this.space, this.kind, this.point(), this.layout.cellCoefficients);
  }

  /** Integrates all that belongs to a cell. */
  integrate(system: CellSystem, cell: number): void {
    const { pressure, frames, attachments, cellCoefficients } = this.layout;
    const { extraLoad, blend, facets } = this.view;
    system.begin(cell);
    system.add(this.terms);
    this.upwind?.(system);
    if (this.stiff) pressure?.add(system);
    const attached = attachments.get(cell);
    if (attached) {
      for (const { side, boundary } of attached.sides) {
        if (!facets || facets.has(facetKey(cell, side))) system.add(this.boundaries[boundary].terms, side);
      }
      const now = system.at.time;
      for (const source of this.sources ? attached.sources : []) {
        for (const { time, weight } of blend ?? [{ time: now, weight: 1 }]) {
          system.at.time = time;
          addSource(system, source, weight);
        }
      }
      system.at.time = now;
    }
    frames?.turnSystem(system, this.kind.parts);
    if (this.upwind ?? pressure ?? frames) system.symmetric = false;
    if (!extraLoad) return;
    for (let i = 0; i < system.size; i++)
      system.load[i] += extraLoad[cellCoefficients.index[cellCoefficients.start[cell] + i]];
  }

  /** One of the model's own forms, unweighted. */
  probed(owner: 'cells' | 'mass' | number, which: 'bilinear' | 'linear'): Form {
    const { model, kind, prefix } = this.layout;
    const terms: Terms<Argument> | undefined =
      typeof owner === 'number' ? model.boundaries[owner] : owner === 'mass' ? model.mass : model;
    if (terms?.[which] === undefined) return ABSENT;
    const key =
      typeof owner === 'number'
        ? `boundaries.${model.boundaries[owner].name}.`
        : `${prefix}${owner === 'mass' ? 'mass.' : ''}`;
    const nonlinear = this.view.nonlinear?.has(formName(owner, which));
    return new ProbedForm({ ...terms, ...(nonlinear && { varies: 'by-point' }) }, which, kind, key);
  }

  private load(owner: 'cells' | number): Form {
    const { blend } = this.view;
    if (!blend) return this.probed(owner, 'linear');
    return sumOf(blend.map((instant) => ({ ...instant, form: this.probed(owner, 'linear') })));
  }

  private action(terms?: Terms<Argument>, u?: CellField, only?: 'stiff' | 'nonstiff'): Form {
    return terms && u ? actionOf(terms, this.kind, u, only) : ABSENT;
  }

  /** The derivative by the state of a(u, v) − l(v), of which only the nonlinear forms are differenced. */
  private tangent(forms: readonly (readonly [...Parameters<typeof formName>, Form])[]): Form {
    const { tangency, nonlinear } = this.view;
    if (!tangency) return ABSENT;
    const residual = forms
      .filter(([owner, which]) => nonlinear?.has(formName(owner, which)))
      .map(([, which, form]) => ({ form, weight: which === 'linear' ? -1 : 1 }));
    return tangentOf(sumOf(residual), this.kind, tangency.size);
  }
}
