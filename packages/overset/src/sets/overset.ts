import { InputError } from '@schwarzkit/core';
import { demand, demandLength, showPoint } from '../arguments.js';
import { ON_LINE } from '../grids/cubic.js';
import { CubicStencil } from '../grids/stencil.js';
import type { StructuredGrid } from '../grids/structured-grid.js';
import type { SurfaceGeometry } from './geometry.js';

/** A scalar that is constant, or a function of the Cartesian point. */
export type SurfaceScalar = number | ((x: Float64Array) => number);

/** Writes the Cartesian components of a vector at a point. */
export type SurfaceVector = (x: Float64Array, out: Float64Array) => void;

/** A scalar as a function, which refuses NaN, infinity and values out of range under its key. */
export function checked(
  given: SurfaceScalar,
  key: string,
  range: 'finite' | 'nonnegative' | 'positive' = 'finite',
): (x: Float64Array) => number {
  return (x) => {
    const value = typeof given === 'number' ? given : given(x);
    if (Number.isFinite(value) && (range === 'finite' || value > 0 || (range === 'nonnegative' && value === 0))) {
      return value;
    }
    const message = `Expected a ${range} value, found ${value} at ${showPoint(x)}.`;
    throw new InputError('coefficient-range', { key, message });
  };
}

export function refuseGap(x: Float64Array): never {
  const message = `The grids leave a gap in the closed surface, at ${showPoint(x)}.`;
  throw new InputError('overset-gap', { key: 'grids', message, hint: 'Widen them until they overlap.' });
}

/**
 * Structured grids that overlap on one surface and need share no nodes. A field is one array: the grids' own arrays
 * one after another, with one number to a node for a scalar and three Cartesian components for a vector.
 * A point is at home in the grid that holds it most cells away from its rim.
 */
export class Overset {
  readonly dimension: number;
  /** Where each grid starts in a scalar field, and then the field's length. */
  readonly offsets: readonly number[];
  /** The length of a scalar field, ghosts included. */
  readonly size: number;
  /** The entries of a scalar field that are nodes and not ghosts. */
  readonly nodes: Int32Array;
  /** The point of every entry. */
  readonly positions: Float64Array;

  private readonly stencil = new CubicStencil();
  private readonly found = new Float64Array(2);
  private readonly tried = new Float64Array(2);

  constructor(
    readonly geometry: SurfaceGeometry,
    readonly grids: readonly StructuredGrid[],
  ) {
    const names = grids.map(({ name }) => name);
    demand(names.length > 0 && new Set(names).size === names.length, 'grids', 'grids with unlike names', names);
    const dimensions = grids.map(({ dimension }) => dimension);
    demand(new Set(dimensions).size === 1, 'grids', 'grids of one dimension', dimensions);
    this.dimension = dimensions[0];
    this.offsets = grids.reduce((starts, { size }, g) => [...starts, starts[g] + size], [0]);
    this.size = this.offsets[grids.length];
    this.positions = new Float64Array(3 * this.size);
    const nodes: number[] = [];
    const x = new Float64Array(3);
    grids.forEach((grid, g) => {
      const offset = this.offsets[g];
      grid.eachNode((i, j, k) => this.positions.set(grid.place(i, j, x), 3 * (offset + k)), true);
      grid.eachNode((_i, _j, k) => nodes.push(offset + k));
    });
    this.nodes = Int32Array.from(nodes);
  }

  /** Writes the point of an entry. */
  position(entry: number, x: Float64Array): Float64Array {
    for (let c = 0; c < 3; c++) x[c] = this.positions[3 * entry + c];
    return x;
  }

  /** The grid in which a point is at home, or −1 if none holds it. Writes its indices there. */
  home(x: Float64Array, indices: Float64Array = this.found, except = -1): number {
    let home = -1;
    let deepest = -2 * ON_LINE;
    for (let g = 0; g < this.grids.length; g++) {
      const depth = g === except ? -Infinity : this.grids[g].locate(x, this.tried);
      // Ties go to the earlier grid, whatever the round-off.
      if (!(depth > deepest + ON_LINE)) continue;
      home = g;
      deepest = depth;
      indices[0] = this.tried[0];
      indices[1] = this.tried[1];
    }
    return home;
  }

  /** The cubic stencil at a point, in its home grid. It holds until the next call, and is undefined outside the grids. */
  stencilAt(x: Float64Array): CubicStencil | undefined {
    const g = this.home(x);
    return g < 0 ? undefined : this.stencil.moveTo(this.grids[g], this.offsets[g], this.found);
  }

  /** The components of a field at a point, by cubic interpolation. Undefined outside the grids. */
  valueAt(field: Float64Array, point: ArrayLike<number>): number[] | undefined {
    const components = this.componentsOf(field);
    const stencil = this.stencilAt(Float64Array.of(point[0], point[1], point[2] ?? 0));
    return stencil && Array.from({ length: components }, (_, c) => stencil.value(field, components, c));
  }

  /** One for a scalar field, and three for a vector field. */
  componentsOf(field: Float64Array): number {
    if (field.length !== 3 * this.size) demandLength(field, this.size, 'field');
    return field.length / this.size;
  }

  /** A scalar field. Its ghosts are filled too, unless they may lie outside the domain. `key` names it in errors. */
  sample(scalar: SurfaceScalar, key = 'value'): Float64Array {
    const [field, x, value] = [new Float64Array(this.size), new Float64Array(3), checked(scalar, key)];
    for (const k of this.geometry.closed ? field.keys() : this.nodes) field[k] = value(this.position(k, x));
    return field;
  }

  /** A vector field, on the nodes. */
  sampleVector(vector: SurfaceVector): Float64Array {
    const [field, x] = [new Float64Array(3 * this.size), new Float64Array(3)];
    for (const k of this.nodes) vector(this.position(k, x), field.subarray(3 * k, 3 * k + 3));
    return field;
  }
}
