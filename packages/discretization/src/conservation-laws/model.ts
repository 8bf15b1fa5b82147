import { InputError, suggest, type DiscreteModel, type DiscreteProblem } from '@schwarzkit/core';
import { diagonalMatrix } from '@schwarzkit/linalg';
import { upTo } from '../problem/assembler.js';
import type { ConservationScheme } from './scheme.js';
import { cellwiseSolution } from './solution.js';

/** A conservation law that is discrete in space. It is stepped through its `scheme`, and has no Jacobian. */
export interface ConservationModel extends DiscreteModel {
  readonly scheme: ConservationScheme;
}

/** Whether a model is stepped through a `ConservationScheme`. */
export const isConservationModel = (model: DiscreteModel): model is ConservationModel => 'scheme' in model;

function refuseTrace(): never {
  throw new InputError('joint-mismatch', {
    message: 'A conservation law has no trace for this kind of interface, nor for a domain on another mesh to read.',
    hint: 'Join it to another conservation law by a contact.',
  });
}

/** The problem whose matrix is `shift` M. It is the whole Jacobian of an explicit stage. */
function massProblem({ sampler: { geometry, masses } }: ConservationScheme, shift: number): DiscreteProblem {
  const { mesh, centroids } = geometry;
  const size = masses.length;
  return {
    ...{ mesh, size, complex: false, degree: 1, traits: { symmetric: true, definite: shift > 0 } },
    cellUnknowns: { start: upTo(size + 1), index: upTo(size) },
    assemble: (cells = upTo(size)) => ({
      unknowns: cells,
      matrix: diagonalMatrix(Float64Array.from(cells, (cell) => shift * masses[cell])),
      rhs: new Float64Array(cells.length),
    }),
    assembleTrace: refuseTrace,
    frozenModel: refuseTrace,
    positions: () => centroids.slice(),
    nearNullSpace: () => [new Float64Array(size).fill(1)],
  };
}

/** The equations M u̇ + F(t, u) = 0 of a scheme, on the cells' values. `coupled` names the model's interfaces. */
export function conservationModel(scheme: ConservationScheme, coupled: readonly string[]): ConservationModel {
  const { sampler } = scheme;
  const { geometry, masses, field, law } = sampler;
  const size = masses.length;
  return {
    ...{ scheme, size, mesh: geometry.mesh, complex: false, linear: false, floating: false, traceDegree: 0 },
    fields: [{ name: field, components: 1 }],
    free: upTo(size),
    cellCoefficients: { start: upTo(size + 1), index: upTo(size) },
    operatorDependencies: [],
    hold: () => undefined,
    interpolate(fields, time) {
      const other = Object.keys(fields).find((name) => name !== field);
      if (other !== undefined) {
        const hint = suggest(other, [field]);
        throw new InputError('field-unknown', { key: other, message: `Unknown field "${other}".`, hint });
      }
      const given = fields[field]?.[0];
      return given && 'value' in given ? sampler.means(given, time) : new Float64Array(size);
    },
    residual({ time, state, rate, part = 'all' }, out) {
      if (part === 'all' || part === 'nonstiff') scheme.rates(time, state, out);
      else out.fill(0);
      for (let cell = 0; cell < size; cell++) out[cell] = masses[cell] * ((rate?.[cell] ?? 0) - out[cell]);
    },
    linearize: (_, shift) => massProblem(scheme, shift),
    sample: refuseTrace,
    frozenModel: refuseTrace,
    fieldCoefficients: (name, current) =>
      name === field ? [{ value: (at) => current().state[at.cell], varies: 'by-cell', dependencies: [] }] : undefined,
    solutions({ time, state }) {
      function flows(): Record<string, number> {
        scheme.rates(time, state, new Float64Array(size));
        const own = law.boundaries.map(({ name }, b) => [name, scheme.flows[b]] as const);
        return Object.fromEntries([...own, ...coupled.map((name) => [name, 0] as const)]);
      }
      return [cellwiseSolution(sampler, { time, state }, flows)];
    },
  };
}
