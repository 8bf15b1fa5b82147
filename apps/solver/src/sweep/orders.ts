// Observed orders of convergence.
import { powerLaw } from '@schwarzkit/viewer';
import { figuresOf, isError } from './figures.js';
import { describeSetting, type Swept } from './grid.js';
import type { Solved } from './point.js';

/** An error below this share of the field's norm is round-off, and has no order. */
const ROUND_OFF = 1e-12;

/** A sweep in which the key at `along` refines the mesh or the time step. */
export interface Refinement {
  readonly along: number;
  readonly against: 'mesh size' | 'time step';
  sizeOf(point: Solved): number;
}

/** error ≈ factor · size^order, for one figure, with the other keys held `at` some values. */
export interface Order {
  readonly figure: string;
  readonly at: string;
  readonly against: Refinement['against'];
  readonly order: number;
  readonly factor: number;
  /** From each size to the next smaller. */
  readonly successive: readonly number[];
}

/** The points that differ only in the keys at `along`, by the values of the other keys. */
export function linesOf<P extends Pick<Solved, 'setting'>>(
  swept: readonly Swept[],
  points: readonly P[],
  along: readonly number[],
): Map<string, P[]> {
  const lines = new Map<string, P[]>();
  for (const point of points) {
    const at = describeSetting(swept, point.setting, along);
    lines.set(at, [...(lines.get(at) ?? []), point]);
  }
  return lines;
}

function stepsOf({ summary: { time } }: Solved): Record<string, number> {
  return Object.fromEntries(
    Object.entries(time?.steps ?? {}).map(([name, count]) => [name, (time?.reached ?? 0) / count]),
  );
}

/** The first key that changes a mesh size, or else a step. Of several domains, the coarsest that changes counts. */
export function findRefinement(swept: readonly Swept[], points: readonly Solved[]): Refinement | undefined {
  const measures = [
    ['mesh size', (point: Solved): Readonly<Record<string, number>> => point.meshSizes ?? {}],
    ['time step', stepsOf],
  ] as const;
  for (const [against, sizes] of measures) {
    for (const along of swept.keys()) {
      const changing = [...linesOf(swept, points, [along]).values()].flatMap((line) =>
        Object.entries(sizes(line[0])).flatMap(([domain, first]) =>
          line.some((point) => Math.abs(sizes(point)[domain] / first - 1) > 1e-6) ? domain : [],
        ),
      );
      if (changing.length === 0) continue;
      return { along, against, sizeOf: (point) => Math.max(...changing.map((domain) => sizes(point)[domain] ?? 0)) };
    }
  }
  return undefined;
}

export function fitOrders(
  swept: readonly Swept[],
  points: readonly Solved[],
  figures: readonly string[],
  refinement: Refinement,
): Order[] {
  return [...linesOf(swept, points, [refinement.along])].flatMap(([at, line]) =>
    figures.filter(isError).flatMap((figure) => {
      const of = (point: Solved, name = figure): number => figuresOf(point).get(name) ?? NaN;
      const sound = line
        .filter((point) => of(point) > ROUND_OFF * of(point, figure.replace(/[^.]+$/, 'l2Norm')))
        .sort((a, b) => refinement.sizeOf(b) - refinement.sizeOf(a));
      const [x, y] = [sound.map((point) => refinement.sizeOf(point)), sound.map((point) => of(point))];
      const { exponent: order, factor } = powerLaw(x, y);
      const successive = x.slice(1).map((size, k) => Math.log(y[k + 1] / y[k]) / Math.log(size / x[k]));
      return Number.isFinite(order) ? [{ figure, at, against: refinement.against, order, factor, successive }] : [];
    }),
  );
}
