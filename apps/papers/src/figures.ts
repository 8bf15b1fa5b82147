import type { Axis, Curve, LinePlot } from '@schwarzkit/viewer';
import type { Origin } from './ledger.js';

/** A figure before it has any points. `name` suits a file. */
export interface Axes {
  readonly name: string;
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
}

export type Figure = Axes & LinePlot;

/** The values that ours is set beside, by their origin. */
export type Expected = Partial<Record<Origin, number>>;

export interface PlottedPoint {
  readonly curve: string;
  readonly x: number;
  readonly computed: number;
  readonly expected: Expected;
}

const ORIGINS = ['published', 'exact', 'independent'] as const;

export const logAxis = (label: string): Axis => ({ label, log: true });

/** Ours are lines, and the expected values are points of the same colour. */
export function figureOf(axes: Axes, points: readonly PlottedPoint[]): Figure {
  const curves = [...new Set(points.map(({ curve }) => curve))].flatMap((name, colour): Curve[] => {
    const own = points.filter(({ curve }) => curve === name).sort((a, b) => a.x - b.x);
    const x = own.map((point) => point.x);
    const others = ORIGINS.filter((origin) => own.some(({ expected }) => expected[origin] !== undefined)).map(
      (origin): Curve => {
        const y = own.map(({ expected }) => expected[origin] ?? NaN);
        return { name: `${name}, ${origin}`, x, y, colour, style: 'points' };
      },
    );
    const y = own.map(({ computed }) => computed);
    return [{ name, x, y, colour, style: others.length > 0 ? 'line' : undefined }, ...others];
  });
  return { ...axes, curves };
}
