// Triangles to pixels, with a depth buffer. It needs no graphics card, and draws the same picture everywhere.

/** The numbers of a vertex: its pixel, its depth, its value, and its height above the slice. */
export const VERTEX = 5;
export const [X, Y, DEPTH, VALUE, HEIGHT] = [0, 1, 2, 3, 4];

/** What a triangle leaves in its pixels, besides the value. */
export interface Brush {
  /** The subdomain, counted from 1 over all domains. */
  region: number;
  /** In place of the vertices' values, unless it is undefined. */
  value: number | undefined;
  /**
   * A `solid`'s surface flips the pixels behind it between inside and outside the `body`. Its `slice` is drawn only
   * inside, so that it ends at the surface even where thinned cells do not. A `shell` is a surface in space.
   */
  kind: 'plain' | 'shell' | 'solid' | 'slice';
  body: number;
}

/** Toward the light, which is above and left of the eye. */
const LIGHT = [-0.2, -0.6, 0.77];

export class Raster {
  readonly values: Float32Array;
  /** Zero where nothing is drawn. */
  readonly regions: Int32Array;
  /** From 0 to 255. */
  readonly lights: Uint8Array;
  readonly depths: Float32Array;
  private readonly bodies: Int32Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    const count = width * height;
    [this.values, this.regions, this.lights] = [new Float32Array(count), new Int32Array(count), new Uint8Array(count)];
    [this.depths, this.bodies] = [new Float32Array(count).fill(-Infinity), new Int32Array(count)];
  }

  /** Draws what is not above the slice. `a`, `b` and `c` are offsets in `v`. Neighbours share no pixel and miss none. */
  triangle(v: Float64Array, a: number, b: number, c: number, { region, value, kind, body }: Brush): void {
    if (v[b + Y] < v[a + Y]) [a, b] = [b, a];
    if (v[c + Y] < v[b + Y]) [b, c] = [c, b];
    if (v[b + Y] < v[a + Y]) [a, b] = [b, a];
    const { width, height, values, regions, lights, depths, bodies } = this;
    const firstRow = Math.max(Math.ceil(v[a + Y] - 0.5), 0);
    const endRow = Math.min(Math.ceil(v[c + Y] - 0.5), height);
    const xb = v[b] - v[a];
    const yb = v[b + Y] - v[a + Y];
    const xc = v[c] - v[a];
    const yc = v[c + Y] - v[a + Y];
    const area = xb * yc - xc * yb;
    if (firstRow >= endRow || area === 0) return;

    const across = (k: number): number => ((v[b + k] - v[a + k]) * yc - (v[c + k] - v[a + k]) * yb) / area;
    const down = (k: number): number => ((v[c + k] - v[a + k]) * xb - (v[b + k] - v[a + k]) * xc) / area;
    const edge = (from: number, to: number, y: number): number =>
      v[from] + ((v[to] - v[from]) * (y - v[from + Y])) / (v[to + Y] - v[from + Y]);
    const depthX = across(DEPTH);
    const depthY = down(DEPTH);
    const valueX = across(VALUE);
    const valueY = down(VALUE);
    const heightX = across(HEIGHT);
    const heightY = down(HEIGHT);
    const facing = (LIGHT[2] - LIGHT[0] * depthX - LIGHT[1] * depthY) / Math.sqrt(1 + depthX ** 2 + depthY ** 2);
    // What faces the eye, and a slice, keep the legend's colours.
    const light = kind === 'slice' ? 255 : 255 * Math.min(0.68 + 0.42 * Math.max(facing, 0), 1);

    for (let row = firstRow; row < endRow; row++) {
      const y = row + 0.5;
      const long = edge(a, c, y);
      const short = y < v[b + Y] ? edge(a, b, y) : edge(b, c, y);
      const end = Math.min(Math.ceil(Math.max(long, short) - 0.5), width);
      const dy = y - v[a + Y];
      for (let column = Math.max(Math.ceil(Math.min(long, short) - 0.5), 0); column < end; column++) {
        const dx = column + 0.5 - v[a];
        const pixel = row * width + column;
        if (v[a + HEIGHT] + heightX * dx + heightY * dy > 0) continue;
        if (kind === 'solid') bodies[pixel] = bodies[pixel] === body ? 0 : body;
        else if (kind === 'slice' && bodies[pixel] !== body) continue;
        const depth = v[a + DEPTH] + depthX * dx + depthY * dy;
        // Of two at one depth, the later shows. Curved grids that overlap weave through each other, so one is favoured.
        const favour = kind === 'shell' ? 2 * Math.sign(region - regions[pixel]) : 0;
        if (depth + favour < depths[pixel] - 0.01) continue;
        depths[pixel] = depth;
        values[pixel] = value ?? v[a + VALUE] + valueX * dx + valueY * dy;
        regions[pixel] = region;
        lights[pixel] = light;
      }
    }
  }
}
