import { InputError, type Coefficient, type Facets, type Instant } from '@schwarzkit/core';
import { quadrature } from '@schwarzkit/mesh';
import { STAND_IN } from '../coefficients/source.js';
import type { Dependence } from '../evolution/survey.js';
import { locateSources } from '../problem/point-sources.js';
import { lagrange } from '../space/space.js';
import { factorOf, ONE, sloping, type Equation, type RealTerms } from './equation.js';
import type { Stencil } from './stencil.js';
import { JUST_INSIDE, VolumePoint } from './volume-point.js';

/**
 * The arrays of numbers in the discrete equations, with Δ = u_K − u_σ on each side:
 *
 *     volume K:   mass u̇_K + reaction u_K + Σ inner Δ = source
 *     face σ:     Σ (transfer u_σ − outer Δ) = Σ influx
 *
 * `links` has inner and outer in turn for each side. `transfer` and `influx` go by side, and the others by cell.
 */
export type WeightName = 'links' | 'mass' | 'reaction' | 'source' | 'transfer' | 'influx';

/** One of those arrays, as a function of the instant. Each entry depends on the field at a single point. */
export interface Weight extends Dependence {
  at(instant: Instant): Float64Array;
  /** With stand-ins for the time and the fields: it tells which entries are in use. */
  readonly typical: Float64Array;
}

export type Weights = Readonly<Record<WeightName, Weight>>;

type Sampler = (at: VolumePoint, state: Float64Array) => Float64Array;

/** Beyond this Péclet number the downstream weight is negligible. It must not vanish, or an inflow face has no equation. */
const STEEPEST = 25;

/** The Bernoulli function P / (eᴾ − 1). */
function bernoulli(peclet: number): number {
  const size = Math.min(Math.abs(peclet), STEEPEST);
  return (size === 0 ? 1 : size / Math.expm1(size)) + Math.max(-peclet, 0);
}

function refuseBareFace(): never {
  throw new InputError('discretization-mismatch', {
    message: 'Finite volumes need some diffusion across every face, to fix the value there.',
    hint: 'Use lagrange, or a small positive diffusivity.',
  });
}

/** The numbers of some facets as sides. */
export function sidesOf({ geometry }: Stencil, { cells, sides }: Facets): Int32Array {
  return cells.map((cell, k) => geometry.sideStart[cell] + sides[k]);
}

/**
 * With τ = |σ| κ / d and the outflow V = |σ| a · n, inner = τ B(V / τ) and outer = inner + V. That is the flux of the
 * exact profile along the normal (Scharfetter and Gummel, 1969): upwind where V outweighs τ, and central where it does
 * not. Eliminating u_σ puts two such links in series, so κ has its harmonic mean at a jump.
 */
function links(stencil: Stencil, equation: Equation): Sampler {
  const { geometry, volumeOf, unknownOf, distances, volumeSides } = stencil;
  const { bilinear = () => 0, upwind } = equation;
  return (at, state) => {
    const normal = sloping(at.normal);
    const out = new Float64Array(2 * distances.length);
    for (const side of volumeSides.index) {
      const area = geometry.areas[geometry.faceOf[side]];
      at.onSide(side, JUST_INSIDE).value = (state[volumeOf[at.cell]] + state[unknownOf[side]]) / 2;
      equation.prepare?.(at, 'bilinear');
      const tau = (area * bilinear(normal, normal, at)) / distances[side];
      if (tau === 0) refuseBareFace();
      const outflow = area * bilinear(normal, ONE, at);
      const fitted = upwind && outflow !== 0;
      out[2 * side] = fitted ? tau * bernoulli(outflow / tau) : tau - outflow / 2;
      out[2 * side + 1] = fitted ? tau * bernoulli(-outflow / tau) : tau + outflow / 2;
    }
    return out;
  };
}

/** The integral of a form's factor over each cell, by a rule of this degree. */
function overCells(stencil: Stencil, terms: RealTerms, form: 'bilinear' | 'linear', degree: number): Sampler {
  const { measures } = stencil.geometry;
  const varies = (typeof terms.varies === 'object' ? terms.varies[form] : terms.varies) ?? 'by-point';
  return (at, state) =>
    measures.map((measure, cell) => {
      if (!terms[form]) return 0;
      at.inCell(cell).value = state[stencil.volumeOf[cell]];
      if (varies !== 'by-point') return measure * factorOf(terms, form, at);
      const { points, weights } = quadrature(at.map.type.shape, degree);
      let [sum, whole] = [0, 0];
      for (let q = 0; q < weights.length; q++) {
        const weight = weights[q] * at.inCell(cell, points, 3 * q).map.density;
        sum += weight * factorOf(terms, form, at);
        whole += weight;
      }
      return (measure * sum) / whole;
    });
}

