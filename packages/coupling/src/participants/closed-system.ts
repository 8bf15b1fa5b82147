import { InputError, type DiscreteModel, type DiscreteProblem, type SparseMatrix } from '@schwarzkit/core';
import { add, fromTriplets, multiply, product, submatrix, toComplex, transpose } from '@schwarzkit/linalg';
import { liftOf } from './feedback.js';
import type { Closure, PortData } from './participant.js';
import type { LocalMatrix } from './system-solver.js';

type Data = Readonly<Record<string, Float64Array>>;

/** A flux g − Λ u that is below this share of g has lost too many digits, as beside a far better conductor. */
const CANCELLED = 1e-4;

const largest = (x: Float64Array): number => x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** A port with a closure. `B` takes a state to the trace, and its transpose takes a flux to a load. */
interface ClosedPort {
  readonly name: string;
  readonly B: SparseMatrix;
  readonly Bt: SparseMatrix;
  readonly closure: Closure;
  /** Under a Dirichlet closure, the coefficient of the state that each of the trace's sets, or −1. */
  readonly sets?: Int32Array;
}

const isSource = ({ closure }: ClosedPort): boolean => 'matrix' in closure && closure.throughout === true;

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
  /** Where the numbers of those unknowns lie in a state. */
  private readonly numbers: Int32Array;
  /** What prescribed values take from the rest of the state. */
  private readonly lift?: SparseMatrix;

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
    this.lift = liftOf(
      this.ports.flatMap(({ sets, closure }) =>
        sets && 'dirichlet' in closure && closure.feedback ? { sets, feedback: closure.feedback } : [],
      ),
    );
    this.places = model.free.map((_, place) => place).filter((place) => open[model.free[place]]);
    this.unknowns = this.places.map((place) => model.free[place]);
    const { width, unknowns } = this;
    this.numbers = new Int32Array(width * unknowns.length).map(
      (_, k) => width * unknowns[(k / width) | 0] + (k % width),
    );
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
      addLoad(port.B, this.robinFlux(port, port.closure.matrix, data, state), -1, residual);
    }
  }

  /**
   * What goes out at the closed ports, and their whole load. `residual` is needed only if any of them prescribes. `own`
   * gives the model's residual without the ports' loads. An `unsolved` state has that as its flux, and not g − Λ u.
   */
  outputs(
    data: Data,
    state: Float64Array,
    residual?: Float64Array,
    own?: () => Float64Array,
    unsolved = false,
  ): [Record<string, PortData>, Float64Array] {
    const total = new Float64Array(state.length);
    const ownWithSources = (): Float64Array => {
      const rows = (own as () => Float64Array)();
      for (const { name, B } of this.ports.filter(isSource)) addLoad(B, data[name], -1, rows);
      return rows;
    };
    const outputs = this.ports.map((port): [string, PortData] => {
      const { name, B, closure, sets } = port;
      const trace = multiply(B, state);
      const flux = 'matrix' in closure ? this.robinFlux(port, closure.matrix, data, state) : trace.map(() => 0);
      if (
        'matrix' in closure &&
        own &&
        !isSource(port) &&
        (unsolved || largest(flux) < CANCELLED * largest(data[name]))
      )
        this.recover(port, ownWithSources(), flux);
      if ('dirichlet' in closure && residual) {
        const summed = this.summed(residual);
        sets?.forEach((coefficient, k) => coefficient >= 0 && this.copy(summed, coefficient, flux, k));
        closure.complete?.(flux);
      }
      addLoad(B, flux, 1, total);
      return [name, { trace, flux }];
    });
    return [Object.fromEntries(outputs), total];
  }

  /** The unknowns' equations, from a residual over all coefficients. */
  restrict(whole: Float64Array): Float64Array {
    return this.select(this.summed(whole));
  }

  /** The unknowns' own values, from those of all coefficients. */
  select(whole: Float64Array): Float64Array {
    const { numbers } = this;
    const part = new Float64Array(numbers.length);
    for (let k = 0; k < numbers.length; k++) part[k] = whole[numbers[k]];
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
    if (this.lift) matrix = add(matrix, product(matrix, submatrix(this.lift, this.model.free)));
    const onUnknowns = (whole: SparseMatrix, coefficients: Int32Array, kept: Int32Array): SparseMatrix => {
      if (this.ties.length === 0) return kept.length < whole.rows ? submatrix(whole, kept) : whole;
      const P = this.prolongation(coefficients);
      return product(transpose(P), product(whole, P));
    };
    matrix = onUnknowns(matrix, this.model.free, places);
    const all = new Int32Array(this.model.size).map((_, k) => k);
    const added = this.ports.flatMap(({ B, Bt, closure }) =>
      'matrix' in closure ? onUnknowns(product(Bt, product(closure.matrix, B)), all, unknowns) : [],
    );
    const terms = added.length > 0 ? added.reduce((sum, term) => add(sum, term)) : undefined;
    return {
      matrix: terms ? add(matrix, terms) : matrix,
      nearNullSpace: problem.nearNullSpace().map((mode) => Float64Array.from(places, (k) => mode[k])),
      origin: { problem, places },
      parts: terms && places.length === problem.size ? { problem, terms } : undefined,
    };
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
    const { numbers } = this;
    for (let k = 0; k < numbers.length; k++) whole[numbers[k]] = part[k];
    return whole;
  }

  /** Gives each tie its leader's value, and each prescribed value its feedback, in place. */
  private follow(state: Float64Array): Float64Array {
    for (const tie of this.ties) for (const coefficient of tie) this.copy(state, tie[0], state, coefficient);
    if (this.lift) multiply(this.lift, state).forEach((change, i) => (state[i] += change));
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

  /** Takes a flux from the model's own equations, in the unknowns that this port alone loads. */
  private recover({ B: { rows, start, index, values } }: ClosedPort, own: Float64Array, flux: Float64Array): void {
    const loads = new Int32Array(this.model.size).fill(2);
    for (const coefficient of this.unknowns) loads[coefficient] = 0;
    for (const list of [...this.ties, ...this.ports.filter((port) => !isSource(port)).map(({ B }) => B.index)])
      for (const k of list) loads[k]++;
    for (let row = 0; row < rows; row++) {
      const k = start[row];
      const selects = start[row + 1] === k + 1 && Math.abs(values[this.width * k] - 1) < 1e-12;
      if (selects && loads[index[k]] === 1) this.copy(own, index[k], flux, row);
    }
  }

  private robinFlux({ name, B }: ClosedPort, lambda: SparseMatrix, data: Data, state: Float64Array): Float64Array {
    return multiply(lambda, multiply(B, state)).map((value, k) => data[name][k] - value);
  }

  private copy(from: Float64Array, i: number, to: Float64Array, j: number): void {
    for (let part = 0; part < this.width; part++) to[this.width * j + part] = from[this.width * i + part];
  }
}

/** load += sign Bᵀ flux, touching only the rows of the port. */
function addLoad(
  { rows, start, index, values, complex }: SparseMatrix,
  flux: Float64Array,
  sign: number,
  load: Float64Array,
): void {
  for (let i = 0; i < rows; i++) {
    for (let k = start[i]; k < start[i + 1]; k++) {
      if (complex) {
        load[2 * index[k]] += sign * (values[2 * k] * flux[2 * i] - values[2 * k + 1] * flux[2 * i + 1]);
        load[2 * index[k] + 1] += sign * (values[2 * k] * flux[2 * i + 1] + values[2 * k + 1] * flux[2 * i]);
      } else load[index[k]] += sign * values[k] * flux[i];
    }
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
