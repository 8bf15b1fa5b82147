/** A convex polygon in a plane: x and y of each corner in turn. */
export type Polygon = readonly number[];

/** Positive where the corners run anticlockwise. */
export function signedArea(polygon: Polygon): number {
  let twice = 0;
  for (let i = 0, j = polygon.length - 2; i < polygon.length; j = i, i += 2) {
    twice += polygon[j] * polygon[i + 1] - polygon[i] * polygon[j + 1];
  }
  return twice / 2;
}

/** The part of `subject` inside the anticlockwise `window` (Sutherland and Hodgman, 1974). */
export function clipPolygon(subject: Polygon, window: Polygon): Polygon {
  let kept = subject;
  for (let i = 0, j = window.length - 2; i < window.length && kept.length > 0; j = i, i += 2) {
    const corners = kept;
    const inside = (k: number): number =>
      (window[i] - window[j]) * (corners[k + 1] - window[j + 1]) -
      (window[i + 1] - window[j + 1]) * (corners[k] - window[j]);
    const next: number[] = [];
    for (let to = 0, from = corners.length - 2; to < corners.length; from = to, to += 2) {
      const before = inside(from);
      const after = inside(to);
      if (before * after < 0) {
        const share = before / (before - after);
        for (let axis = 0; axis < 2; axis++) {
          next.push(corners[from + axis] + share * (corners[to + axis] - corners[from + axis]));
        }
      }
      if (after >= 0) next.push(corners[to], corners[to + 1]);
    }
    kept = next;
  }
  return kept;
}

/**
 * Writes the reference coordinates of (x, y) in a segment, triangle or quadrilateral with these corners, and returns
 * the size of the Jacobian there. A segment has only x.
 */
export function pullBack(corners: Polygon, x: number, y: number, xi: Float64Array): number {
  const ax = corners[2] - corners[0];
  if (corners.length === 4) {
    xi[0] = (x - corners[0]) / ax;
    return Math.abs(ax);
  }
  const last = corners.length - 2;
  const ay = corners[3] - corners[1];
  const bx = corners[last] - corners[0];
  const by = corners[last + 1] - corners[1];
  const twistX = last === 6 ? corners[4] - corners[2] - bx : 0;
  const twistY = last === 6 ? corners[5] - corners[3] - by : 0;
  let [s, t, determinant] = [0.5, 0.5, NaN];
  for (let step = 0, change = 1; step < 20 && change > 1e-14; step++) {
    const rx = x - corners[0] - s * ax - t * bx - s * t * twistX;
    const ry = y - corners[1] - s * ay - t * by - s * t * twistY;
    const [xs, ys, xt, yt] = [ax + t * twistX, ay + t * twistY, bx + s * twistX, by + s * twistY];
    determinant = xs * yt - xt * ys;
    const ds = (rx * yt - ry * xt) / determinant;
    const dt = (ry * xs - rx * ys) / determinant;
    s += ds;
    t += dt;
    change = Math.abs(ds) + Math.abs(dt);
  }
  xi[0] = s;
  xi[1] = t;
  return Math.abs(determinant);
}
