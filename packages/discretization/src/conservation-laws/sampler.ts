import { InputError, type Coefficient, type ConservationLaw, type Facets } from '@schwarzkit/core';
import { quadrature } from '@schwarzkit/mesh';
import { STAND_IN } from '../coefficients/source.js';
import type { VolumeGeometry } from '../finite-volumes/geometry.js';
import { VolumePoint } from '../finite-volumes/volume-point.js';

/** Cell means are exact to this degree. */
const DEGREE = 3;

/** The sides that some facets are. */
export function sidesOf({ sideStart }: VolumeGeometry, { cells, sides }: Facets): Int32Array {
  return cells.map((cell, k) => sideStart[cell] + sides[k]);
}

/** Evaluates a law's coefficients on its mesh, and refuses those that depend on what its tables cannot. */
export class Sampler {
  readonly at: VolumePoint;
  /** By cell: its measure times its capacity. */
  readonly masses: Float64Array;
  /** Whether the source and each boundary's value depend on the time, and on the state. */
  readonly varying = new Map<Coefficient, { readonly time: boolean; readonly state: boolean }>();

  constructor(
    readonly geometry: VolumeGeometry,
    readonly law: ConservationLaw,
    readonly field: string,
  ) {
    this.at = new VolumePoint(geometry, field);
    this.survey('physics.capacity', law.capacity, []);
    for (const component of law.flux) this.survey('physics.flux', component, [field]);
    this.survey('physics.diffusivity', law.diffusivity, [field]);
    this.survey('physics.source', law.source, [field, 't']);
    for (const { name, facets, kind, value } of law.boundaries) {
      const allowed = kind === 'flux' ? [field, 't'] : ['t'];
      if (value) this.survey(`boundaries.${name}.${kind}`, value, allowed, sidesOf(geometry, facets));
    }
    this.masses = this.means(law.capacity, 0).map((capacity, cell) => capacity * geometry.measures[cell]);
  }

  /** The mean of a coefficient over each cell. That of a constant is exact. */
  means(coefficient: Coefficient, time: number): Float64Array {
    const at = new VolumePoint(this.geometry, this.field, time);
    return this.geometry.measures.map((_, cell) => {
      if (coefficient.varies !== 'by-point') return coefficient.value(at.inCell(cell));
      const { points, weights } = quadrature(at.inCell(cell).map.type.shape, DEGREE);
      let [mean, measure] = [0, 0];
      for (let q = 0; q < weights.length; q++) {
        const weight = weights[q] * at.inCell(cell, points, 3 * q).map.density;
        mean += (weight / (measure += weight)) * (coefficient.value(at) - mean);
      }
      return mean;
    });
  }

  /** f · n at the centre of a side, as its own cell has it. */
  readonly normalFlux = (u: number): number => {
    const { at, law } = this;
    at.value = u;
    let sum = 0;
    for (let axis = 0; axis < law.flux.length; axis++) sum += at.normal[axis] * law.flux[axis].value(at);
    return sum;
  };

  readonly diffusivity = (u: number): number => {
    this.at.value = u;
    return this.law.diffusivity.value(this.at);
  };

  /** Goes to a side and writes f · n at some states. Returns the largest component of f, to which rounding is relative. */
  probeFlux(side: number, states: Float64Array, out: Float64Array): number {
    const { flux } = this.law;
    const at = this.at.onSide(side);
    let size = 0;
    out.fill(0);
    for (let k = 0; k < states.length; k++) {
      at.value = states[k];
      for (let axis = 0; axis < flux.length; axis++) {
        const component = flux[axis].value(at);
        out[k] += at.normal[axis] * component;
        size = Math.max(size, Math.abs(component));
      }
    }
    return size;
  }

  private survey(key: string, coefficient: Coefficient, allowed: readonly string[], sides?: Int32Array): void {
    const seen = new Set(coefficient.dependencies);
    const at = new VolumePoint(this.geometry, this.field, 0, seen);
    at.value = STAND_IN;
    // A function declares nothing, and shows what it depends on by looking at it.
    const count = coefficient.varies === 'by-point' && seen.size === 0 ? (sides ?? this.geometry.measures).length : 0;
    for (let k = 0; k < count; k++) coefficient.value(sides ? at.onSide(sides[k]) : at.inCell(k));
    this.varying.set(coefficient, { time: seen.has('t'), state: seen.has(this.field) });
    const other = [...seen].find((name) => !allowed.includes(name));
    if (other === undefined) return;
    throw new InputError('coefficient-dependence', {
      key,
      message: `In a conservation law it may depend on ${['position', ...allowed].join(' and ')}, but not on ${other}.`,
      hint: 'For a velocity that changes with time or comes from another domain, use the physics tracer.',
    });
  }
}
