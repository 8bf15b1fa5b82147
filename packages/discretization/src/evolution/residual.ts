import type { Evaluation, Part, SparseMatrix } from '@schwarzkit/core';
import { multiply } from '@schwarzkit/linalg';
import { cellCount } from '@schwarzkit/mesh';
import type { Moment } from '../integration/moment.js';
import { once } from '../memoize.js';
import { addResidual, cellRows, upTo } from '../problem/assembler.js';
import { Formulation, type View } from '../problem/formulation.js';
import type { Layout } from '../problem/layout.js';
import { BlockPattern } from '../problem/pattern.js';
import { together, type Dependence, type Survey } from './survey.js';

/** Matrices and loads that change in time are kept for this many instants; the stages of a step ask again and again. */
const KEPT_MATRICES = 2;
const KEPT_LOADS = 16;

/** Returns the value for a key, keeping those of the latest keys. */
function recent<Value>(limit: number): (key: string, compute: () => Value) => Value {
  const kept = new Map<string, Value>();
  return (key, compute) => {
    const value = kept.get(key) ?? compute();
    kept.delete(key);
    kept.set(key, value);
    for (const oldest of kept.keys()) if (kept.size > limit) kept.delete(oldest);
    return value;
  };
}

const isVolatile = ({ state, fields }: Dependence): boolean => state || fields.length > 0;

/** Adds some terms to a residual. Their matrix multiplies `factor`. */
type Adder = (at: Evaluation, moment: Moment, factor: Float64Array, out: Float64Array) => void;

/**
 * Returns what evaluates M u̇ + F. The mass, the cells' terms and the boundaries' terms each keep their matrix and their
 * load for as long as what these depend on is unchanged; those that depend on a field are integrated at every call.
 */
export function residualOf(
  layout: Layout,
  survey: Survey,
): (at: Evaluation, moment: Moment, out: Float64Array) => void {
  const { model, kind, size } = layout;
  const { nonlinear } = survey;
  const everyCell = upTo(cellCount(layout.space.mesh));
  const outerCells = Int32Array.from(layout.attachments.keys()).sort();
  const product = new Float64Array(kind.parts * size);
  const zero = new Float64Array(product.length);
  const patternOn = (cells: Int32Array): (() => BlockPattern) =>
    once(() => new BlockPattern(size, cellRows(layout, cells)));
  const [wholePattern, outerPattern] = [patternOn(everyCell), patternOn(outerCells)];

  function assembled(formulation: Formulation, cells: Int32Array): SparseMatrix {
    const pattern = cells === everyCell ? wholePattern() : outerPattern();
    const matrix = pattern.zero(kind.parts === 2);
    const system = formulation.system();
    for (let k = 0; k < cells.length; k++) {
      formulation.integrate(system, cells[k]);
      pattern.add(matrix, k, system.matrix);
    }
    return matrix;
  }

  function adder(terms: View, cells: Int32Array, ofMatrix: Dependence, ofLoad?: Dependence): Adder {
    const matrices = recent<SparseMatrix>(KEPT_MATRICES);
    const loads = recent<Float64Array>(KEPT_LOADS);
    return ({ time, blend }, moment, factor, out) => {
      const taking = (only?: View['only']): Formulation =>
        new Formulation(layout, { ...terms, moment, blend, nonlinear, only });
      if (cells.length === 0) return;
      if (isVolatile(ofMatrix)) return addResidual(taking(), factor, out, cells);
      const matrix = matrices(ofMatrix.time ? `${time}` : '', () => assembled(taking('matrix'), cells));
      multiply(matrix, factor, product);
      for (let k = 0; k < out.length; k++) out[k] += product[k];

      if (!ofLoad) return;
      if (isVolatile(ofLoad)) return addResidual(taking('load'), zero, out, cells);
      const load = loads(ofLoad.time ? JSON.stringify([time, blend]) : '', () => {
        const negative = new Float64Array(out.length);
        addResidual(taking('load'), zero, negative, cells);
        return negative;
      });
      for (let k = 0; k < out.length; k++) out[k] += load[k];
    };
  }

  // Upwinding weights the mass and the sources by the operator's coefficients.
  const weighted = (own: Dependence): Dependence => (model.upwind ? together(own, survey.operator) : own);
  const overCells = (cells: Part, ofLoad?: Dependence): Adder =>
    adder({ cells, sides: false }, everyCell, survey.operator, ofLoad);
  const addMass = adder({ cells: 'none', sides: false, shift: 1 }, everyCell, weighted(survey.mass));
  const addSides = adder({ cells: 'none' }, outerCells, survey.sideOperator, survey.sideLoad);
  const addCells = {
    all: overCells('all', weighted(survey.source)),
    nonstiff: overCells('nonstiff', weighted(survey.source)),
    stiff: overCells('stiff'),
  };

  return (at, moment, out) => {
    const { state, rate, part = 'all' } = at;
    out.fill(0);
    if (rate && model.mass) addMass(at, moment, rate, out);
    if (part !== 'none') addCells[part](at, moment, state, out);
    if (part === 'all' || part === 'stiff') addSides(at, moment, state, out);
  };
}
