import { dot } from '@schwarzkit/core';
import { demand } from '../arguments.js';
import type { Chart } from './chart.js';

/** A box in a chart's coordinates, cut evenly. The lists have one entry for a curve, and two for a surface. */
export interface StructuredGridOptions {
  readonly name: string;
  readonly chart: Chart;
  readonly min: readonly number[];
  readonly max: readonly number[];
  readonly cells: readonly number[];
}

/**
 * Nodes (i, j), with i from 0 to `cells[0]` and j from 0 to `cells[1]`, inside one line of ghosts at −1 and `cells` + 1.
 * A curve has j = 0 alone. Positions between nodes have fractional indices: a staggered value lives at (i + ½, j) or
 * (i, j + ½), and is stored at (i, j).
 */
export class StructuredGrid {
  readonly name: string;
  readonly dimension: number;
  /** The last is zero on a curve. */
  readonly cells: readonly [number, number];
  /** The length of an array of values, ghosts included. */
  readonly size: number;
  /** How far apart neighbours along each axis are in such an array. */
  readonly strides: readonly [number, number];

  private readonly chart: Chart;
  private readonly min: readonly [number, number];
  private readonly step: readonly [number, number];
  private readonly scratch = new Float64Array(3);

  constructor({ name, chart, min, max, cells }: StructuredGridOptions) {
    const dimension = cells.length;
    const enough = (dimension === 1 || dimension === 2) && cells.every((n) => Number.isInteger(n) && n >= 3);
    demand(enough, 'cells', 'one or two whole numbers from 3 up', cells);
    demand(min.length === dimension && min.every(Number.isFinite), 'min', 'a number for each axis', min);
    const beyond = max.length === dimension && max.every((end, axis) => end > min[axis] && end < Infinity);
    demand(beyond, 'max', 'a number above min for each axis', max);
    const flat = dimension === 2;
    this.name = name;
    this.dimension = dimension;
    this.chart = chart;
    this.cells = [cells[0], flat ? cells[1] : 0];
    this.min = [min[0], flat ? min[1] : 0];
    this.step = [(max[0] - min[0]) / cells[0], flat ? (max[1] - min[1]) / cells[1] : 0];
    this.strides = [1, flat ? cells[0] + 3 : 0];
    this.size = (cells[0] + 3) * (flat ? cells[1] + 3 : 1);
  }

  /** Where the value of a node or a ghost is stored. */
  index(i: number, j: number): number {
    return i + 1 + (j + 1) * this.strides[1];
  }

  /** Visits the nodes, and with `ghosts` those too. */
  eachNode(visit: (i: number, j: number, index: number) => void, ghosts = false): void {
    const across = Number(ghosts && this.dimension === 2);
    const along = Number(ghosts);
    for (let j = 0 - across; j <= this.cells[1] + across; j++) {
      for (let i = 0 - along; i <= this.cells[0] + along; i++) visit(i, j, this.index(i, j));
    }
  }

  /** Writes the point at these indices. */
  place(i: number, j: number, x: Float64Array): Float64Array {
    this.chart.place(this.min[0] + i * this.step[0], this.min[1] + j * this.step[1], x);
    return x;
  }

  /** Writes the indices of a point, and returns its distance from the rim in cells, which is negative outside. */
  locate(x: Float64Array, indices: Float64Array): number {
    this.chart.locate(x, indices);
    let depth = Infinity;
    for (let axis = 0; axis < this.dimension; axis++) {
      indices[axis] = (indices[axis] - this.min[axis]) / this.step[axis];
      depth = Math.min(depth, indices[axis], this.cells[axis] - indices[axis]);
    }
    if (this.dimension === 1) indices[1] = 0;
    return depth;
  }

  /** The length of a cell along an axis. Writes the axis's unit vector into `direction`. */
  spacing(axis: number, i: number, j: number, direction: Float64Array = this.scratch): number {
    this.chart.tangent(axis, this.min[0] + i * this.step[0], this.min[1] + j * this.step[1], direction);
    const scale = Math.sqrt(dot(direction, direction));
    for (let k = 0; k < 3; k++) direction[k] /= scale;
    return scale * this.step[axis];
  }

  /** The length of a cell's side that faces along an axis: one on a curve. */
  width(axis: number, i: number, j: number): number {
    return this.dimension === 1 ? 1 : this.spacing(1 - axis, i, j);
  }

  /** The area of a cell, or its length on a curve. */
  area(i: number, j: number): number {
    return this.spacing(0, i, j) * this.width(0, i, j);
  }
}
