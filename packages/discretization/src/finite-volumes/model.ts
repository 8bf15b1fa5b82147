import {
  InputError,
  suggest,
  type Adjacency,
  type DiscreteModel,
  type DiscreteProblem,
  type Evaluation,
  type FrozenModel,
  type Instant,
  type SolvableProblem,
} from '@schwarzkit/core';
import { together } from '../evolution/survey.js';
import { atTrialState } from '../evolution/trial-state.js';
import { refuseState } from '../integration/moment.js';
import { balanceCell, imbalance, take, tangent, withFacesSettled } from './balance.js';
import { frozenAt } from './equation.js';
import { volumeFlows } from './flows.js';
import { centred, openLevel } from './level.js';
import { cellwiseProblem, sideOf } from './problem.js';
import { volumeCoefficients, volumeSampling } from './reconstruction.js';
import { isSymmetric, type Scheme } from './scheme.js';
import { volumeSolution } from './solution.js';
import { JUST_INSIDE, VolumePoint } from './volume-point.js';

function requireLengths(size: number, vectors: Readonly<Record<string, Float64Array | undefined>>): void {
  for (const [key, vector] of Object.entries(vectors)) {
    if (vector === undefined || vector.length === size) continue;
    throw new InputError('size-mismatch', { key, message: `It has ${vector.length} numbers, and ${size} are needed.` });
  }
}

function frozen(
  { stencil, equation }: Scheme,
  instant: Instant,
  cell: number,
  facet: number,
  shift: number,
): FrozenModel {
  const at = new VolumePoint(stencil.geometry, equation.field, instant.time);
  at.onSide(sideOf(stencil, cell, facet), JUST_INSIDE).value = instant.state[stencil.volumeOf[cell]];
  return frozenAt(equation, at, shift);
}

/** The problem whose matrix is `shift` M + ∂F/∂u. Its right-hand side accounts for the held values in the state. */
function linearized(scheme: Scheme, at: Evaluation, shift: number, newton: boolean): DiscreteProblem {
  const { stencil, weights, unknowns, floating } = scheme;
  const taken = take(weights, at, shift !== 0 || at.rate !== undefined);
  const addTangent = newton ? tangent(stencil, weights, at, taken) : undefined;
  const { links, mass, reaction, transfer } = taken;
  const symmetric = !(newton && weights.links.state) && (!links || isSymmetric(links));
  const damping = [reaction, transfer].every((weight) => weight?.every((value) => value >= 0) ?? true);
  const anchored = !floating || (shift > 0 && mass !== undefined && mass.every((value) => value > 0));
  return cellwiseProblem(unknowns, {
    traits: { symmetric, definite: symmetric && damping && anchored && !newton },
    held: at.state,
    balance(cell, out) {
      balanceCell(stencil, taken, shift, cell, out);
      addTangent?.(cell, out);
    },
    frozenModel: (cell, facet) => frozen(scheme, at, cell, facet, shift),
  });
}

/** The state that stands for a field. */
function interpolated(
  { stencil, equation }: Scheme,
  ...[fields, time]: Parameters<DiscreteModel['interpolate']>
): Float64Array {
  const { geometry, volumeOf, unknownOf, volumeSides, measures } = stencil;
  const state = new Float64Array(stencil.size);
  const at = new VolumePoint(geometry, equation.field, time);
  for (const [key, [given, ...others]] of Object.entries(fields)) {
    if (key !== equation.field) {
      throw new InputError('field-unknown', {
        key,
        message: `Unknown field "${key}".`,
        hint: suggest(key, [equation.field]),
      });
    }
    if (others.length > 0 || !('value' in given)) {
      throw new InputError('coefficient-invalid', { key, message: 'The field is one real scalar, and this is not.' });
    }
    // A circumcentre may lie outside the domain, so a volume takes the mean of the values at its cells' centres.
    volumeOf.forEach((K, cell) => (state[K] += (geometry.measures[cell] / measures[K]) * given.value(at.inCell(cell))));
    for (const side of volumeSides.index) state[unknownOf[side]] = given.value(at.onSide(side));
  }
  return state;
}

/** Each cell's volume, and then its faces. */
function cellCoefficients({ geometry: { sideStart }, volumeOf, unknownOf }: Scheme['stencil']): Adjacency {
  const start = sideStart.map((first, cell) => first + cell);
  const index = new Int32Array(start[volumeOf.length]);
  volumeOf.forEach((volume, cell) => {
    index[start[cell]] = volume;
    index.set(unknownOf.subarray(sideStart[cell], sideStart[cell + 1]), start[cell] + 1);
  });
  return { start, index };
}

