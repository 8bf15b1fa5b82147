import {
  InputError,
  type BilinearForm,
  type Coefficient,
  type LinearForm,
  type MaybeComplex,
  type Point,
  type Terms,
} from '@schwarzkit/core';
import { describePosition } from '../integration/cell-point.js';
import { FactoredForm } from './factored-form.js';
import type { Form } from './form.js';
import { ProbeJets, type Argument, type FieldKind } from './jet.js';

/** How far a form may miss the value that linearity predicts, relative to the sum of its terms' sizes. */
const LINEARITY = 1e-7;

/** The tail of a Gaussian underflows, and loses its relative accuracy, below this. */
const UNDERFLOW = 1e-300;

/** Whether a value is given as real and imaginary parts. */
export function isComplex<T>(value: MaybeComplex<T>): value is { readonly re: T; readonly im: T } {
  return typeof value === 'object' && value !== null && 're' in value;
}

/** The real part, and the imaginary one if there is one. */
export function partsOf<T>(value: MaybeComplex<T> | undefined): readonly T[] {
  if (value === undefined) return [];
  return isComplex(value) ? [value.re, value.im] : [value];
}

/** A view of a point that calls `onRead` whenever it is looked at. */
function watched(at: Point, onRead: () => void): Point {
  return new Proxy(at, {
    get(point, key: keyof Point) {
      onRead();
      return point[key];
    },
  });
}

/**
 * A form, known at a point by its values on the unit jets. Linearity gives its value on any other argument, so
 * the calls to it do not grow with the element.
 */
export class ProbedForm implements Form {
  readonly values: readonly Float64Array[];
  readonly width: number;
  varies: Coefficient['varies'];
  private readonly which: 'bilinear' | 'linear';
  private readonly forms: readonly (BilinearForm<Argument> | LinearForm<Argument>)[];
  private readonly prepare: Terms<Argument>['prepare'];
  private readonly factors?: Float64Array;
  private factored?: FactoredForm;
  private readonly jets: ProbeJets;
  private readonly dimension: number;
  private readonly key: string;
  private undeclared: boolean;
  /** The turn of the jets for which `values` were found. */
  private knownAt = -1;

  constructor(
    terms: Terms<Argument>,
    which: 'bilinear' | 'linear',
    kind: FieldKind,
    prefix = '',
    jets = new ProbeJets(kind),
  ) {
    this.which = which;
    this.key = prefix + which;
    this.forms = partsOf<BilinearForm<Argument> | LinearForm<Argument>>(terms[which]);
    if (this.forms.some((form) => typeof form !== 'function')) {
      throw new InputError('form-invalid', { key: this.key, message: 'A form is a function, or { re, im } of two.' });
    }
    this.prepare = terms.prepare;
    if (which === 'bilinear' && this.forms.length === 1) this.factors = terms.factors;
    this.jets = jets;
    this.dimension = kind.dimension;
    this.width = 4 * kind.components;
    this.values = this.forms.map(() => new Float64Array(which === 'linear' ? this.width : this.width ** 2));
    this.varies = (typeof terms.varies === 'object' ? terms.varies[which] : terms.varies) ?? 'by-point';
    this.undeclared = terms.varies === undefined;
  }

  probe(at: Point): void {
    this.jets.face(at.normal);
    if (this.varies === 'nowhere' && this.knownAt === this.jets.turns) return;
    const again = this.knownAt === this.jets.turns;
    this.knownAt = -1;
    if (this.undeclared) {
      // A form that never looks at the point is the same everywhere.
      let read = false;
      this.evaluate(watched(at, () => (read = true)));
      if (!read) this.varies = 'nowhere';
      this.undeclared = false;
    } else if (again && this.factors) this.combine(this.factors, at);
    else this.evaluate(at);
    this.knownAt = this.jets.turns;
  }

  /** One call to the form checks what the factors predict, and where they fail it is probed in full. */
  private combine(factors: Float64Array, at: Point): void {
    const { positive, negative } = this.jets;
    const form = this.forms[0] as BilinearForm<Argument>;
    this.prepare?.(at, 'bilinear');
    const factored = this.factored ?? this.factor(factors, form, at);
    if (!factored.combine(form(negative.argument, positive.argument, at)))
      this.evaluateBilinear(form, this.values[0], at);
  }

  private factor(factors: Float64Array, form: BilinearForm<Argument>, at: Point): FactoredForm {
    const { width, values, jets } = this;
    return (this.factored = new FactoredForm(
      factors,
      values[0],
      () => this.evaluateBilinear(form, values[0], at),
      (place) => jets.positive.numbers[Math.floor(place / width)] * jets.negative.numbers[place % width],
    ));
  }

  private evaluate(at: Point): void {
    const { forms, values } = this;
    if (forms.length === 0) return;
    this.factored = undefined;
    this.prepare?.(at, this.which);
    for (let part = 0; part < forms.length; part++) {
      if (this.which === 'linear') this.evaluateLinear(forms[part] as LinearForm<Argument>, values[part], at);
      else this.evaluateBilinear(forms[part] as BilinearForm<Argument>, values[part], at);
    }
  }

  private evaluateBilinear(form: BilinearForm<Argument>, values: Float64Array, at: Point): void {
    const { places, units, positive, negative } = this.jets;
    let first = form(negative.argument, positive.argument, at);
    let second = form(positive.argument, negative.argument, at);
    let size = 0;
    for (let r = 0; r < places.length; r++) {
      for (let s = 0; s < places.length; s++) {
        const value = form(units[s].argument, units[r].argument, at);
        values[places[r] * this.width + places[s]] = value;
        if (value === 0) continue;
        first -= positive.numbers[places[r]] * value * negative.numbers[places[s]];
        second -= negative.numbers[places[r]] * value * positive.numbers[places[s]];
        size += Math.abs(value);
      }
    }
    if (!(Math.abs(first) + Math.abs(second) <= LINEARITY * size + UNDERFLOW)) this.refuse(size, at);
  }

  private evaluateLinear(form: LinearForm<Argument>, values: Float64Array, at: Point): void {
    const { places, units, negative } = this.jets;
    let defect = form(negative.argument, at);
    let size = 0;
    for (let r = 0; r < places.length; r++) {
      const value = form(units[r].argument, at);
      values[places[r]] = value;
      defect -= negative.numbers[places[r]] * value;
      size += Math.abs(value);
    }
    if (!(Math.abs(defect) <= LINEARITY * size + UNDERFLOW)) this.refuse(size, at);
  }

  private refuse(size: number, at: Point): never {
    const { key } = this;
    const place = `${describePosition(at.x, this.dimension)} in cell ${at.cell}`;
    if (!Number.isFinite(size)) {
      throw new InputError('form-not-finite', {
        key,
        message: `The form gives ${size} at ${place}.`,
        hint: 'It must return a finite number, also where an argument is zero.',
      });
    }
    throw new InputError('form-not-linear', {
      key,
      message: `The form is not linear in its arguments at ${place}.`,
      hint:
        this.which === 'linear'
          ? 'Each term must have exactly one factor from v.'
          : 'Each term must have exactly one factor from u and one from v; terms without u belong in the linear form.',
    });
  }
}
