import type { DiscreteProblem, Model } from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';
import type { Form } from '../forms/form.js';
import { centreTables, formTables } from '../integration/table.js';
import type { Formulation } from './formulation.js';

const ROUNDING = 1e-12;

/** Whether C = Cᴴ, each entry judged against its own row's and column's diagonal. */
function isHermitian({ values, width }: Form): boolean {
  for (let part = 0; part < values.length; part++) {
    const c = values[part];
    for (let i = 0; i < width; i++) {
      for (let j = 0; j <= i; j++) {
        const gap = c[i * width + j] - (part === 0 ? 1 : -1) * c[j * width + i];
        if (gap === 0) continue;
        const diagonal = Math.abs(values[0][i * width + i] * values[0][j * width + j]);
        if (gap ** 2 > ROUNDING ** 2 * Math.max(diagonal, c[i * width + j] ** 2)) return false;
      }
    }
  }
  return true;
}

/** Whether a Hermitian C has no negative eigenvalue: Cholesky's method on [Re −Im; Im Re], its diagonal raised a little. */
function isSemidefinite({ values, width }: Form, work: Float64Array): boolean {
  const n = values.length * width;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let entry = values[i >= width && j < width ? 1 : 0][(i % width) * width + (j % width)];
      if (i === j) entry *= 1 + ROUNDING;
      for (let k = 0; k < j; k++) entry -= work[i * n + k] * work[j * n + k];
      if (i === j ? entry < 0 : work[j * n + j] === 0 && entry !== 0) return false;
      work[i * n + j] = i === j ? Math.sqrt(entry) : entry && entry / work[j * n + j];
    }
  }
  return true;
}

/**
 * Traits that are not `given` are read off the forms at the centre of every cell and facet, or for Newton's matrix at
 * every point: symmetric if the integrands are, and definite if no integrand can be negative and `anchored` holds.
 */
export function traitsOf(
  formulation: Formulation,
  given: Model['traits'],
  anchored: () => boolean,
): DiscreteProblem['traits'] {
  const { space, kind, layout, view, terms, boundaries } = formulation;
  if (layout.pressure) given = { ...given, definite: false };
  let { symmetric = true, definite = true } = given;
  const at = formulation.point();
  const tables = view.tangency ? formTables(space) : centreTables(space);
  const work = new Float64Array((8 * kind.components) ** 2);

  const open = (): boolean =>
    symmetric && (given.symmetric === undefined || (definite && given.definite === undefined));
  function inspect(form: Form, cell: number, side?: number): void {
    at.enter(cell);
    const table = tables(cell, side);
    for (let q = 0; q < (form.varies === 'by-point' ? table.count : 1); q++) {
      at.moveTo(table, q);
      form.probe(at);
      if (given.symmetric === undefined) symmetric &&= isHermitian(form);
      if (given.definite === undefined) definite &&= isSemidefinite(form, work);
    }
  }

  for (let cell = 0, count = cellCount(space.mesh); cell < count && open(); cell++) {
    inspect(terms.bilinear, cell);
    if (terms.bilinear.varies === 'nowhere') break;
  }
  for (const { natural, terms } of boundaries) {
    for (let k = 0; k < natural.cells.length && open(); k++)
      inspect(terms.bilinear, natural.cells[k], natural.sides[k]);
  }
  return { symmetric, definite: given.definite ?? (symmetric && definite && anchored()) };
}
