import type { Coefficient, Field, FieldValue, Solution } from '@schwarzkit/core';
import { type Overset, oversetGradient, type OversetPicture, oversetPicture } from '@schwarzkit/overset';
import { OversetQuadrature } from '@schwarzkit/overset';
import { pointAt } from '../expressions/compile.js';

const asValue = (numbers: number[]): FieldValue => (numbers.length === 1 ? numbers[0] : numbers);

/** Shows arrays on overset grids as solutions. Its quadrature and its picture are made when first needed. */
export class OversetView {
  private rule?: OversetQuadrature;
  private drawn?: OversetPicture;

  constructor(private readonly set: Overset) {}

  get picture(): OversetPicture {
    return (this.drawn ??= oversetPicture(this.set));
  }

  private get quadrature(): OversetQuadrature {
    return (this.rule ??= new OversetQuadrature(this.set));
  }

  /** The first `solved` fields as solutions, and the others as derived from the first. */
  solutions(fields: Readonly<Record<string, Float64Array>>, solved: number, time: number): Solution[] {
    const all = Object.entries(fields).map(([name, values]) => this.field(name, values));
    return all.slice(0, solved).map((field, f) => ({
      field,
      derived: f === 0 ? all.slice(solved) : [],
      errors: (exact) => this.errors(fields[field.name], exact as readonly Coefficient[], time),
      flows: () => ({}),
      picture: () => {
        const { mesh, partOf } = this.picture;
        return { mesh, data: this.picture.data(fields), parents: partOf.map((_, cell) => cell) };
      },
    }));
  }

  private field(name: string, values: Float64Array): Field {
    const { set } = this;
    function range(): { min: number; max: number } {
      const isVector = set.componentsOf(values) === 3;
      let [min, max] = [Infinity, -Infinity];
      for (const k of set.nodes) {
        const value = isVector ? Math.hypot(values[3 * k], values[3 * k + 1], values[3 * k + 2]) : values[k];
        min = Math.min(min, value);
        max = Math.max(max, value);
      }
      return { min, max };
    }
    return {
      name,
      range,
      at(x) {
        const numbers = set.valueAt(values, x);
        return numbers && asValue(numbers);
      },
      statistics: () => ({
        ...range(),
        integral: asValue(this.quadrature.integral(values)),
        l2Norm: this.quadrature.norms(values).l2,
      }),
    };
  }

  /** Norms of the error on the nodes, interpolated. */
  private errors(values: Float64Array, exact: readonly Coefficient[], t: number): ReturnType<Solution['errors']> {
    const { set, quadrature } = this;
    let [l2Error, h1Error] = [0, 0];
    exact.forEach((component, c) => {
      const wanted = set.sample((x) => component.value({ ...pointAt(x), t }), 'exact');
      const error = wanted.map((value, k) => values[exact.length * k + c] - value);
      const { l2 } = quadrature.norms(error);
      l2Error = Math.hypot(l2Error, l2);
      h1Error = Math.hypot(h1Error, l2, quadrature.norms(oversetGradient(set, error)).l2);
    });
    return { l2Error, h1Error };
  }
}
