import type { SparseMatrix } from '@schwarzkit/core';
import type { ByPort, Channel, Participant, Port, PortData, SolveRequest } from '@schwarzkit/coupling';
import { traceSpace } from '@schwarzkit/discretization';
import { factorize, multiply, type Factorization } from '@schwarzkit/linalg';
import type { StructuredGrid } from '../grids/structured-grid.js';
import type { Coefficients } from './conditions.js';
import { donation, gridMatrix, type Constraint } from './grid-system.js';

/** Gmsh's number for an element that is a point. */
const POINT = 15;

/** A port with one number for each of a grid's constraints, at the point of the constraint's last term. */
function portAt(grid: StructuredGrid, constraints: readonly Constraint[]): Port {
  const count = constraints.length;
  const coordinates = new Float64Array(3 * count);
  constraints.forEach(({ terms }, k) => {
    const [i, j] = terms[terms.length - 1];
    grid.place(i, j, coordinates.subarray(3 * k));
  });
  const start = new Int32Array(count + 1).map((_, k) => k);
  const elements = [{ types: new Uint8Array(count).fill(POINT), nodes: { start, index: start.subarray(0, count) } }];
  const mesh = { dimension: 0, spaceDimension: 3, coordinates, elements, groups: [], data: [] };
  return { space: traceSpace({ mesh }, 0) };
}

/**
 * The elliptic solve of one grid. At the port `from NAME` it takes the data of the constraints that this donor serves,
 * and at `to NAME` it gives those of another grid. Its matrix is factorized when it first solves, and then never again.
 */
export class GridParticipant implements Participant {
  readonly name: string;
  readonly ports: Record<string, Port> = {};
  readonly linear = true;
  readonly cost: number;
  /** On nodes and ghosts: the guess, and then the last solution. */
  readonly values: Float64Array;

  private readonly rhs: Float64Array;
  private readonly inlets = new Map<string, readonly Constraint[]>();
  private readonly readings = new Map<string, SparseMatrix>();
  private factors?: Factorization;

  constructor(
    private readonly nodes: StructuredGrid,
    private readonly constraints: readonly Constraint[],
    private readonly coefficients: Coefficients,
  ) {
    this.name = nodes.name;
    this.cost = nodes.size;
    this.values = new Float64Array(nodes.size);
    this.rhs = new Float64Array(nodes.size);
  }

  /** Opens a port here and one in the donor, which is grid `index`, and returns the channel between them. */
  takeFrom(donor: GridParticipant, index: number): Channel {
    const served = this.constraints.filter((constraint) => constraint.donor === index);
    const [inlet, outlet] = [`from ${donor.name}`, `to ${this.name}`];
    this.ports[inlet] = donor.ports[outlet] = portAt(this.nodes, served);
    this.inlets.set(inlet, served);
    this.readings.set(inlet, donation(this.nodes, this.nodes, served));
    donor.readings.set(outlet, donation(donor.nodes, this.nodes, served));
    return {
      to: this.name,
      port: inlet,
      sources: [{ from: donor.name, port: outlet, map: ({ trace }) => trace.slice() }],
    };
  }

  /** Sets the next problem. */
  load(source: Float64Array, boundary: (x: Float64Array) => number, guess: Float64Array | undefined): void {
    const { nodes, rhs } = this;
    const x = new Float64Array(3);
    nodes.eachNode((_i, _j, k) => (rhs[k] = source[k]));
    for (const { row, donor, terms } of this.constraints) {
      if (donor < 0) rhs[row] = boundary(nodes.place(terms[0][0], terms[0][1], x));
    }
    if (guess) this.values.set(guess);
    else this.values.fill(0);
  }

  /** Its conditions are differences on ghost lines, fixed when it is made, so a link has nothing to close. */
  close(): void {}

  responseKey(): string {
    return this.name;
  }

  initial(): Record<string, PortData> {
    return Object.fromEntries([...this.readings].map(([port, map]) => [port, { trace: multiply(map, this.values) }]));
  }

  solve({ incoming }: SolveRequest): ByPort<PortData> {
    for (const [port, served] of this.inlets) served.forEach(({ row }, k) => (this.rhs[row] = incoming[port][0][k]));
    this.factors ??= factorize(gridMatrix(this.nodes, this.constraints, this.coefficients));
    this.factors.apply(this.rhs, this.values);
    return Object.fromEntries(Object.entries(this.initial()).map(([port, data]) => [port, [data]]));
  }

  dispose(): void {
    this.factors = void this.factors?.dispose();
  }
}
