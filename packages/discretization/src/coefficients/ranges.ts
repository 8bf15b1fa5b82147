import {
  InputError,
  isInputError,
  type Coefficient,
  type CoefficientRange,
  type Mesh,
  type Point,
} from '@schwarzkit/core';
import { describePosition } from '../integration/cell-point.js';
import { constant, STAND_IN, variationOf } from './source.js';

/** Where a coefficient that is the same everywhere is evaluated. */
export const ANYWHERE: Point = {
  x: new Float64Array(3),
  t: 0,
  cell: 0,
  reference: new Float64Array(3),
  h: NaN,
  normal: new Float64Array(3),
  state: new Float64Array(0),
};

function refuse(key: string, wanted: string, found: string, at: Point, { spaceDimension, piece }: Mesh): never {
  const cell = piece?.cells[at.cell] ?? at.cell;
  const place = at === ANYWHERE ? '' : ` at ${describePosition(at.x, spaceDimension)}, in cell ${cell}`;
  throw new InputError('coefficient-out-of-range', { key, message: `It must be ${wanted}, but is ${found}${place}.` });
}

/** Whether a survey is under way, in which the coefficients have looked at the time or at a field. */
function sawStandIn(coefficients: readonly Coefficient[], at: Point): boolean {
  if (!at.survey) return false;
  const survey = new Set<string>();
  const watched = Object.create(at, { survey: { value: survey } }) as Point;
  for (const coefficient of coefficients) coefficient.value(watched);
  return survey.size > 0;
}

/**
 * The coefficient with a check on every value that it gives. A constant is checked at once. One that depends on time
 * or on a field is never said to vary nowhere, so that no model takes it for a constant.
 */
export function inRange(coefficient: Coefficient, range: CoefficientRange, key: string, mesh: Mesh): Coefficient {
  const least = { any: -Number.MAX_VALUE, nonnegative: 0, positive: Number.MIN_VALUE }[range];
  const { dependencies } = coefficient;
  function value(at: Point): number {
    if (dependencies.length > 0 && at.survey) {
      for (const name of dependencies) at.survey.add(name);
      return STAND_IN;
    }
    let found: number;
    try {
      found = coefficient.value(at);
    } catch (error) {
      if (!isInputError(error) || error.faults[0].key !== undefined) throw error;
      throw new InputError(error.code, { ...error.faults[0], key });
    }
    if (typeof found === 'number' && found >= least && found < Infinity) return found;
    if (sawStandIn([coefficient], at)) return STAND_IN;
    const wanted = !Number.isFinite(found) ? 'a finite number' : range === 'positive' ? range : 'zero or positive';
    return refuse(key, wanted, String(found), at, mesh);
  }
  const inTime = coefficient.varies === 'nowhere' && dependencies.length > 0 ? 'by-cell' : coefficient.varies;
  const varies = dependencies.some((name) => name !== 't') ? 'by-point' : inTime;
  return varies === 'nowhere' ? constant(value(ANYWHERE)) : { value, varies, dependencies };
}

/** Sylvester's criteria, on the symmetric part of a 3 × 3 tensor. */
function isDefinite(t: Float64Array, strictly: boolean): boolean {
  const a = t[0];
  const b = t[4];
  const c = t[8];
  const ab = (t[1] + t[3]) / 2;
  const ac = (t[2] + t[6]) / 2;
  const bc = (t[5] + t[7]) / 2;
  const determinant = a * (b * c - bc * bc) - ab * (ab * c - bc * ac) + ac * (ab * bc - b * ac);
  if (strictly) return a > 0 && a * b > ab * ab && determinant > 0;
  const slack = 1 + 1e-12;
  const minors = slack * a * b >= ab * ab && slack * a * c >= ac * ac && slack * b * c >= bc * bc;
  return Math.min(a, b, c) >= 0 && minors && determinant >= -1e-12 * a * b * c;
}

/** The entries of a tensor, by rows, with a check that it is definite. The first entry carries the check. */
export function inTensorRange(entries: Coefficient[], range: CoefficientRange, key: string, mesh: Mesh): Coefficient[] {
  if (range === 'any') return entries;
  const n = mesh.spaceDimension;
  const tensor = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  function value(at: Point): number {
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) tensor[3 * i + j] = entries[n * i + j].value(at);
    if (isDefinite(tensor, range === 'positive') || sawStandIn(entries, at)) return tensor[0];
    const rows = Array.from({ length: n }, (_, i) => `[${tensor.subarray(3 * i, 3 * i + n).join(', ')}]`);
    return refuse(key, `positive ${range === 'positive' ? '' : 'semi'}definite`, `[${rows.join(', ')}]`, at, mesh);
  }
  const varies = variationOf(entries);
  const dependencies = [...new Set(entries.flatMap((entry) => entry.dependencies))];
  return entries.with(0, varies === 'nowhere' ? constant(value(ANYWHERE)) : { value, varies, dependencies });
}