/** The equations M u̇ + F(t, u) = 0 of a scheme. Faces have no time derivative. */
export function finiteVolumeModel(scheme: Scheme): DiscreteModel {
  const { stencil, equation, weights, held, coupled, unknowns, floating, levelled, open } = scheme;
  const { geometry, size } = stencil;
  const { source, influx, ...operator } = weights;
  const all = together(...Object.values(weights));
  const differentiated = together(...Object.values(operator), ...[source, influx].filter(({ state }) => state));
  const guard = all.state || all.fields.length > 0 ? atTrialState : <T>(work: () => T): T => work();
  const algebraic = new Uint8Array(size).fill(1);
  weights.mass.typical.forEach((mass, cell) => mass !== 0 && (algebraic[stencil.volumeOf[cell]] = 0));

  function residual(at: Evaluation, out: Float64Array): void {
    requireLengths(size, { state: at.state, rate: at.rate, out });
    guard(() => imbalance(stencil, take(weights, at, at.rate !== undefined), at, out));
  }

  return {
    mesh: geometry.mesh,
    size,
    complex: false,
    fields: [{ name: equation.field, components: 1 }],
    traceDegree: 0,
    free: unknowns.free,
    cellCoefficients: cellCoefficients(stencil),
    algebraic,
    linear: !all.state,
    operatorDependencies: [...(differentiated.time ? ['t'] : []), ...differentiated.fields],
    floating,
    openLevels: () => open.filter(({ conserving }) => conserving).map((piece) => openLevel(stencil, weights, piece)),
    hold(time, state) {
      requireLengths(size, { state });
      const at = new VolumePoint(geometry, equation.field, time);
      for (const [face, { side, value }] of held) state[face] = value.value(at.atFoot(side, stencil.points));
      for (const { coefficients } of levelled) state[coefficients[0]] = 0;
    },
    interpolate: (fields, time) => interpolated(scheme, fields, time),
    residual,
    linearize(at, shift, method = 'newton') {
      requireLengths(size, { state: at.state, rate: at.rate });
      const own = { ...at, state: at.state.slice(), rate: at.rate?.slice() };
      return guard(() => linearized(scheme, own, shift, method === 'newton' && all.state));
    },
    sample: (points, directions) => volumeSampling(stencil, points, directions),
    frozenModel: (at, cell, facet, shift) => guard(() => frozen(scheme, at, cell, facet, shift)),
    fieldCoefficients: (name, current) =>
      volumeCoefficients(
        stencil,
        equation,
        name,
        levelled.length > 0 && name === equation.field ? centredView(scheme, current) : current,
      ),
    solutions({ time, blend, ...vectors }) {
      const [state, rate, load] = [vectors.state.slice(), vectors.rate?.slice(), vectors.load?.slice()];
      requireLengths(size, { state, rate, load });
      const at = { time, blend, state, rate };
      function flows(): Record<string, number> {
        const reactions = new Float64Array(size);
        residual(at, reactions);
        load?.forEach((value, k) => (reactions[k] -= value));
        return volumeFlows(stencil, equation, held, at, { links: weights.links.at(at), reactions });
      }
      const shown = guard(() => withFacesSettled(stencil, weights, { time, state }, [...held.keys(), ...coupled]));
      return [volumeSolution(stencil, equation, { time, state: centred(stencil, levelled, shown) }, flows)];
    },
  };
}

/** The current state at zero mean, which is worked out again only for another state. */
function centredView({ stencil, levelled }: Scheme, current: () => Instant): () => Instant {
  let seen: Instant | undefined;
  let view: Instant;
  return () => {
    const now = current();
    if (now !== seen) view = { time: now.time, state: centred(stencil, levelled, now.state) };
    seen = now;
    return view;
  };
}

/** The problem of a steady linear scheme. */
export function finiteVolumeProblem(scheme: Scheme): SolvableProblem {
  const model = finiteVolumeModel(scheme);
  if (!model.linear) refuseState();
  const held = new Float64Array(model.size);
  model.hold(0, held);
  return Object.assign(model.linearize({ time: 0, state: held }, 0), {
    solution(unknowns: Float64Array) {
      requireLengths(model.free.length, { unknowns });
      const state = held.slice();
      model.free.forEach((coefficient, k) => (state[coefficient] = unknowns[k]));
      return model.solutions({ time: 0, state })[0];
    },
  });
}
