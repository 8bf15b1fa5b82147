import {
  InputError,
  isInputError,
  type DiscreteModel,
  type Evaluation,
  type Instant,
  type Model,
  type OpenLevel,
} from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';
import type { Moment } from '../integration/moment.js';
import { once } from '../memoize.js';
import { enclosedLevels, inflowCheck, inflows } from '../mixed/enclosure.js';
import { floatingPieces, levelled, requireCompatible, takesZeroMean, type FloatingPiece } from '../problem/floating.js';
import { formName, Formulation } from '../problem/formulation.js';
import { freezer } from '../problem/frozen.js';
import { layOut, type Layout } from '../problem/layout.js';
import { Level, opened } from '../problem/level.js';
import { trialRun } from '../problem/steady.js';
import { continuousField } from '../solution/cell-field.js';
import { plainState, solutionsOf, type FiniteElementSolution } from '../solution/solution.js';
import type { Space } from '../space/space.js';
import { coefficientsOf } from './field-coefficients.js';
import { linearization } from './linearize.js';
import { residualOf } from './residual.js';
import { interpolated, samplingMatrix } from './sampling.js';
import { addShare } from './share.js';
import { surveyOf, together, type Survey } from './survey.js';
import { atTrialState } from './trial-state.js';

/** A model on a finite element space. */
export interface FiniteElementModel extends DiscreteModel {
  readonly space: Space;
  solutions(at: Parameters<DiscreteModel['solutions']>[0]): readonly FiniteElementSolution[];
}

/** Inspects forms at the stand-in state. A nonlinear one may have no value there, and then tells nothing. */
function tentatively<T>({ nonlinear }: Survey, inspect: () => T): T | undefined {
  try {
    return inspect();
  } catch (error) {
    if (nonlinear.size > 0 && isInputError(error) && error.code === 'form-not-finite') return undefined;
    throw error;
  }
}

/** Whether the steady problem floats, the layout once the levels that must be fixed have been, and the pieces left `open` to their neighbours. */
function settleLevel(
  layout: Layout,
  survey: Survey,
  steady: boolean,
): { layout: Layout; floating: boolean; open: FloatingPiece[]; adrift?: boolean } {
  const { model, naturals } = layout;
  const { moment, nonlinear } = survey;
  const formulation = new Formulation(layout, { moment, nonlinear });
  tentatively(survey, () => trialRun(formulation));
  // A source or a flux that answers to the field fixes its level, as a reaction does.
  const answering = naturals.filter((_, b) => nonlinear.has(formName(b, 'linear'))).flatMap(({ cells }) => [...cells]);
  const pieces =
    (survey.source.state ? undefined : tentatively(survey, () => floatingPieces(formulation, answering))) ?? [];
  const motion = model.freeMotion?.();
  const floating = motion !== undefined || pieces.length > 0;
  if (!floating || (!steady && model.mass)) return { layout, floating, open: [] };

  const coupled = new Set(model.boundaries.flatMap(({ coupled, facets }) => (coupled ? [...facets.cells] : [])));
  const open = pieces.filter(({ cells }) => cells.some((cell) => coupled.has(cell)));
  const alone = pieces.filter((piece) => !open.includes(piece));
  const loose = coupled.size === 0 ? motion : undefined;
  if (layout.space.mesh.piece) return { layout, floating, open: [], adrift: loose !== undefined || alone.length > 0 };
  if (loose) throw new InputError('rigid-motion', loose);
  return { layout: levelled(layout, alone), floating: motion !== undefined || open.length > 0, open };
}

/** One for each coefficient whose row of the mass matrix is empty. */
function algebraicRows(layout: Layout, survey: Survey): Uint8Array | undefined {
  const { start, index } = layout.cellCoefficients;
  const formulation = new Formulation(layout, { moment: survey.moment });
  const terms = { bilinear: formulation.probed('mass', 'bilinear'), linear: formulation.probed('mass', 'linear') };
  const system = formulation.system();
  const algebraic = new Uint8Array(layout.size).fill(1);
  const inspected = tentatively(survey, () => {
    for (let cell = 0; cell < cellCount(layout.space.mesh); cell++) {
      system.begin(cell);
      system.add(terms);
      const { matrix, size } = system;
      for (let i = 0; i < layout.kind.parts * size; i++) {
        if (matrix[i * size + (i % size)] !== 0) algebraic[index[start[cell] + (i % size)]] = 0;
      }
    }
    return true;
  });
  if (!inspected) algebraic.fill(0, 0, layout.pressure?.offset);
  return algebraic.includes(1) ? algebraic : undefined;
}

/**
 * The equations M u̇ + F(t, u) = 0 of any model on a space. A `steady` model must fix its own level on every piece of
 * the mesh that has no coupled boundary, or be a pure Neumann problem whose data balance.
 */
