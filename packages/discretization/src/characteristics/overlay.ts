import type { Channel } from './channel.js';
import { addPeriod } from './simplices.js';
import { ON_FACE } from './walker.js';

/** The numbers of a piece's vertex: its barycentric coordinates in the moved simplex, then from `UNDER` on in the mesh's. */
export const [WIDTH, UNDER] = [8, 4];

/** A simplex is cut by four planes, and by each at most four times. */
const MOST_CUTS = 16;

/** Told of a piece that lies in simplex `under` of the mesh, with its share of the moved simplex. */
export type PieceVisitor = (under: number, piece: Float64Array, share: number) => void;

/** Cuts a simplex that the flow has moved into pieces, each a simplex within one of the mesh's. */
export class Overlay {
  /** The moved simplex, three numbers to a vertex. */
  readonly corners = new Float64Array(12);
  private readonly piece = new Float64Array(4 * WIDTH);
  private readonly saved = new Float64Array(2 * WIDTH * MOST_CUTS);
  /** The simplices to try, each with the periods between it and the moved one. */
  private readonly queue: number[] = [];
  private readonly shifts: number[] = [];
  private readonly queued: Uint8Array;

  constructor(private readonly channel: Channel) {
    this.queued = new Uint8Array(channel.cellOf.length);
  }

  /** Starts the search at a simplex that holds a corner, with the periods that start at `shift[offset]`. */
  seed(simplex: number, shift?: Float64Array, offset = 0): void {
    for (let i = 0; i < 3; i++) this.shifts.push(shift?.[offset + i] ?? 0);
    this.enqueue(simplex);
  }

  /** Spreads from the seeds across faces, so that nothing passes through a wall. Returns the share that it found. */
  cut(visit: PieceVisitor): number {
    const { channel, queue, shifts } = this;
    const { size, across } = channel;
    let found = 0;
    for (let n = 0; n < queue.length; n++) {
      const under = queue[n];
      if (!this.touches(under, 3 * n)) continue;
      found += this.clip(under, 0, 1, 0, visit);
      for (let k = 0; k < size; k++) {
        if (across[size * under + k] < 0) continue;
        shifts.push(shifts[3 * n], shifts[3 * n + 1], shifts[3 * n + 2]);
        addPeriod(channel, under, k, shifts, 3 * queue.length);
        this.enqueue(across[size * under + k]);
      }
    }
    for (const s of queue) this.queued[s] = 0;
    queue.length = shifts.length = 0;
    return found;
  }

  /** Queues a simplex under the shift last pushed, unless it has been. */
  private enqueue(s: number): void {
    const { queue, shifts, queued } = this;
    if (queued[s] && (!this.channel.mesh.periodic || this.hasImage(s))) shifts.length = 3 * queue.length;
    else queue.push(s);
    queued[s] = 1;
  }

  private hasImage(s: number): boolean {
    const { queue, shifts, channel } = this;
    const last = 3 * queue.length;
    for (let n = queue.indexOf(s); n >= 0; n = queue.indexOf(s, n + 1)) {
      let apart = 0;
      for (let i = 0; i < 3; i++) apart += Math.abs(shifts[3 * n + i] - shifts[last + i]);
      if (apart ** (channel.size - 1) < 1e-6 * Math.abs(channel.determinants[s])) return true;
    }
    return false;
  }

  /** Makes the whole moved simplex the piece. False if a face of `under` has all of it outside. */
  private touches(under: number, shift: number): boolean {
    const { piece, corners, shifts } = this;
    const { size, nodes, gradients, mesh } = this.channel;
    const origin = 3 * nodes[size * under];
    for (let k = 0; k < size; k++) {
      let greatest = -Infinity;
      for (let v = 0; v < size; v++) {
        let lambda = Number(k === 0);
        for (let i = 0; i + 1 < size; i++) {
          const offset = corners[3 * v + i] - shifts[shift + i] - mesh.coordinates[origin + i];
          lambda += gradients[3 * (size * under + k) + i] * offset;
        }
        piece[WIDTH * v + k] = Number(v === k);
        piece[WIDTH * v + UNDER + k] = Math.abs(lambda) < ON_FACE ? 0 : lambda;
        greatest = Math.max(greatest, lambda);
      }
      if (greatest < -1e3 * ON_FACE) return false;
    }
    return true;
  }

  /** Keeps what is inside faces k and on. An edge that crosses a face is split there, and with it the piece. */
  private clip(under: number, k: number, share: number, cuts: number, visit: PieceVisitor): number {
    const { piece, saved } = this;
    const { size } = this.channel;
    if (k === size) {
      visit(under, piece, share);
      return share;
    }
    let [inner, outer] = [-1, -1];
    for (let v = 0; v < WIDTH * size; v += WIDTH) {
      if (piece[v + UNDER + k] > 0) inner = v;
      if (piece[v + UNDER + k] < 0) outer = v;
    }
    if (outer < 0) return this.clip(under, k + 1, share, cuts, visit);
    if (inner < 0) return 0;

    const t = piece[inner + UNDER + k] / (piece[inner + UNDER + k] - piece[outer + UNDER + k]);
    const [a, b] = [2 * WIDTH * cuts, 2 * WIDTH * cuts + WIDTH];
    for (let n = 0; n < WIDTH; n++) {
      saved[a + n] = piece[inner + n];
      saved[b + n] = piece[outer + n];
      piece[outer + n] = n === UNDER + k ? 0 : saved[a + n] + t * (saved[b + n] - saved[a + n]);
    }
    let found = this.clip(under, k, t * share, cuts + 1, visit);
    for (let n = 0; n < WIDTH; n++) {
      piece[inner + n] = piece[outer + n];
      piece[outer + n] = saved[b + n];
    }
    found += this.clip(under, k, (1 - t) * share, cuts + 1, visit);
    for (let n = 0; n < WIDTH; n++) piece[inner + n] = saved[a + n];
    return found;
  }
}
