import {
  CONTRACT,
  definePhysics,
  dot,
  InputError,
  type BoundaryTerms,
  type Coefficient,
  type CoefficientReader,
  type CoefficientSource,
  type Complex,
  type PhysicsContext,
  type Point,
  type ScalarArgument,
} from '@schwarzkit/core';
import { variationOf } from '@schwarzkit/discretization';
import * as z from 'zod';
import { coefficient, complexCoefficient, heldAlone, strict } from './schemas.js';

const condition = strict({
  dirichlet: complexCoefficient().optional().describe('The value held.'),
  flux: complexCoefficient().optional().describe('∂u/∂n / density; on an absorbing boundary it adds to that.'),
  absorbing: z.boolean().optional().describe('Lets waves out: ∂u/∂n = i k u.'),
  incoming: strict({
    direction: coefficient().describe('The way that the wave travels, a vector of any length.'),
    amplitude: complexCoefficient().default(1).describe('Its value at the origin.'),
  })
    .optional()
    .describe('The plane wave amplitude · exp(i k direction · x), which enters through an absorbing boundary.'),
})
  .superRefine(heldAlone('dirichlet'))
  .refine(({ absorbing, incoming }) => absorbing || !incoming, {
    path: ['incoming'],
    message: 'A wave comes in through an absorbing boundary: add "absorbing: true"',
  });

type Condition = z.output<typeof condition>;

/** The wavenumber k, and κ = 1 / density, at one point at a time. */
interface Medium {
  readonly varies: Coefficient['varies'];
  readonly k: Complex;
  readonly kappa: number;
  moveTo(at: Point): void;
}

function readMedium(wavenumber: CoefficientSource, density: CoefficientSource, reader: CoefficientReader): Medium {
  const key = 'physics.wavenumber';
  const parts = reader.complex(wavenumber, key);
  const [re, im] = [reader.scalar(parts.re, key, 'nonnegative'), reader.scalar(parts.im, `${key}.im`, 'nonnegative')];
  const rho = reader.scalar(density, 'physics.density', 'positive');
  const medium = {
    varies: variationOf([re, im, rho]),
    k: { re: NaN, im: NaN },
    kappa: NaN,
    moveTo(at: Point): void {
      medium.k.re = re.value(at);
      medium.k.im = im.value(at);
      medium.kappa = 1 / rho.value(at);
    },
  };
  return medium;
}

/** Adds κ (∂w/∂n − i k w) = i κ k (d·n − 1) w to `sum`, for the wave w = A exp(i k d·x) in the medium as it stands. */
function planeWave(
  given: NonNullable<Condition['incoming']>,
  key: string,
  medium: Medium,
  reader: CoefficientReader,
): (at: Point, sum: { re: number; im: number }) => void {
  const direction = reader.vector(given.direction, `${key}.direction`);
  const amplitude = reader.complex(given.amplitude, `${key}.amplitude`);
  const d = new Float64Array(3);
  return (at, sum) => {
    const { k, kappa } = medium;
    for (let i = 0; i < direction.length; i++) d[i] = direction[i].value(at);
    const length = Math.sqrt(dot(d, d));
    if (length === 0) {
      throw new InputError('coefficient-out-of-range', { key: `${key}.direction`, message: 'It must not be zero.' });
    }
    const distance = dot(d, at.x) / length;
    const a = amplitude.re.value(at);
    const b = amplitude.im.value(at);
    const size = kappa * (dot(d, at.normal) / length - 1) * Math.hypot(k.re, k.im) * Math.hypot(a, b);
    const phase = Math.atan2(k.re, -k.im) + Math.atan2(b, a) + k.re * distance;
    sum.re += size * Math.exp(-k.im * distance) * Math.cos(phase);
    sum.im += size * Math.exp(-k.im * distance) * Math.sin(phase);
  };
}

/** u = g; or κ ∂u/∂n = flux, to which an absorbing boundary adds i κ k u and its incoming wave's share. */
function waveBoundaries(context: PhysicsContext<Condition>, medium: Medium): BoundaryTerms<ScalarArgument>[] {
  const { boundaries, coefficients } = context;
  return boundaries.map(({ name, facets, condition: { dirichlet, absorbing, incoming, flux: given = 0 } }) => {
    const key = `boundaries.${name}`;
    if (dirichlet !== undefined)
      return { name, facets, dirichlet: [coefficients.complex(dirichlet, `${key}.dirichlet`)] };
    const flux = coefficients.complex(given, `${key}.flux`);
    const addWave = incoming && planeWave(incoming, `${key}.incoming`, medium, coefficients);
    const load = { re: NaN, im: NaN };
    return {
      name,
      facets,
      varies: { bilinear: medium.varies, linear: addWave ? 'by-point' : variationOf([flux.re, flux.im]) },
      prepare(at, form) {
        if (absorbing) medium.moveTo(at);
        if (form === 'bilinear') return;
        load.re = flux.re.value(at);
        load.im = flux.im.value(at);
        addWave?.(at, load);
      },
      bilinear: absorbing
        ? {
            re: (u, v) => medium.kappa * medium.k.im * u.value * v.value,
            im: (u, v) => -medium.kappa * medium.k.re * u.value * v.value,
          }
        : undefined,
      linear: { re: (v) => load.re * v.value, im: (v) => load.im * v.value },
    };
  });
}

/**
 * −div(grad u / density) − wavenumber² u / density = source, for the complex amplitude u of a field that varies as
 * exp(−i ω t). So exp(i k x) travels towards +x, and a wavenumber with a positive imaginary part damps it.
 */
export const helmholtz = definePhysics({
  name: 'helmholtz',
  contract: CONTRACT,
  description: 'Time-harmonic waves: the complex amplitude u of a field that varies as exp(−i ω t).',
  options: strict({
    wavenumber: complexCoefficient().describe('ω over the speed of the waves. A positive imaginary part damps them.'),
    density: coefficient().default(1).describe('Positive. Where it jumps, u and ∂u/∂n / density stay continuous.'),
    source: complexCoefficient().default(0).describe('The right-hand side, in unit volume.'),
    pointSources: z
      .array(
        strict({
          at: z.array(z.number()).min(1).max(3).describe('The position.'),
          rate: z.union([z.number(), strict({ re: z.number(), im: z.number() })]).describe('The strength.'),
        }),
      )
      .default([])
      .describe('Sources concentrated at points.'),
  }),
  boundary: condition,
  create(options, context) {
    const medium = readMedium(options.wavenumber, options.density, context.coefficients);
    const source = context.coefficients.complex(options.source, 'physics.source');
    const { k } = medium;
    const load = { re: NaN, im: NaN };
    return {
      field: 'u',
      rank: 'scalar',
      boundaries: waveBoundaries(context, medium),
      pointSources: options.pointSources,
      // The matrix equals its transpose, but the trait asks for its adjoint.
      traits: { symmetric: false, definite: false },
      varies: { bilinear: medium.varies, linear: variationOf([source.re, source.im]) },
      prepare(at, form) {
        if (form === 'bilinear') return medium.moveTo(at);
        load.re = source.re.value(at);
        load.im = source.im.value(at);
      },
      bilinear: {
        re: (u, v) => medium.kappa * (dot(u.grad, v.grad) - (k.re ** 2 - k.im ** 2) * u.value * v.value),
        im: (u, v) => -2 * medium.kappa * k.re * k.im * u.value * v.value,
      },
      linear: { re: (v) => load.re * v.value, im: (v) => load.im * v.value },
    };
  },
});
