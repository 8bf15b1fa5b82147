import type { Coefficient } from '@schwarzkit/core';
import { variationOf } from '../coefficients/source.js';
import type { CellPoint } from '../integration/cell-point.js';

/** A form by its values on the unit jets: a(u, v) = Σ vᵣ Cᵣₛ uₛ, or l(v) = Σ vᵣ Cᵣ, over the places of a jet. */
export interface Form {
  /** C for each part that the form has, by rows. An absent form has none. */
  readonly values: readonly Float64Array[];
  /** The length of a jet. */
  readonly width: number;
  readonly varies: Coefficient['varies'];
  /** Fills `values` for a point. */
  probe(at: CellPoint): void;
}

/** The two sides of a(u, v) = l(v). */
export interface Forms {
  readonly bilinear: Form;
  readonly linear: Form;
}

/** The form that is not there. */
export const ABSENT: Form = { values: [], width: 0, varies: 'nowhere', probe: () => undefined };

/** A form's share in a sum. */
export interface Summand {
  readonly form: Form;
  /** Default: 1. */
  readonly weight?: number;
  /** Keeps the entries of a bilinear form that have a derivative on both sides, or those that do not. */
  readonly only?: 'stiff' | 'nonstiff';
  /** Default: the point's. */
  readonly time?: number;
}

/** A weighted sum of forms of one kind. */
export function sumOf(given: readonly Summand[]): Form {
  const summands = given.filter(({ form, weight }) => form.values.length > 0 && weight !== 0);
  if (summands.length === 0) return ABSENT;
  const [{ form: first, weight = 1, only, time }] = summands;
  if (summands.length === 1 && weight === 1 && only === undefined && time === undefined) return first;

  const { width } = first;
  const forms = summands.map(({ form }) => form);
  const parts = Math.max(...forms.map(({ values }) => values.length));
  const values = Array.from({ length: parts }, () => new Float64Array(first.values[0].length));
  const factors = summands.map(({ weight = 1, only }) =>
    values[0].map((_, k) => {
      const stiff = k % 4 > 0 && Math.floor(k / width) % 4 > 0;
      return only === undefined || stiff === (only === 'stiff') ? weight : 0;
    }),
  );
  const sum = {
    values,
    width,
    varies: variationOf(forms),
    probe(at: CellPoint): void {
      const now = at.time;
      for (let part = 0; part < parts; part++) values[part].fill(0);
      for (let i = 0; i < forms.length; i++) {
        const form = forms[i];
        const before = form.varies;
        at.time = summands[i].time ?? now;
        form.probe(at);
        if (form.varies !== before) sum.varies = variationOf(forms);
        for (let part = 0; part < form.values.length; part++) {
          const to = values[part];
          const from = form.values[part];
          const factor = factors[i];
          for (let k = 0; k < to.length; k++) to[k] += factor[k] * from[k];
        }
      }
      at.time = now;
    },
  };
  return sum;
}
