import { isInputError, type BilinearForm, type Terms } from '@schwarzkit/core';
import type { CellPoint } from '../integration/cell-point.js';
import { evaluateJet, type CellField } from '../solution/cell-field.js';
import { ABSENT, type Form, type Summand } from './form.js';
import { Jet, ProbeJets, type Argument, type FieldKind } from './jet.js';
import { partsOf } from './probed-form.js';

/** The step of a central difference that balances rounding against truncation. */
const STEP = Math.cbrt(Number.EPSILON);

/** Values below this share of the field's size take the step of that share. */
const SMALL = 0.01;

/** How far two differences may miss the Cauchy-Riemann equations, for their size. */
const ANALYTIC = 1e-5;

/** The linear form v ↦ a(u, v) for a given field u. It calls the form once for each place of v's jet. */
export function actionOf(terms: Terms<Argument>, kind: FieldKind, u: CellField, only?: Summand['only']): Form {
  const forms = partsOf<BilinearForm<Argument>>(terms.bilinear);
  if (forms.length === 0) return ABSENT;
  const { parts } = kind;
  const width = 4 * kind.components;
  const values = Array.from({ length: parts }, () => new Float64Array(width));
  const tests = new ProbeJets(kind);
  const jet = new Jet(kind);

  /** Adds `sign` times the form on the jet, which is this part of u. */
  function add(at: CellPoint, part: number, sign: number, gradientsOnly: boolean): void {
    const { places, units } = tests;
    const argument = jet.present(at.normal);
    for (let formPart = 0; formPart < forms.length; formPart++) {
      const to = values[(part + formPart) % 2];
      const factor = part + formPart === 2 ? -sign : sign;
      for (let r = 0; r < places.length; r++) {
        if (gradientsOnly && places[r] % 4 === 0) continue;
        to[places[r]] += factor * forms[formPart](argument, units[r].argument, at);
      }
    }
  }

  return {
    values,
    width,
    varies: 'by-point',
    probe(at) {
      tests.face(at.normal);
      terms.prepare?.(at, 'bilinear');
      for (let part = 0; part < parts; part++) values[part].fill(0);
      const local = u.inCell(at.cell);
      for (let part = 0; part < parts; part++) {
        evaluateJet(jet, at, at.table, at.q, local, parts, part);
        if (only !== 'stiff') add(at, part, 1, false);
        if (only === undefined) continue;
        for (let k = 0; k < width; k += 4) jet.numbers[k] = 0;
        add(at, part, only === 'stiff' ? 1 : -1, true);
      }
    },
  };
}

/**
 * What Newton's matrix has beyond Picard's: the derivative of a residual, given as a linear form, by the state that its
 * coefficients see. It is a central difference at each point; `size` is that of the field. Where a complex residual
 * has no complex derivative, it is zero.
 */
export function tangentOf(residual: Form, { components, parts }: FieldKind, size: number): Form {
  if (residual.values.length === 0) return ABSENT;
  const width = 4 * components;
  const values = Array.from({ length: parts }, () => new Float64Array(width * width));
  const [slope, across] = [new Float64Array(2 * width), new Float64Array(2 * width)];

  /** Adds `sign` times the residual with entry w of the state moved, or unmoved if that leaves a coefficient's range. */
  function addMoved(at: CellPoint, w: number, step: number, sign: number, out: Float64Array): number {
    const { state, time } = at;
    const value = state[w];
    state[w] += step;
    step = state[w] - value;
    try {
      residual.probe(at);
    } catch (error) {
      if (!isInputError(error)) throw error;
      [state[w], at.time, step] = [value, time, 0];
      residual.probe(at);
    }
    state[w] = value;
    for (let part = 0; part < residual.values.length; part++) {
      for (let r = 0; r < width; r++) out[part * width + r] += sign * residual.values[part][r];
    }
    return step;
  }

  function differentiate(at: CellPoint, w: number, out: Float64Array): void {
    const step = STEP * Math.max(Math.abs(at.state[w]), SMALL * (size || 1));
    out.fill(0);
    const span = addMoved(at, w, step, 1, out) - addMoved(at, w, -step, -1, out);
    for (let k = 0; span > 0 && k < out.length; k++) out[k] /= span;
  }

  function isAnalytic(): boolean {
    for (let r = 0; r < width; r++) {
      const defect = Math.abs(slope[r] - across[width + r]) + Math.abs(slope[width + r] + across[r]);
      if (defect > ANALYTIC * (Math.abs(slope[r]) + Math.abs(slope[width + r]))) return false;
    }
    return true;
  }

  return {
    values,
    width,
    varies: 'by-point',
    probe(at) {
      for (let c = 0; c < components; c++) {
        differentiate(at, parts * c, slope);
        if (parts === 2) {
          differentiate(at, 2 * c + 1, across);
          if (!isAnalytic()) slope.fill(0);
        }
        for (let part = 0; part < parts; part++) {
          for (let r = 0; r < width; r++) values[part][r * width + 4 * c] = slope[part * width + r];
        }
      }
    },
  };
}