/** The integral of a form's factor over each side of some boundaries, by the midpoint rule. Held faces take no terms. */
export function overSides(
  stencil: Stencil,
  boundaries: Equation['boundaries'],
  form: 'bilinear' | 'linear',
  held: ReadonlyMap<number, unknown>,
): Sampler {
  const { geometry, unknownOf } = stencil;
  const lists = boundaries.map((one) => sidesOf(stencil, one.facets).filter((side) => !held.has(unknownOf[side])));
  return (at, state) => {
    const out = new Float64Array(unknownOf.length);
    boundaries.forEach((boundary, b) => {
      for (const side of boundary[form] ? lists[b] : []) {
        at.onSide(side).value = state[unknownOf[side]];
        out[side] += geometry.areas[geometry.faceOf[side]] * factorOf(boundary, form, at);
      }
    });
    return out;
  };
}

/** The volume source, and each point source in the cell that holds it. */
function sources(stencil: Stencil, equation: Equation, degree: number): Sampler {
  const spread = overCells(stencil, equation, 'linear', degree);
  const points = equation.pointSources?.length
    ? locateSources(lagrange(stencil.geometry.mesh, { degree: 1 }), equation, 'physics.pointSources')
    : [];
  return (at, state) => {
    const out = spread(at, state);
    for (const { cell, table, rate } of points) {
      at.inCell(cell, table.points).value = state[stencil.volumeOf[cell]];
      out[cell] += rate[0].value(at);
    }
    return out;
  };
}

/** The stages of a step come back to the same few times. */
const KEPT_TIMES = 8;

/** Finds what a sampler depends on, and keeps its results for as long as they hold. */
function weightOf({ geometry, size }: Stencil, field: string, sample: Sampler): Weight {
  const seen = new Set<string>();
  const typical = sample(new VolumePoint(geometry, field, 0, seen), new Float64Array(size).fill(STAND_IN));
  const time = seen.delete('t');
  const fields = [...seen].filter((name) => name.split('.')[0] !== field);
  const kept = new Map<number, Float64Array>();
  return {
    time,
    state: fields.length < seen.size,
    fields,
    typical,
    at(instant) {
      if (!time && seen.size === 0) return typical;
      const values = kept.get(instant.time) ?? sample(new VolumePoint(geometry, field, instant.time), instant.state);
      if (kept.size >= KEPT_TIMES) kept.clear();
      if (seen.size === 0) kept.set(instant.time, values);
      return values;
    },
  };
}

/** The side and the value of each unknown that a Dirichlet condition holds. The first to name a face decides. */
export function heldFaces(stencil: Stencil, { boundaries }: Equation): Map<number, HeldFace> {
  const held = new Map<number, HeldFace>();
  for (const { name, facets, dirichlet: [value] = [] } of boundaries) {
    for (const side of value ? sidesOf(stencil, facets) : []) {
      if (value && !held.has(stencil.unknownOf[side])) held.set(stencil.unknownOf[side], { name, side, value });
    }
  }
  return held;
}

export interface HeldFace {
  readonly name: string;
  readonly side: number;
  readonly value: Coefficient;
}

/** An equation's weights on a stencil. Cells are integrated by a rule of this degree. */
export function weightsOf(stencil: Stencil, equation: Equation, held: Map<number, HeldFace>, degree: number): Weights {
  const weight = (sample: Sampler): Weight => weightOf(stencil, equation.field, sample);
  return {
    links: weight(links(stencil, equation)),
    mass: weight(overCells(stencil, equation.mass ?? {}, 'bilinear', degree)),
    reaction: weight(overCells(stencil, equation, 'bilinear', degree)),
    source: weight(sources(stencil, equation, degree)),
    transfer: weight(overSides(stencil, equation.boundaries, 'bilinear', held)),
    influx: weight(overSides(stencil, equation.boundaries, 'linear', held)),
  };
}
