import { InputError, type DiscreteModel, type DiscreteProblem, type SparseMatrix } from '@schwarzkit/core';
import { add, fromTriplets, multiply, product, submatrix, toComplex, transpose } from '@schwarzkit/linalg';
import type { Closure, PortData } from './participant.js';
import type { LocalMatrix } from './system-solver.js';

type Data = Readonly<Record<string, Float64Array>>;

/** A port with a closure. `B` takes a state to the trace, and its transpose takes a flux to a load. */
interface ClosedPort {
  readonly name: string;
  readonly B: SparseMatrix;
  readonly Bt: SparseMatrix;
  readonly closure: Closure;
  /** Under a Dirichlet closure, the coefficient of the state that each of the trace's sets, or −1. */
  readonly sets?: Int32Array;
}

/**
 * A model's equations with what its ports add: loads Bᵀ (g − Λ B u), and values that they prescribe. In each of `ties`,
 * the first coefficient leads: the others take its value, and add their equations to its own.
 */
export class ClosedSystem {
  readonly ports: readonly ClosedPort[];
  private readonly width: number;
  /** The coefficients that remain unknown, and their places among the model's free ones. */
  private readonly unknowns: Int32Array;
  private readonly places: Int32Array;

  constructor(
    private readonly model: DiscreteModel,
    closed: ReadonlyMap<string, { readonly operator: SparseMatrix; readonly closure: Closure }>,
    readonly ties: readonly Int32Array[] = [],
  ) {
    this.width = model.complex ? 2 : 1;
    const open = new Uint8Array(model.size);
    for (const coefficient of model.free) open[coefficient] = 1;
    for (const tie of ties) for (const follower of tie.subarray(1)) open[follower] = 0;
    this.ports = [...closed].map(([name, { operator, closure }]) => {
      const B = model.complex ? toComplex(operator) : operator;
      const sets = 'dirichlet' in closure ? claim(name, operator, open) : undefined;
      return { name, B, Bt: transpose(B), closure, sets };
    });
    this.places = model.free.map((_, place) => place).filter((place) => open[model.free[place]]);
    this.unknowns = this.places.map((place) => model.free[place]);
  }

  /** Whether any port's flux can be known only from the residual. */
  get prescribes(): boolean {
    return this.ports.some(({ sets }) => sets);
  }

  prescribe(data: Data, state: Float64Array): void {
    for (const { name, sets } of this.ports) {
      sets?.forEach((coefficient, k) => coefficient >= 0 && this.copy(data[name], k, state, coefficient));
    }
    this.follow(state);
  }

  /** Takes the loads of the matrix closures off a residual. */
  subtractLoads(data: Data, state: Float64Array, residual: Float64Array): void {
    for (const port of this.ports) {
      if (!('matrix' in port.closure)) continue;
      const load = multiply(port.Bt, this.robinFlux(port, port.closure.matrix, data, state));
      for (let i = 0; i < load.length; i++) residual[i] -= load[i];
    }
  }

  /** What goes out at the closed ports, and their whole load. `residual` is needed only if any of them prescribes. */
  outputs(data: Data, state: Float64Array, residual?: Float64Array): [Record<string, PortData>, Float64Array] {
    const total = new Float64Array(state.length);
    const outputs = this.ports.map((port): [string, PortData] => {
      const { name, B, Bt, closure, sets } = port;
      const trace = multiply(B, state);
      const flux = 'matrix' in closure ? this.robinFlux(port, closure.matrix, data, state) : trace.map(() => 0);
      if ('dirichlet' in closure && residual) {
        const summed = this.summed(residual);
        sets?.forEach((coefficient, k) => coefficient >= 0 && this.copy(summed, coefficient, flux, k));
        closure.complete?.(flux);
      }
      multiply(Bt, flux).forEach((load, i) => (total[i] += load));
      return [name, { trace, flux }];
    });
    return [Object.fromEntries(outputs), total];
  }

  /** The unknowns' equations, from a residual over all coefficients. */
  restrict(whole: Float64Array): Float64Array {
    const part = new Float64Array(this.width * this.unknowns.length);
    const summed = this.summed(whole);
    this.unknowns.forEach((coefficient, k) => this.copy(summed, coefficient, part, k));
    return part;
  }

  /** The unknowns' own values, from those of all coefficients. */
  select(whole: Float64Array): Float64Array {
    const part = new Float64Array(this.width * this.unknowns.length);
    this.unknowns.forEach((coefficient, k) => this.copy(whole, coefficient, part, k));
    return part;
  }

