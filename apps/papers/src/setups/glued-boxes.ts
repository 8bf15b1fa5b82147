import { optionsFor } from '@schwarzkit/core';
import {
  coupleDomains,
  Coupling,
  type DomainSettings,
  type InterfaceSettings,
  type ModelParticipant,
} from '@schwarzkit/coupling';
import { lagrangePlugin } from '@schwarzkit/discretization';
import { box } from '@schwarzkit/mesh';
import { continuity, diffusion } from '@schwarzkit/physics';

/** A rectangle with a mesh of its own. */
export interface Tile {
  readonly min: readonly number[];
  readonly max: readonly number[];
  readonly cells: number | readonly number[];
}

export interface Gluing {
  readonly degree: number;
  /** Those of `diffusion`. */
  readonly options: unknown;
  /** The condition on a side of a tile, such as `xmin`, that lies on the outer boundary. */
  readonly boundary: (side: string) => unknown;
  readonly joint: (a: Tile, b: Tile) => Pick<InterfaceSettings, 'transmission' | 'joint'>;
  readonly tolerance?: number;
}

export interface Glued {
  readonly coupling: Coupling;
  readonly participants: readonly ModelParticipant[];
  /** The tiles that share an edge. */
  readonly pairs: readonly (readonly [number, number])[];
}

const ROUNDING = 1e-9;

/** Equal tiles that fill a rectangle, row after row. */
export function tiling(
  { min, max, cells }: Omit<Tile, 'cells'> & { readonly cells: readonly [number, number] },
  cellsOf: (i: number, j: number) => Tile['cells'],
): Tile[] {
  const corner = (place: number[]): number[] => place.map((k, a) => min[a] + ((max[a] - min[a]) * k) / cells[a]);
  return Array.from({ length: cells[0] * cells[1] }, (_, k) => {
    const [i, j] = [k % cells[0], Math.floor(k / cells[0])];
    return { min: corner([i, j]), max: corner([i + 1, j + 1]), cells: cellsOf(i, j) };
  });
}

function shareEdge(a: Tile, b: Tile): boolean {
  const overlaps = [0, 1].map((axis) => Math.min(a.max[axis], b.max[axis]) - Math.max(a.min[axis], b.min[axis]));
  return Math.min(...overlaps) > -ROUNDING && Math.max(...overlaps) > ROUNDING;
}

/** Does some work with one diffusion problem on tiles that fill a rectangle. */
export function onGlued<T>(tiles: readonly Tile[], gluing: Gluing, work: (glued: Glued) => T): T {
  const { degree, options, boundary, joint, tolerance } = gluing;
  const discretization = lagrangePlugin.create(optionsFor(lagrangePlugin, { degree }));
  const outer = (tile: Tile): [string, unknown][] =>
    (['min', 'max'] as const).flatMap((end) =>
      [0, 1].flatMap((axis): [string, unknown][] => {
        const edge = Math[end](...tiles.map((other) => other[end][axis]));
        const side = 'xy'[axis] + end;
        const condition = Math.abs(tile[end][axis] - edge) < ROUNDING && boundary(side);
        return condition ? [[side, condition]] : [];
      }),
    );
  const domains = tiles.map((tile, k): [string, DomainSettings] => {
    const mesh = box(tile);
    return [
      `tile${k}`,
      { mesh, physics: diffusion, options, discretization, boundaries: Object.fromEntries(outer(tile)) },
    ];
  });
  const pairs = tiles.flatMap((a, i) => tiles.flatMap((b, j) => (i < j && shareEdge(a, b) ? [[i, j] as const] : [])));
  const { participants, links } = coupleDomains(
    Object.fromEntries(domains),
    pairs.map(([i, j]) => ({
      between: [`tile${i}`, `tile${j}`],
      law: { plugin: continuity },
      ...joint(tiles[i], tiles[j]),
    })),
  );
  const coupling = new Coupling(participants, links, { tolerance });
  try {
    return work({ coupling, participants, pairs });
  } finally {
    coupling.dispose();
  }
}

/** The broken norms of the error of the tiles' latest solutions. */
export function brokenErrors({ participants }: Glued, u: (x: Float64Array) => number): { l2: number; h1: number } {
  const errors = participants.map((one) =>
    one.solutions()[0].errors([{ value: ({ x }) => u(x), varies: 'by-point', dependencies: [] }]),
  );
  return { l2: Math.hypot(...errors.map((e) => e.l2Error)), h1: Math.hypot(...errors.map((e) => e.h1Error)) };
}
