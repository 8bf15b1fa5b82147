import { dot, type Mesh } from '@schwarzkit/core';
import { cellMap, gaussLegendre, locator, type CellMap, type LineRule } from '@schwarzkit/mesh';

/** The stretch of a ray, from one distance to another, that lies in one cell of one mesh. */
export interface Stretch {
  readonly mesh: number;
  readonly cell: number;
  readonly from: number;
  readonly to: number;
}

/** The ray origin + s direction. */
export interface Ray {
  readonly origin: Float64Array;
  readonly direction: Float64Array;
}

/** How far ahead the next cell is looked for, as a share of the one just left. */
const AHEAD = 1e-6;
/** Newton steps that find a point in a cell that is not a simplex. */
const CORRECTIONS = 3;

/** Follows straight rays through some meshes that fill one space. */
export class Rays {
  private readonly maps: readonly CellMap[];
  private readonly locators: ReturnType<typeof locator>[] = [];
  private readonly rules: LineRule[] = [];
  private readonly x = new Float64Array(3);

  constructor(private readonly meshes: readonly Mesh[]) {
    this.maps = meshes.map((mesh) => cellMap(mesh));
  }

  /** The cells that a ray crosses, up to a length or to the first wall. It starts on a facet of the cell given. */
  follow(ray: Ray, length: number, start: Pick<Stretch, 'mesh' | 'cell'>): Stretch[] {
    const stretches: Stretch[] = [];
    for (let from = 0, last = start; from < length;) {
      const map = this.maps[last.mesh].setCell(last.cell);
      const size = map.at(map.type.reference.centre).density ** (1 / map.type.dimension);
      const probe = from + AHEAD * size;
      const next = this.find(this.pointOf(ray, probe), last.mesh);
      if (!next) break;
      const exit = probe + this.toExit(next, ray.direction);
      const to = exit > length - 2 * AHEAD * size ? length : exit;
      stretches.push({ mesh: next.mesh, cell: next.cell, from, to });
      [from, last] = [to, next];
    }
    return stretches;
  }

  /** Visits the Gauss points of a stretch, with their reference coordinates and their weights along the ray. */
  integrate(ray: Ray, stretch: Stretch, count: number, visit: (xi: Float64Array, weight: number) => void): void {
    const { mesh, cell, from, to } = stretch;
    const map = this.maps[mesh].setCell(cell);
    const { points, weights } = (this.rules[count] ??= gaussLegendre(count));
    const xi = map.type.reference.centre.slice();
    for (let q = 0; q < count; q++) {
      const target = this.pointOf(ray, from + points[q] * (to - from));
      for (let step = map.affine ? 1 : CORRECTIONS; step > 0; step--) {
        const { x, inverse } = map.at(xi);
        for (let k = 0; k < 3; k++) for (let i = 0; i < 3; i++) xi[k] += inverse[3 * k + i] * (target[i] - x[i]);
      }
      visit(xi, weights[q] * (to - from));
    }
  }

  private pointOf({ origin, direction }: Ray, s: number): Float64Array {
    for (let i = 0; i < 3; i++) this.x[i] = origin[i] + s * direction[i];
    return this.x;
  }

  private find(x: Float64Array, first: number): { mesh: number; cell: number; reference: Float64Array } | undefined {
    const { meshes, locators } = this;
    for (let k = 0; k < meshes.length; k++) {
      const mesh = (first + k) % meshes.length;
      const found = (locators[mesh] ??= locator(meshes[mesh], { tolerance: 1e-10 }))(x);
      if (found) return { mesh, cell: found.cell, reference: found.reference };
    }
    return undefined;
  }

  /** The distance to the cell's boundary, by its Jacobian at the point. What that misses becomes a stretch of its own. */
  private toExit(at: { mesh: number; cell: number; reference: Float64Array }, direction: Float64Array): number {
    const { inverse, type } = this.maps[at.mesh].setCell(at.cell).at(at.reference);
    const rate = direction.map((_, k) => dot(inverse.subarray(3 * k, 3 * k + 3), direction));
    const { facets, corners } = type.reference;
    const parallel = 1e-10 * Math.hypot(...rate);
    return facets.reduce((least, { normal, corners: [first] }) => {
      const approach = dot(normal, rate);
      const gap = dot(normal, corners.subarray(3 * first)) - dot(normal, at.reference);
      return approach > parallel ? Math.min(least, Math.max(gap, 0) / approach) : least;
    }, Infinity);
  }
}
