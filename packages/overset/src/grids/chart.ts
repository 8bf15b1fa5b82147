/** Orthogonal coordinates (s, t) on a piece of a surface. A curve is the line t = 0. Points have three entries. */
export interface Chart {
  /** Writes the point with these coordinates. */
  place(s: number, t: number, x: Float64Array): void;
  /** Writes the two coordinates of a point of the surface. */
  locate(x: Float64Array, coordinates: Float64Array): void;
  /** Writes ∂x/∂s for axis 0, and ∂x/∂t for axis 1. Its length is the metric's scale factor. */
  tangent(axis: number, s: number, t: number, out: Float64Array): void;
}

type Vector = readonly [number, number, number];

/** Cartesian coordinates of the plane z = 0, from `origin` and turned anticlockwise by `angle` radians. */
export function planeChart(origin: readonly number[] = [0, 0], angle = 0): Chart {
  const [x0, y0] = origin;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {
    place(s, t, x) {
      x[0] = x0 + cos * s - sin * t;
      x[1] = y0 + sin * s + cos * t;
      x[2] = 0;
    },
    locate(x, coordinates) {
      coordinates[0] = cos * (x[0] - x0) + sin * (x[1] - y0);
      coordinates[1] = cos * (x[1] - y0) - sin * (x[0] - x0);
    },
    tangent(axis, _s, _t, out) {
      out[0] = axis === 0 ? cos : -sin;
      out[1] = axis === 0 ? sin : cos;
      out[2] = 0;
    },
  };
}

/** Longitude and latitude in radians, which are zero at the unit vector `centre`. `pole` is at right angles to it. */
export function sphereChart(radius: number, centre: Vector = [1, 0, 0], pole: Vector = [0, 0, 1]): Chart {
  const east = [0, 1, 2].map((k) => pole[(k + 1) % 3] * centre[(k + 2) % 3] - pole[(k + 2) % 3] * centre[(k + 1) % 3]);
  const frame = Float64Array.of(...centre, ...east, ...pole);
  function combine(a: number, b: number, c: number, out: Float64Array): void {
    for (let k = 0; k < 3; k++) out[k] = radius * (a * frame[k] + b * frame[3 + k] + c * frame[6 + k]);
  }
  const along = (x: Float64Array, k: number): number => x[0] * frame[k] + x[1] * frame[k + 1] + x[2] * frame[k + 2];
  return {
    place: (s, t, x) => combine(Math.cos(t) * Math.cos(s), Math.cos(t) * Math.sin(s), Math.sin(t), x),
    locate(x, coordinates) {
      const a = along(x, 0);
      const b = along(x, 3);
      coordinates[0] = Math.atan2(b, a);
      coordinates[1] = Math.atan2(along(x, 6), Math.sqrt(a * a + b * b));
    },
    tangent(axis, s, t, out) {
      if (axis === 0) combine(-Math.cos(t) * Math.sin(s), Math.cos(t) * Math.cos(s), 0, out);
      else combine(-Math.sin(t) * Math.cos(s), -Math.sin(t) * Math.sin(s), Math.cos(t), out);
    },
  };
}
