import type { Patch } from '../scene/scene.js';

export interface Box {
  readonly min: readonly number[];
  readonly max: readonly number[];
}

/** Where the viewer stands. Angles are in radians, and `pan` is in widths of the picture. */
export interface Viewpoint {
  /** About the z axis, anticlockwise from looking along y. */
  readonly turn: number;
  /** Above the xy plane. */
  readonly tilt: number;
  readonly zoom: number;
  readonly pan: readonly [number, number];
}

export const FROM_ABOVE: Viewpoint = { turn: 0, tilt: Math.PI / 2, zoom: 1, pan: [0, 0] };
export const OBLIQUE: Viewpoint = { turn: 0.6, tilt: 0.5, zoom: 1, pan: [0, 0] };

/** A parallel projection. A point's offset from `centre`, times each row, gives pixels right, down and toward the eye. */
export interface Camera {
  readonly width: number;
  readonly height: number;
  readonly centre: readonly number[];
  readonly rows: readonly (readonly number[])[];
  /** The pixel of `centre`. */
  readonly middle: readonly [number, number];
}

/** A flat domain is stretched where one side would be less than this share of the other. */
const THINNEST = 1 / 12;

export function boxOf(patches: readonly Patch[]): Box {
  const [min, max] = [Array<number>(3).fill(Infinity), Array<number>(3).fill(-Infinity)];
  for (const { points, origin, size } of patches) {
    for (let k = 0; k < points.length; k++) {
      const place = origin[k % 3] + size * points[k];
      min[k % 3] = Math.min(min[k % 3], place);
      max[k % 3] = Math.max(max[k % 3], place);
    }
  }
  return { min, max };
}

/** The lengths at which a flat box's sides are shown. */
export function shownSides({ min, max }: Box): [number, number] {
  const [x, y] = [max[0] - min[0], max[1] - min[1]];
  return [Math.max(x, THINNEST * y), Math.max(y, THINNEST * x)];
}

/** Fits a flat box to the picture. A solid one fits from `OBLIQUE`, and keeps that size as it turns. */
export function cameraOf(
  box: Box,
  flat: boolean,
  { turn, tilt, zoom, pan }: Viewpoint,
  width: number,
  height: number,
): Camera {
  const sides = box.max.map((end, axis) => end - box.min[axis]);
  const directions = (a: number, b: number): number[][] => [
    [Math.cos(a), Math.sin(a), 0],
    [Math.sin(a) * Math.sin(b), -Math.cos(a) * Math.sin(b), -Math.cos(b)],
    [Math.sin(a) * Math.cos(b), -Math.cos(a) * Math.cos(b), Math.sin(b)],
  ];
  const spans = flat
    ? shownSides(box)
    : directions(OBLIQUE.turn, OBLIQUE.tilt).map((row) =>
        row.reduce((sum, part, axis) => sum + Math.abs(part) * sides[axis], 0),
      );
  const scale = zoom * (flat ? 0.97 : 0.94) * Math.min(width / spans[0], height / spans[1]);
  const stretch = (axis: number): number => (sides[axis] > 1e-9 * spans[axis] ? spans[axis] / sides[axis] : 1);
  return {
    ...{ width, height, centre: box.min.map((start, axis) => start + sides[axis] / 2) },
    rows: flat
      ? [
          [scale * stretch(0), 0, 0],
          [0, -scale * stretch(1), 0],
          [0, 0, 0],
        ]
      : directions(turn, tilt).map((row) => row.map((part) => scale * part)),
    middle: [width * (0.5 + pan[0]), height / 2 + width * pan[1]],
  };
}

/** Pixels right, down and toward the eye. */
export function project({ centre, rows, middle }: Camera, point: readonly number[]): number[] {
  return rows.map((row, k) =>
    row.reduce((sum, part, axis) => sum + part * (point[axis] - centre[axis]), middle[k] ?? 0),
  );
}