  /** The change in all coefficients for a change in the unknowns. */
  extend(part: Float64Array): Float64Array {
    return this.follow(this.scatter(part));
  }

  /** A residual with the unknowns' equations in their own rows, and zeros elsewhere. */
  condense(whole: Float64Array): Float64Array {
    return this.scatter(this.restrict(whole));
  }

  /** The matrix on the unknowns, from the model's own on its free coefficients. */
  matrixOf(problem: DiscreteProblem): LocalMatrix {
    if (this.ports.length === 0 && this.ties.length === 0) return { problem };
    const { places, unknowns } = this;
    let { matrix } = problem.assemble();
    const onUnknowns = (whole: SparseMatrix, coefficients: Int32Array, kept: Int32Array): SparseMatrix => {
      if (this.ties.length === 0) return kept.length < whole.rows ? submatrix(whole, kept) : whole;
      const P = this.prolongation(coefficients);
      return product(transpose(P), product(whole, P));
    };
    matrix = onUnknowns(matrix, this.model.free, places);
    const all = new Int32Array(this.model.size).map((_, k) => k);
    for (const { B, Bt, closure } of this.ports) {
      if ('matrix' in closure) matrix = add(matrix, onUnknowns(product(Bt, product(closure.matrix, B)), all, unknowns));
    }
    return { matrix, nearNullSpace: problem.nearNullSpace().map((mode) => Float64Array.from(places, (k) => mode[k])) };
  }

  /** The matrix of `extend`, in the rows of some coefficients. */
  private prolongation(coefficients: Int32Array): SparseMatrix {
    const unknownOf = new Int32Array(this.model.size).fill(-1);
    this.unknowns.forEach((coefficient, k) => (unknownOf[coefficient] = k));
    for (const tie of this.ties) for (const coefficient of tie) unknownOf[coefficient] = unknownOf[tie[0]];
    const row = coefficients.map((_, i) => i).filter((i) => unknownOf[coefficients[i]] >= 0);
    const column = row.map((i) => unknownOf[coefficients[i]]);
    const values = new Float64Array(row.length).fill(1);
    const P = fromTriplets({ rows: coefficients.length, columns: this.unknowns.length, row, column, values });
    return this.model.complex ? toComplex(P) : P;
  }

  private scatter(part: Float64Array): Float64Array {
    const whole = new Float64Array(this.width * this.model.size);
    this.unknowns.forEach((coefficient, k) => this.copy(part, k, whole, coefficient));
    return whole;
  }

  /** Gives each tie its leader's value, in place. */
  private follow(state: Float64Array): Float64Array {
    for (const tie of this.ties) for (const coefficient of tie) this.copy(state, tie[0], state, coefficient);
    return state;
  }

  /** A residual with the sum of each tie's rows in its leader's. */
  private summed(residual: Float64Array): Float64Array {
    const { ties, width } = this;
    const sums = ties.length === 0 ? residual : residual.slice();
    for (const tie of ties) {
      for (const follower of tie.subarray(1)) {
        for (let part = 0; part < width; part++) sums[width * tie[0] + part] += residual[width * follower + part];
      }
    }
    return sums;
  }

  private robinFlux({ name, B }: ClosedPort, lambda: SparseMatrix, data: Data, state: Float64Array): Float64Array {
    return multiply(lambda, multiply(B, state)).map((value, k) => data[name][k] - value);
  }

  private copy(from: Float64Array, i: number, to: Float64Array, j: number): void {
    for (let part = 0; part < this.width; part++) to[this.width * j + part] = from[this.width * i + part];
  }
}

/** The coefficient that each row of a trace selects, if it is still open; it is then no longer. */
function claim(port: string, { rows, start, index, values }: SparseMatrix, open: Uint8Array): Int32Array {
  return new Int32Array(rows).map((_, row) => {
    const k = start[row];
    if (start[row + 1] === k) return -1;
    if (start[row + 1] !== k + 1 || Math.abs(values[k] - 1) > 1e-9) {
      throw new InputError('transmission-mismatch', {
        key: 'transmission',
        message: `The trace on "${port}" is not a set of nodal values, so it cannot be prescribed.`,
        hint: 'Use a Robin condition.',
      });
    }
    if (!open[index[k]]) return -1;
    open[index[k]] = 0;
    return index[k];
  });
}
