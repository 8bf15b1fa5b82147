import type { Knots } from './knots.js';
import type { Fit } from './library.js';
import { godunov } from './riemann.js';
import { rootBetween } from './root.js';

/** One cell's law at a face: its outward flux, and the primitive of its diffusivity over its distance from the face. */
export interface HalfLaw {
  readonly flux: Fit;
  readonly potential: Fit;
}

/** What leaves a cell of the state u through a face that has the state v. */
function leaving({ flux, potential }: HalfLaw, u: number, v: number): number {
  const diffused = potential.scale * (potential.curve.value(u) - potential.curve.value(v));
  return godunov(flux.curve, flux.scale, u, v) + diffused;
}

/**
 * A face between two laws. It takes the state at which what leaves one cell enters the other. The flux is monotone, and
 * without diffusion it selects the limit of vanishing viscosity (Diehl, 1995; Andreianov, Karlsen and Risebro, 2011).
 */
export class UnlikeFace {
  private a = 0;
  private b = 0;

  constructor(
    readonly near: HalfLaw,
    readonly far: HalfLaw,
    private readonly knots: Knots,
  ) {}

  flux(a: number, b: number): number {
    const { near, far, excess } = this;
    const { min, max } = this.knots;
    this.a = a;
    this.b = b;
    const atMin = excess(min);
    const atMax = excess(max);
    const v = atMin <= 0 ? min : atMax >= 0 ? max : rootBetween(excess, min, atMin, max, atMax);
    const out = leaving(near, a, v);
    const back = leaving(far, b, v);
    // If that state lies beyond the tables, the sender decides, and the receiver's value then makes them grow.
    return out > back ? out : out < back ? -back : 0;
  }

  private readonly excess = (v: number): number => leaving(this.near, this.a, v) + leaving(this.far, this.b, v);
}
