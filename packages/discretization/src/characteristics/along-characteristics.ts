// Mass-conserving characteristic finite elements: Rui and Tabata, J. Sci. Comput. 43 (2010), 416-432.
import {
  CONTRACT,
  defineDiscretization,
  InputError,
  within,
  type Advection,
  type DiscreteModel,
  type Evaluation,
  type Model,
} from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';
import * as z from 'zod';
import { discretizeModel } from '../evolution/discretize-model.js';
import { lagrange, type Space } from '../space/space.js';
import { Carrier } from './carrier.js';
import { TRACINGS } from './flow-map.js';
import { LoosePoint } from './loose-point.js';

export interface CharacteristicsOptions {
  /** How paths are followed. Default: `runge-kutta`. */
  readonly tracing?: keyof typeof TRACINGS;
}

function refuse(message: string, hint: string): never {
  throw new InputError('discretization-mismatch', { key: 'discretization', message, hint });
}

const refuseSteady = (): never =>
  refuse(
    'Characteristics take time steps, and have no steady state.',
    'Give a time and initial values, or use lagrange.',
  );

/** The model's advection, unless characteristics cannot take it. */
function advectionOf({ mesh }: Space, { advection, boundaries }: Model): Advection {
  if (!advection) refuse('Characteristics need a model in conservation form.', 'Use the physics "tracer".');
  if (mesh.dimension !== mesh.spaceDimension) {
    refuse('Characteristics are not traced on a curve or a surface in space.', 'Use lagrange.');
  }
  const joined = boundaries.find(({ coupled }) => coupled);
  if (joined) {
    refuse(`Characteristics are not traced across the interface "${joined.name}".`, 'Use one domain with subdomains.');
  }
  const survey = new Set<string>();
  const at = new LoosePoint(mesh, { time: 0, survey });
  const corner = new Float64Array(3);
  for (let cell = 0; cell < cellCount(mesh); cell++) advection.capacity.value(at.goTo(cell, corner));
  if (survey.size > 0) {
    refuse(
      `Characteristics need a fixed capacity, and this one depends on ${[...survey].join(', ')}.`,
      'Use lagrange.',
    );
  }
  return advection;
}

/**
 * A model whose advection is taken along the characteristics. With the foot map X and its Jacobian γ, a step solves
 *
 *     (c u, w) + dt a₀(u, w) = (γ (c u_old)∘X, w) + inflow + dt l(w),
 *
 * where a₀ is the model without advection. So the matrix is symmetric, and no Courant number limits the step.
 */
export function alongCharacteristics(space: Space, model: Model, options: CharacteristicsOptions = {}): DiscreteModel {
  const advection = advectionOf(space, model);
  const still = discretizeModel(space, advection.without, { steady: false });
  const masses = new Float64Array(space.size);
  const ones = masses.map(() => 1);
  still.residual({ time: 0, state: ones, rate: ones, part: 'none' }, masses);
  const carrier = new Carrier(space, advection, TRACINGS[options.tracing ?? 'runge-kutta'], masses);

  /** The step as the model without advection sees it: from nothing, under the load of all that arrives. */
  function arrival(at: Evaluation): { rate: Float64Array; load: Float64Array; flows: readonly number[] } {
    const from = at.from ?? refuseSteady();
    const step = at.time - from.time;
    const { load, gains } = carrier.carry(from, at.time);
    const flows = gains.map((gain) => gain / step);
    return { rate: at.state.map((u) => u / step), load: load.map((mass) => mass / step), flows };
  }

  return {
    ...still,
    addShare: undefined,
    wholeSteps: carrier,
    residual(at, out) {
      const { rate, load } = arrival(at);
      still.residual({ ...at, rate }, out);
      for (let i = 0; i < out.length; i++) out[i] -= load[i];
    },
    solutions(at) {
      if (!at.from) return still.solutions(at);
      const { rate, load, flows: carried } = arrival(at);
      const [solution] = still.solutions({ ...at, rate, load: load.map((mass, i) => mass + (at.load?.[i] ?? 0)) });
      function flows(): Record<string, number> {
        const sums = solution.flows() as Record<string, number>;
        advection.openings.forEach(({ name }, k) => (sums[name] += carried[k]));
        return sums;
      }
      return [{ ...solution, flows }];
    },
  };
}

/** Lagrange elements `alongCharacteristics`, for a registry. */
export const characteristicsPlugin = defineDiscretization({
  name: 'characteristics',
  contract: CONTRACT,
  description: 'Continuous finite elements that carry mass along the characteristics, by steps of any Courant number.',
  options: z.strictObject({
    degree: z.int().min(1).default(1).describe('The polynomial degree.'),
    tracing: z
      .enum(['runge-kutta', 'euler'])
      .default('runge-kutta')
      .describe('Paths are followed closely, or each foot is one straight step upstream.'),
  }),
  create: ({ degree, tracing }) => ({
    discretize: refuseSteady,
    discretizeModel(mesh, model, { steady }) {
      if (steady) refuseSteady();
      // Every step replaces the mass matrix by the transported one, so the two must agree closely.
      const space = within({ key: 'discretization' }, () => lagrange(mesh, { degree, quadrature: 2 * degree + 2 }));
      return alongCharacteristics(space, model, { tracing });
    },
  }),
});
