import { addPeriod, vertexAt, type Placement, type Simplices } from './simplices.js';

/** In place of an opening. */
export const CLOSED = -1;

/** A barycentric coordinate this close to zero is zero. */
export const ON_FACE = 1e-11;

/** A move that is still pressed into a corner after this many turns ends there. */
const MOST_TURNS = 32;

/**
 * A point that moves from simplex to simplex, and leaves for good through an opening. A path along a curved wall goes
 * in and out of the flat faces, so beyond a wall the point is followed by its foot, which slides along it.
 */
export class Walker {
  simplex = -1;
  /** The opening that it left through. It then keeps the simplex where it did. */
  exit = CLOSED;
  /** Whether it has been outside the mesh. */
  deflected = false;
  /** The periods that it has crossed. */
  readonly shift = new Float64Array(3);
  /** Where it, or its foot, is in the simplex. */
  readonly lambda = new Float64Array(4);
  private readonly beyond = new Float64Array(3);
  private readonly change = new Float64Array(4);
  private readonly left = new Float64Array(3);

  /** `openingAt` has an entry for each face. */
  constructor(
    private readonly simplices: Simplices,
    private readonly placement: Placement,
    private readonly openingAt: Int32Array,
  ) {}

  /** Starts on a vertex, given by its entry. */
  start(entry: number): void {
    const { size } = this.simplices;
    [this.simplex, this.exit, this.deflected] = [Math.floor(entry / size), CLOSED, false];
    this.lambda.fill(0)[entry % size] = 1;
    this.shift.fill(0);
    this.beyond.fill(0);
  }

  /** Goes to where another is, but for its periods. */
  join({ simplex, exit, lambda, beyond }: Walker): void {
    [this.simplex, this.exit] = [simplex, exit];
    this.lambda.set(lambda);
    this.beyond.set(beyond);
  }

  /** Writes the value here of vectors that are given at the nodes. */
  interpolate(vectors: Float64Array, out: Float64Array): void {
    const { size, nodes } = this.simplices;
    for (let i = 0; i < 3; i++) {
      out[i] = 0;
      for (let k = 0; k < size; k++) out[i] += this.lambda[k] * vectors[3 * nodes[size * this.simplex + k] + i];
    }
  }

  /** Writes where it is, as though the mesh were repeated over its periods. */
  position(out: Float64Array): void {
    this.interpolate(this.simplices.mesh.coordinates, out);
    for (let i = 0; i < 3; i++) out[i] += this.shift[i] + this.beyond[i];
  }

  /** Moves by `factor` times `direction`. */
  move(factor: number, direction: Float64Array): void {
    const { lambda, change, left } = this;
    const { size, across, cellOf } = this.simplices;
    for (let i = 0; i < 3; i++) left[i] = this.beyond[i] + factor * direction[i];
    this.beyond.fill(0);
    for (let legs = 0, turns = 0; this.exit === CLOSED; legs++) {
      const face = this.faceAhead(legs);
      const share = face < 0 ? 1 : lambda[face] / -change[face];
      for (let k = 0; k < size; k++) lambda[k] += share * change[k];
      for (let k = 0; k < size; k++) if (lambda[k] < ON_FACE) lambda[k] = 0;
      const total = lambda[0] + lambda[1] + lambda[2] + lambda[3];
      for (let k = 0; k < size; k++) lambda[k] /= total;
      for (let i = 0; i < 3; i++) left[i] *= 1 - share;
      if (face < 0 || turns > MOST_TURNS || legs > 1e3 + 1e2 * cellOf.length) break;

      const entry = size * this.simplex + face;
      if (across[entry] >= 0) this.cross(face);
      else {
        [this.exit, this.deflected] = [this.openingAt[entry], true];
        if (this.exit === CLOSED) this.slide(entry);
        turns = share > 0.01 ? 0 : turns + 1;
      }
    }
    for (let i = 0; i < 3; i++) this.beyond[i] += left[i];
  }

  /**
   * The first face that the rest of the move crosses, or −1. On an edge or a vertex several tie. An inner one is then
   * preferred, and the turn to be first rotates irregularly, lest the walk circle the vertex for ever.
   */
  private faceAhead(leg: number): number {
    const { lambda, change, left } = this;
    const { size, across } = this.simplices;
    const { gradients } = this.placement;
    const first = Math.floor(size * ((leg * Math.SQRT2) % 1));
    let [face, soonest] = [-1, Infinity];
    for (let n = 0; n < size; n++) {
      const k = (first + n) % size;
      const entry = size * this.simplex + k;
      change[k] =
        gradients[3 * entry] * left[0] + gradients[3 * entry + 1] * left[1] + gradients[3 * entry + 2] * left[2];
      if (lambda[k] + change[k] >= -ON_FACE) continue;
      const share = lambda[k] / -change[k] + (across[entry] < 0 ? ON_FACE : 0);
      if (share < soonest) [face, soonest] = [k, share];
    }
    return face;
  }

  private cross(face: number): void {
    const { simplices, simplex, lambda, change } = this;
    const { size, nodes, across } = simplices;
    const next = across[size * simplex + face];
    addPeriod(simplices, simplex, face, this.shift);
    change.set(lambda);
    lambda.fill(0);
    for (let k = 0; k < size; k++)
      if (k !== face) lambda[vertexAt(simplices, next, nodes[size * simplex + k])] = change[k];
    this.simplex = next;
  }

  /** Leaves the foot the part of the move that is along a face. */
  private slide(entry: number): void {
    const { left } = this;
    const { gradients } = this.placement;
    let [along, square] = [0, 0];
    for (let i = 0; i < 3; i++) {
      along += gradients[3 * entry + i] * left[i];
      square += gradients[3 * entry + i] ** 2;
    }
    for (let i = 0; i < 3; i++) {
      const normal = (along / square) * gradients[3 * entry + i];
      left[i] -= normal;
      this.beyond[i] += normal;
    }
  }
}
