import {
  InputError,
  type Coefficient,
  type CoefficientSource,
  type PhysicsContext,
  type Point,
} from '@schwarzkit/core';
import { variationOf } from '@schwarzkit/discretization';

/** The options that describe an isotropic material. Exactly one of the two pairs of constants is given. */
export interface MaterialOptions {
  readonly youngsModulus?: CoefficientSource;
  readonly poissonRatio?: CoefficientSource;
  readonly lambda?: CoefficientSource;
  readonly mu?: CoefficientSource;
  readonly plane?: 'strain' | 'stress';
}

/** Hooke's law at one point at a time: σ = λ tr ε I + 2 μ ε. */
export interface Material {
  readonly varies: Coefficient['varies'];
  /** λ and μ. In plane stress, λ is the reduced one: 2 λ μ / (λ + 2 μ). */
  readonly lame: Float64Array;
  moveTo(at: Point): void;
}

/** Reads either pair of constants. Values that make the energy indefinite are refused where they are met. */
export function readMaterial(
  { youngsModulus, poissonRatio, lambda = 0, mu = 0, plane }: MaterialOptions,
  { mesh, coefficients }: PhysicsContext<unknown>,
): Material {
  const thin = plane === 'stress';
  const byYoung = youngsModulus !== undefined;
  const stiffness = coefficients.scalar(youngsModulus ?? mu, `physics.${byYoung ? 'youngsModulus' : 'mu'}`, 'positive');
  const key = `physics.${byYoung ? 'poissonRatio' : 'lambda'}`;
  const lateral = coefficients.scalar(poissonRatio ?? lambda, key);

  const lame = new Float64Array(2);

  function refuse(wanted: string, at: Point, hint?: string): never {
    const x = Array.from(at.x.subarray(0, mesh.spaceDimension), (x) => Number(x.toPrecision(6)));
    const place = lateral.varies === 'nowhere' ? '' : ` at (${x.join(', ')}), in cell ${at.cell}`;
    const message = `It must be ${wanted}, but is ${lateral.value(at)}${place}.`;
    throw new InputError('coefficient-out-of-range', { key, message, hint });
  }

  function fromYoung(at: Point): void {
    const nu = lateral.value(at);
    if (nu <= -1 || nu > 0.5 || (nu === 0.5 && !thin)) {
      const hint =
        nu === 0.5 ? 'For an incompressible material try 0.499, with elements of degree 2 or more.' : undefined;
      refuse(`above -1 and ${thin ? 'at most' : 'below'} 0.5`, at, hint);
    }
    lame[1] = stiffness.value(at) / (2 * (1 + nu));
    lame[0] = (2 * lame[1] * nu) / (thin ? 1 - nu : 1 - 2 * nu);
  }

  function fromLame(at: Point): void {
    const first = lateral.value(at);
    const second = stiffness.value(at);
    if (3 * first + 2 * second <= 0) refuse('above -2/3 of mu, for a positive bulk modulus', at);
    lame[1] = second;
    lame[0] = thin ? (2 * first * second) / (first + 2 * second) : first;
  }

  return { varies: variationOf([stiffness, lateral]), lame, moveTo: byYoung ? fromYoung : fromLame };
}
