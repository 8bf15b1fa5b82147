import type { Curve } from './curve.js';
import { depthsOf, type Faces } from './faces.js';
import type { Knots } from './knots.js';
import { ALIKE, Library, type Fit } from './library.js';
import { centralUpwind, entropyLimited, godunov, minmod, upstream, vanLeer } from './riemann.js';
import type { Sampler } from './sampler.js';
import { UnlikeFace, type HalfLaw } from './unlike-face.js';

/** The numerical fluxes. The limited ones are of second order where the solution is smooth and monotone. */
export const NUMERICAL_FLUXES = ['godunov', 'central-upwind', 'upstream', 'van-leer'] as const;

/** How the flux through a face is formed. */
export interface FluxRule {
  readonly flux: (typeof NUMERICAL_FLUXES)[number];
  readonly entropy: boolean;
}

/** Whether a numerical flux extrapolates from the cells behind a face. */
export const isLimited = (flux: FluxRule['flux']): boolean => flux === 'upstream' || flux === 'van-leer';

const scaled = ({ curve, scale }: Fit, factor: number): Fit => ({ curve, scale: scale * factor });

/**
 * A law on the faces of a mesh, tabulated over a range of states. Per unit area, the flux from the state a to b is
 *
 *     F(a, b) = G(a, b) + conductance (P(a) − P(b)),
 *
 * where G is a numerical flux for f · n = scale × curve, and P the primitive of the diffusivity.
 */
export class FaceLaws {
  /** By face. Where the laws differ, these are the near cell's. */
  readonly curves: Curve[] = [];
  readonly scales: Float64Array;
  readonly potentials: Curve[] = [];
  readonly conductances: Float64Array;
  readonly unlike: (UnlikeFace | undefined)[] = [];

  constructor(
    sampler: Sampler,
    faces: Faces,
    readonly knots: Knots,
    readonly rule: FluxRule,
  ) {
    const fluxes = new Library(knots, 'physics.flux');
    const potentials = new Library(knots, 'physics.diffusivity', true);
    const [own, theirs, scratch] = [0, 1, 2].map(() => new Float64Array(fluxes.states.length));

    function potentialIn(of: Sampler, cell: number): Fit {
      of.at.inCell(cell);
      for (let k = 0; k < scratch.length; k++) scratch[k] = of.diffusivity(potentials.states[k]);
      return potentials.fit(scratch, ALIKE * Math.max(...scratch), of.diffusivity);
    }
    const inCells = Array.from(sampler.masses, (_, cell) => potentialIn(sampler, cell));
    function potentialAt(of: Sampler, side: number): Fit {
      const cell = of.geometry.cellOf[side];
      return scaled(of === sampler ? inCells[cell] : potentialIn(of, cell), 1 / depthsOf(of.geometry)[side]);
    }

    this.scales = new Float64Array(faces.near.length);
    this.conductances = new Float64Array(faces.near.length);
    const set = (face: number, { flux, potential }: HalfLaw, unlike?: UnlikeFace): void => {
      [this.curves[face], this.scales[face], this.unlike[face]] = [flux.curve, flux.scale, unlike];
      [this.potentials[face], this.conductances[face]] = [potential.curve, potential.scale];
    };
    function halfLaw(of: Sampler, side: number): HalfLaw {
      const noise = ALIKE * of.probeFlux(side, fluxes.states, own);
      return { flux: fluxes.fit(own, noise, of.normalFlux), potential: potentialAt(of, side) };
    }
    function between(face: number, other: Sampler): void {
      const [side, across] = [faces.near[face], faces.far[face]];
      const noise = ALIKE * other.probeFlux(across, fluxes.states, theirs);
      const near = halfLaw(sampler, side);
      const isOneFlux = own.every((value, k) => Math.abs(value + theirs[k]) <= noise);
      const [p, q] = [near.potential, potentialAt(other, across)];
      if (!isOneFlux || p.curve !== q.curve)
        return set(face, near, new UnlikeFace(near, halfLaw(other, across), knots));
      set(face, { flux: near.flux, potential: scaled(p, p.scale && q.scale / (p.scale + q.scale)) });
    }

    for (let face = 0; face < faces.inner; face++) between(face, sampler);
    for (const { start, end, kind } of faces.boundaries) {
      for (let face = start; face < end; face++) {
        const { flux, potential } = halfLaw(sampler, faces.near[face]);
        set(face, { flux: scaled(flux, +(kind !== 'flux')), potential: scaled(potential, +(kind === 'dirichlet')) });
      }
    }
    for (const { start, end, other } of faces.seams) for (let face = start; face < end; face++) between(face, other);
  }

  /** F(a, b) of first order: it never falls with a, and never rises with b. */
  monotone(face: number, a: number, b: number): number {
    const unlike = this.unlike[face];
    if (unlike !== undefined) return unlike.flux(a, b);
    const curve = this.curves[face];
    const scale = this.scales[face];
    const conductance = this.conductances[face];
    const carried =
      this.rule.flux === 'central-upwind' ? centralUpwind(curve, scale, a, b) : godunov(curve, scale, a, b);
    if (conductance === 0) return carried;
    const potential = this.potentials[face];
    return carried + conductance * (potential.value(a) - potential.value(b));
  }

  /** F(a, b) by the rule, given what each side extrapolates to the face. */
  limited(face: number, a: number, b: number, da: number, db: number): number {
    const { flux, entropy } = this.rule;
    if (!isLimited(flux) || this.unlike[face] !== undefined) return this.monotone(face, a, b);
    const curve = this.curves[face];
    const scale = this.scales[face];
    const conductance = this.conductances[face];
    let carried = flux === 'upstream' ? upstream(curve, scale, a, b, da, db) : vanLeer(curve, scale, a, b, da, db);
    if (entropy) carried = entropyLimited(curve, scale, a, b, carried);
    if (conductance === 0) return carried;
    const potential = this.potentials[face];
    return carried + conductance * (potential.value(a) - potential.value(b));
  }

  /**
   * What diffusion adds on a skewed face, given each side's correction. Their mean is exact for linear fields, and
   * holding it to twice the smaller keeps the maximum principle (compare Droniou and Le Potier, 2011).
   */
  skewed(face: number, a: number, b: number, ga: number, gb: number): number {
    if (this.unlike[face] !== undefined) return 0;
    return (
      this.conductances[face] * this.potentials[face].slope((a + b) / 2) * minmod((ga - gb) / 2, 2 * minmod(ga, -gb))
    );
  }
}
