import { dot } from '@schwarzkit/core';
import { gaussLegendre } from '@schwarzkit/mesh';

/** Points, three numbers each, and their weights. */
export interface PointRule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** The surface that overset grids lie on, apart from any coordinates. Points and vectors are Cartesian. */
export interface SurfaceGeometry {
  /** Whether the grids must cover all of it, so that there is no boundary. */
  readonly closed: boolean;
  /** Writes the unit normal, which is the vertical. */
  normal(x: Float64Array, out: Float64Array): void;
  /** Improves `middle`, the point from which a geodesic with the velocity `w` there reaches x after `time`. */
  retrace(x: Float64Array, w: Float64Array, time: number, middle: Float64Array): void;
  /** Writes the other end of the geodesic that has x at one end and this middle. */
  mirror(x: Float64Array, middle: Float64Array, out: Float64Array): void;
  /** Moves a tangent vector along the geodesic between two points without turning it, in place. */
  carry(from: Float64Array, to: Float64Array, vector: Float64Array): void;
  /** A quadrature for the whole surface with about `count` points, where it has one of its own. */
  rule?(count: number): PointRule;
}

/** The plane z = 0. */
export function planeGeometry(): SurfaceGeometry {
  return {
    closed: false,
    normal: (_x, out) => void out.fill(0).fill(1, 2),
    retrace(x, w, time, middle) {
      for (let k = 0; k < 2; k++) middle[k] = x[k] - time * w[k];
    },
    mirror(x, middle, out) {
      for (let k = 0; k < 3; k++) out[k] = 2 * middle[k] - x[k];
    },
    carry: () => undefined,
  };
}

/** The trapezoidal rule around each parallel, times a rule for the sine of the latitude. */
function onParallels(radius: number, around: number, sines: Float64Array, shares: Float64Array): PointRule {
  const points = new Float64Array(3 * around * sines.length);
  const weights = new Float64Array(around * sines.length);
  sines.forEach((sine, j) => {
    const r = radius * Math.sqrt(1 - sine * sine);
    for (let i = 0; i < around; i++) {
      const longitude = (2 * Math.PI * (i + 0.5)) / around;
      points.set([r * Math.cos(longitude), r * Math.sin(longitude), radius * sine], 3 * (j * around + i));
      weights[j * around + i] = (2 * Math.PI * radius * shares[j]) / around;
    }
  });
  return { points, weights };
}

/** The sphere about the origin or, in one dimension, its equator. Geodesics are great circles. */
export function sphereGeometry(radius: number, dimension: 1 | 2 = 2): SurfaceGeometry {
  const squared = radius * radius;
  const tangent = new Float64Array(3);
  return {
    closed: true,
    normal(x, out) {
      for (let k = 0; k < 3; k++) out[k] = x[k] / radius;
    },
    // x = cos(θ) m + a sin(θ) w / |w|, where θ = |w| time / a is the angle travelled from the middle m.
    retrace(x, w, time, middle) {
      const vertical = dot(w, middle) / squared;
      for (let k = 0; k < 3; k++) tangent[k] = k > dimension ? 0 : w[k] - vertical * middle[k];
      const speed = Math.sqrt(dot(tangent, tangent));
      const factor = speed && (radius * Math.sin((speed * time) / radius)) / speed;
      for (let k = 0; k < 3; k++) middle[k] = x[k] - factor * tangent[k];
      const scale = radius / Math.sqrt(dot(middle, middle));
      for (let k = 0; k < 3; k++) middle[k] *= scale;
    },
    mirror(x, middle, out) {
      const twice = (2 * dot(x, middle)) / squared;
      for (let k = 0; k < 3; k++) out[k] = twice * middle[k] - x[k];
    },
    // The rotation that takes one point to the other. It stands for the metric terms of a momentum equation.
    carry(from, to, vector) {
      const share = dot(to, vector) / (squared + dot(from, to));
      for (let k = 0; k < 3; k++) vector[k] -= share * (from[k] + to[k]);
    },
    rule(count) {
      if (dimension === 1) return onParallels(radius, count, Float64Array.of(0), Float64Array.of(1));
      const { points, weights } = gaussLegendre(Math.ceil(Math.sqrt(count / 2)));
      const [sines, shares] = [points.map((s) => 2 * s - 1), weights.map((weight) => 2 * radius * weight)];
      return onParallels(radius, 2 * points.length, sines, shares);
    },
  };
}
