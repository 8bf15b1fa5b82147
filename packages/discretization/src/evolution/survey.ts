import type { BilinearForm, Facets, LinearForm, Terms } from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';
import { STAND_IN } from '../coefficients/source.js';
import { ProbeJets, type Argument } from '../forms/jet.js';
import { partsOf } from '../forms/probed-form.js';
import { CellPoint } from '../integration/cell-point.js';
import { TIMELESS, type Moment } from '../integration/moment.js';
import { formTables } from '../integration/table.js';
import { formName } from '../problem/formulation.js';
import type { Layout } from '../problem/layout.js';
import { continuousField } from '../solution/cell-field.js';

/** What some terms depend on besides position. */
export interface Dependence {
  readonly time: boolean;
  readonly state: boolean;
  /** Other models' fields. */
  readonly fields: readonly string[];
}

/** What each kind of term of a model depends on. */
export interface Survey extends Readonly<
  Record<'mass' | 'operator' | 'source' | 'sideOperator' | 'sideLoad' | 'held', Dependence>
> {
  /** The forms that depend on the state, by `formName`. */
  readonly nonlinear: ReadonlySet<string>;
  /** A moment at which coefficients stand in for whatever they depend on. */
  readonly moment: Moment;
}

/** All that any of them depends on. A field that is also known under its domain's name goes by that. */
export function together(...dependences: readonly Dependence[]): Dependence {
  const fields = [...new Set(dependences.flatMap(({ fields }) => fields))];
  return {
    time: dependences.some(({ time }) => time),
    state: dependences.some(({ state }) => state),
    fields: fields.filter((name) => !name.startsWith('.') || !fields.some((full) => full.indexOf(name) > 0)),
  };
}

/**
 * Finds what a model depends on, by calling its forms wherever they will be integrated and noting what they look at.
 * So a model declares nothing, and faults in data that depend on position alone show at once.
 */
export function surveyOf(layout: Layout): Survey {
  const { space, model, kind, naturals, attachments, constraints } = layout;
  const state = new Float64Array(kind.parts * layout.size).fill(STAND_IN);
  const seen = new Set<string>();
  const moment = { time: 0, field: continuousField(space, model.field, kind, state), survey: seen };
  const at = new CellPoint(space.mesh, moment);
  const tables = formTables(space);
  const jets = new ProbeJets(kind);
  const nonlinear = new Set<string>();

  function noted(work: () => void): Dependence {
    seen.clear();
    work();
    const isOwn = (name: string): boolean => name.split('.')[0] === model.field;
    const names = [...seen].filter((name) => name !== 't');
    return { time: seen.has('t'), state: names.some(isOwn), fields: names.filter((name) => !isOwn(name)) };
  }

  function visit(terms: Terms<Argument>, which: 'bilinear' | 'linear', facets?: Facets): void {
    const forms = partsOf<BilinearForm<Argument> | LinearForm<Argument>>(terms[which]);
    const varies = (typeof terms.varies === 'object' ? terms.varies[which] : terms.varies) ?? 'by-point';
    const count = forms.length === 0 ? 0 : (facets?.cells.length ?? cellCount(space.mesh));
    const { argument } = jets.positive;
    for (let k = 0; k < (varies === 'nowhere' ? Math.min(count, 1) : count); k++) {
      at.enter(facets ? facets.cells[k] : k);
      const table = tables(at.cell, facets?.sides[k]);
      for (let q = 0; q < (varies === 'by-point' ? table.count : 1); q++) {
        at.moveTo(table, q);
        jets.face(at.normal);
        terms.prepare?.(at, which);
        for (const form of forms) {
          // What is no function is refused when it is probed.
          if (typeof form !== 'function') return;
          if (which === 'linear') (form as LinearForm<Argument>)(argument, at);
          else (form as BilinearForm<Argument>)(argument, argument, at);
        }
      }
    }
  }

  function ofForm(owner: 'cells' | 'mass' | number, which: 'bilinear' | 'linear'): Dependence {
    const found = noted(() => {
      if (typeof owner === 'number') visit(model.boundaries[owner], which, naturals[owner]);
      else visit(owner === 'mass' ? (model.mass ?? {}) : model, which);
    });
    if (found.state) nonlinear.add(formName(owner, which));
    return found;
  }

  const pointSources = noted(() => {
    for (const { cell, table, rate } of [...attachments.values()].flatMap(({ sources }) => sources)) {
      at.enter(cell);
      at.moveTo(table, 0);
      for (const part of rate) part.value(at);
    }
  });
  const held = noted(() => constraints.hold(moment, state.slice()));
  // With no state to see, the coefficient at fault is refused under its own key.
  if (held.state) constraints.hold(TIMELESS, state);
  return {
    mass: ofForm('mass', 'bilinear'),
    operator: ofForm('cells', 'bilinear'),
    source: together(ofForm('cells', 'linear'), pointSources),
    sideOperator: together(...naturals.map((_, b) => ofForm(b, 'bilinear'))),
    sideLoad: together(...naturals.map((_, b) => ofForm(b, 'linear'))),
    held,
    nonlinear,
    moment,
  };
}
