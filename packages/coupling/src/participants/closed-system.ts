import { InputError, type DiscreteModel, type DiscreteProblem, type SparseMatrix } from '@schwarzkit/core';
import { add, multiply, product, submatrix, toComplex, transpose } from '@schwarzkit/linalg';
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

/** A model's equations with what its ports add: loads Bᵀ (g − Λ B u), and values that they prescribe. */
export class ClosedSystem {
  private readonly ports: readonly ClosedPort[];
  private readonly width: number;
  /** The coefficients that remain unknown, and their places among the model's free ones. */
  private readonly unknowns: Int32Array;
  private readonly places: Int32Array;

  constructor(
    private readonly model: DiscreteModel,
    closed: ReadonlyMap<string, { readonly operator: SparseMatrix; readonly closure: Closure }>,
  ) {
    this.width = model.complex ? 2 : 1;
    const open = new Uint8Array(model.size);
    for (const coefficient of model.free) open[coefficient] = 1;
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
        sets?.forEach((coefficient, k) => coefficient >= 0 && this.copy(residual, coefficient, flux, k));
        closure.complete?.(flux);
      }
      multiply(Bt, flux).forEach((load, i) => (total[i] += load));
      return [name, { trace, flux }];
    });
    return [Object.fromEntries(outputs), total];
  }

  /** The entries of a vector over all coefficients that belong to unknowns. */
  restrict(whole: Float64Array): Float64Array {
    const part = new Float64Array(this.width * this.unknowns.length);
    this.unknowns.forEach((coefficient, k) => this.copy(whole, coefficient, part, k));
    return part;
  }

  /** The inverse of `restrict`, with zeros elsewhere. */
  extend(part: Float64Array): Float64Array {
    const whole = new Float64Array(this.width * this.model.size);
    this.unknowns.forEach((coefficient, k) => this.copy(part, k, whole, coefficient));
    return whole;
  }

  /** The matrix on the unknowns, from the model's own on its free coefficients. */
  matrixOf(problem: DiscreteProblem): LocalMatrix {
    if (this.ports.length === 0) return { problem };
    const { places, unknowns } = this;
    let { matrix } = problem.assemble();
    if (places.length < matrix.rows) matrix = submatrix(matrix, places);
    for (const { B, Bt, closure } of this.ports) {
      if ('matrix' in closure) matrix = add(matrix, submatrix(product(Bt, product(closure.matrix, B)), unknowns));
    }
    return { matrix, nearNullSpace: problem.nearNullSpace().map((mode) => Float64Array.from(places, (k) => mode[k])) };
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