export function discretizeModel(
  space: Space,
  model: Model,
  { steady }: { readonly steady: boolean },
): FiniteElementModel {
  if (space.mesh.piece && model.pressure !== undefined) {
    throw new InputError('needs-whole-mesh', { message: 'Only the whole mesh shows where a pressure has no level.' });
  }
  const laidOut = layOut(space, model, 'physics.');
  const survey = surveyOf(laidOut);
  const { layout, floating, open, adrift } = settleLevel(laidOut, survey, steady);
  const { kind, constraints, pressure, levels } = layout;
  const { nonlinear } = survey;
  const length = kind.parts * layout.size;
  const operator = together(survey.mass, survey.operator, survey.sideOperator);
  const loads = together(survey.source, survey.sideLoad);
  const all = together(operator, loads);
  const differentiated = together(operator, ...[survey.source, survey.sideLoad].filter(({ state }) => state));
  const guard = all.state || all.fields.length > 0 ? atTrialState : <T>(work: () => T): T => work();
  const evaluate = residualOf(layout, survey);
  const algebraic = once(() => ({ rows: algebraicRows(layout, survey) }));
  const moves = model.freeMotion?.() !== undefined;

  function requireLengths(vectors: Readonly<Record<string, Float64Array | undefined>>): void {
    for (const [key, vector] of Object.entries(vectors)) {
      if (vector === undefined || vector.length === length) continue;
      throw new InputError('size-mismatch', {
        key,
        message: `It has ${vector.length} numbers, and a state ${length}.`,
      });
    }
  }

  function momentOf({ time, state }: Instant): Moment {
    return all.state ? { time, field: continuousField(space, model.field, kind, plainState(layout, state)) } : { time };
  }

  function residual(at: Evaluation, out: Float64Array): void {
    requireLengths({ state: at.state, rate: at.rate, out });
    guard(() => evaluate(at, momentOf(at), out));
    // What the discrete data miss of a balance is spread evenly, and not left at the one node that is held.
    for (const level of levels) level.spread(-level.total(out).net, out);
  }

  const checkInflow = inflowCheck(layout);
  function residualAtZero(time: number): Float64Array {
    const [zero, out] = [{ time, state: new Float64Array(length) }, new Float64Array(length)];
    guard(() => evaluate(zero, momentOf(zero), out));
    return out;
  }
  function checkSources(time: number): void {
    if (!pressure && levels.length > 0) requireCompatible(layout, residualAtZero(time));
  }
  function openLevels(): OpenLevel[] {
    if (!pressure) {
      const scalar = open
        .filter((piece) => takesZeroMean(layout, piece))
        .map(({ cells }) => new Level(space, 0, cells));
      return scalar.map((level) => opened(space.mesh, level, false, (time) => level.entering(residualAtZero(time))));
    }
    const shut = enclosedLevels(space, layout.model, pressure, true).filter(
      ({ pin }) => constraints.unknownOf[pin] >= 0,
    );
    const inflowsAt = once(() => inflows(layout, pressure, shut));
    return shut.map((level, k) => opened(space.mesh, level, true, (time) => inflowsAt()(time)[k]));
  }
  const heldVaries = survey.held.time || survey.held.fields.length > 0;
  if (!heldVaries) checkInflow(0);
  if (all.fields.length === 0) checkSources(0);

  const free = new Int32Array(constraints.size);
  constraints.unknownOf.forEach((unknown, k) => unknown >= 0 && (free[unknown] = k));
  return {
    space,
    mesh: space.mesh,
    size: layout.size,
    complex: kind.parts === 2,
    fields: [
      { name: model.field, components: kind.components },
      ...(pressure ? [{ name: pressure.name, components: 1 }] : []),
    ],
    traceDegree: space.degree,
    free,
    cellCoefficients: layout.cellCoefficients,
    get algebraic() {
      return algebraic().rows;
    },
    linear: !all.state,
    operatorDependencies: [...(differentiated.time ? ['t'] : []), ...differentiated.fields],
    floating,
    openLevels,
    adrift,
    hold(time, state) {
      requireLengths({ state });
      if (heldVaries) checkInflow(time);
      constraints.hold({ time }, state);
    },
    interpolate: (fields, time) => interpolated(layout, fields, time),
    residual,
    addShare(at, share, out) {
      requireLengths({ state: at.state, rate: at.rate, out });
      guard(() => addShare(layout, { moment: momentOf(at), nonlinear }, at, share, out));
    },
    linearize(at, shift, method = 'newton') {
      requireLengths({ state: at.state, rate: at.rate });
      const own = { ...at, blend: at.blend?.map((instant) => ({ ...instant })) };
      const settings = { shift, newton: method === 'newton', moves };
      return linearization(layout, { moment: momentOf(at), nonlinear }, own, settings, guard);
    },
    sample: (points, directions) => samplingMatrix(layout, points, directions),
    frozenModel(at, cell, side, shift) {
      requireLengths({ state: at.state });
      // Called facet by facet, so the state is copied only where it must be turned.
      const field = all.state && !layout.frames ? continuousField(space, model.field, kind, at.state) : undefined;
      const moment = field ? { time: at.time, field } : momentOf(at);
      return guard(() => freezer(layout, { moment, shift })(cell, side));
    },
    fieldCoefficients: (name, current) => coefficientsOf(layout, name, current),
    solutions({ time, blend, ...vectors }) {
      const [state, rate, load] = [vectors.state.slice(), vectors.rate?.slice(), vectors.load?.slice()];
      requireLengths({ state, rate, load });
      checkSources(time);
      const formulation = new Formulation(layout, { moment: momentOf({ time, state }), nonlinear, blend });
      return solutionsOf(formulation, state, () => {
        const reactions = new Float64Array(length);
        residual({ time, state, rate, blend }, reactions);
        return load ? reactions.map((value, k) => value - load[k]) : reactions;
      });
    },
  };
}
