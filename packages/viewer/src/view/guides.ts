// What is drawn around the fields, to give their size and direction. Lengths are in the page's pixels.
import { numeral, numerals } from '../numerals.js';
import { roundValues } from '../plots/scale.js';
import { type Box, type Camera, project } from './camera.js';

export const AXES = ['x', 'y', 'z'];

function line(context: CanvasRenderingContext2D, [x, y]: readonly number[], [toX, toY]: readonly number[]): void {
  context.beginPath();
  context.moveTo(x, y);
  context.lineTo(toX, toY);
  context.stroke();
}

/** Rulers below and left of the part of a flat box that is in sight. */
export function drawRulers(context: CanvasRenderingContext2D, camera: Camera, box: Box): void {
  const { rows, centre, middle, width, height } = camera;
  const [low, high] = [project(camera, box.min), project(camera, box.max)];
  const within = (pixel: number, most: number): number => Math.min(Math.max(pixel, 0), most);
  const spans = [width, height].map((most, axis) => [within(low[axis], most), within(high[axis], most)]);
  const beside = [spans[1][0] + 6, spans[0][0] - 6];
  spans.forEach((span, axis) => {
    const place = (along: number, out: number): [number, number] =>
      axis === 0 ? [along, beside[0] + out] : [beside[1] - out, along];
    const [from, to] = span.map((pixel) => centre[axis] + (pixel - middle[axis]) / rows[axis][axis]);
    const length = Math.abs(span[1] - span[0]);
    if (length < 1) return;
    const slack = 1e-6 * (to - from);
    const values = roundValues(from - slack, to + slack, Math.max(1.5, length / (axis === 0 ? 60 : 36)));
    line(context, place(span[0], 0), place(span[1], 0));
    context.textAlign = axis === 0 ? 'center' : 'right';
    numerals(values).forEach((text, k) => {
      const pixel = middle[axis] + rows[axis][axis] * (values[k] - centre[axis]);
      line(context, place(pixel, 0), place(pixel, 4));
      context.fillText(text, ...place(pixel, axis === 0 ? 13 : 7), axis === 0 ? undefined : beside[1] + 40);
    });
  });
}

/** The edges of a solid box, which are to lie behind the fields. */
export function drawBox(context: CanvasRenderingContext2D, camera: Camera, { min, max }: Box): void {
  const corner = (bits: number): number[] =>
    project(
      camera,
      min.map((start, axis) => (bits & (1 << axis) ? max[axis] : start)),
    );
  for (let bits = 0; bits < 8; bits++)
    for (const bit of [1, 2, 4]) if (bits & bit) line(context, corner(bits ^ bit), corner(bits));
}

/** The directions of the axes, in the lower left corner. */
export function drawTriad(context: CanvasRenderingContext2D, { rows, height }: Camera): void {
  const [scale, origin] = [Math.hypot(...rows[0]), [36, height - 34]];
  context.textAlign = 'center';
  AXES.forEach((name, axis) => {
    const [tip, label] = [20, 28].map((length) => origin.map((start, k) => start + (length * rows[k][axis]) / scale));
    line(context, origin, tip);
    context.fillText(name, label[0], label[1]);
  });
}

/** The sides of a box, as text. */
export function sizeOf({ min, max }: Box): string {
  return max.map((end, axis) => numeral(end - min[axis], 3)).join(' × ');
}
