import {
  InputError,
  type Condition,
  type FormCondition,
  type MatrixCondition,
  type Relation,
  type SparseMatrix,
} from '@schwarzkit/core';
import { diagonal, multiply } from '@schwarzkit/linalg';
import type { Closure, Participant, Port, PortData } from '../participants/participant.js';
import { byColumn, forComponents, times, type LinearMap } from '../transfer/columns.js';
import type { Transfer } from '../transfer/in-space.js';
import { formMatrix } from '../transfer/integrals.js';
import { completion, confined, mortarConstraints, without } from './flux-space.js';

/** One side of a contact: its closure, and the datum that the other side's trace and flux make for it. */
export class ContactSide {
  readonly port: Port;
  /** The numbers to each function: components, and parts of complex ones. */
  readonly columns: number;
  /** Makes the datum from the trace and the flux that the law asks of this side. */
  private combine: (trace: Float64Array, flux: () => Float64Array) => Float64Array = (trace) => trace;
  private complete?: (flux: Float64Array) => void;

  constructor(
    readonly participant: Participant,
    readonly portName: string,
    private readonly transfer: Transfer,
    private readonly index: 0 | 1,
    /** The law's relation at each function of the other side. */
    readonly relations: readonly Relation[],
  ) {
    this.port = participant.ports[portName];
    this.columns = (participant.complex ? 2 : 1) * (this.port.components ?? 1);
  }

  /** Takes a condition. `redundant` marks the coefficients whose flux nothing determines. */
  close(condition: Condition | MatrixCondition, redundant: Uint8Array): void {
    const { transfer, participant, port } = this;
    const { complex = false } = participant;
    const own = transfer.sides[this.index];
    const constraints = (lowered: Uint8Array): ReturnType<typeof mortarConstraints> =>
      transfer.matching ? undefined : mortarConstraints(port.space, lowered, complex);
    this.complete = undefined;
    if ('dirichlet' in condition) {
      const held = port.held && constraints(port.held);
      this.complete = held && completion(held, this.wide(own.inverseMass), transfer.heap);
      this.combine = (trace) => trace;
      return this.hand('dirichlet', { dirichlet: true, complete: this.complete });
    }
    const lambda = 'matrix' in condition ? condition.matrix : this.matrixOf(condition);
    if (!lambda.values.every(Number.isFinite)) this.refuse('got a condition that is not finite');
    const neumann = lambda.values.every((value) => value === 0);
    const Z = neumann ? undefined : constraints(redundant)?.Z;
    const { matrix, project } = Z
      ? confined(lambda, Z, this.wide(own.inverseMass), transfer.heap)
      : without(lambda, transfer.matching ? redundant : redundant.map(() => 0));
    this.combine = (trace, flux) => {
      const g = project(flux());
      multiply(matrix, trace).forEach((value, k) => (g[k] += value));
      return g;
    };
    this.hand(neumann ? 'neumann' : 'matrix', { matrix });
  }

  /** The flux that went out here, in every coefficient. */
  fluxOf({ trace, flux }: PortData): Float64Array {
    const whole = flux?.slice() ?? new Float64Array(trace.length);
    this.complete?.(whole);
    return whole;
  }

  /** g = Λ u* + q*, or u* alone, where u* and q* are what the law makes of the other side's trace and flux. */
  datum(other: ContactSide, data: PortData): Float64Array {
    const { trace, flux } = this.asked(other, data);
    return this.combine(trace(), flux);
  }

  /** u* and q*, each when it is called for. */
  asked(other: ContactSide, data: PortData): Record<'trace' | 'flux', () => Float64Array> {
    const { relations, columns } = this;
    const own = this.transfer.sides[this.index];
    const theirs = this.transfer.sides[1 - this.index];
    const flux = other.fluxOf(data);
    const mix = (first: 0 | 2, ofTrace: () => Float64Array, ofFlux: () => Float64Array): Float64Array => {
      const sum = new Float64Array(flux.length);
      [ofTrace, ofFlux].forEach((term, i) => {
        if (relations.every((relation) => relation[first + i] === 0)) return;
        term().forEach((value, k) => (sum[k] += relations[Math.floor(k / columns)][first + i] * value));
      });
      return sum;
    };
    const asValues = mix(
      0,
      () => data.trace,
      () => this.wide(theirs.inverseMass)(flux),
    );
    const asLoads = (): Float64Array =>
      mix(
        2,
        () => this.wide(times(theirs.mass))(data.trace),
        () => flux,
      );
    return { trace: () => this.wide(own.values)(asValues), flux: () => this.wide(own.fluxes)(asLoads()) };
  }

  /** Factors that turn a datum into the root mean square of a trace. `stiffness` is undefined for a trace itself. */
  weights(stiffness: number | undefined): Float64Array {
    const masses = diagonal(this.transfer.sides[this.index].mass);
    const total = masses.reduce((a, b) => a + b);
    const measure = this.transfer.contact.weights.reduce((a, b) => a + b);
    return new Float64Array(this.columns * masses.length).map((_, k) => {
      const share = masses[Math.floor(k / this.columns)] / total;
      return Math.sqrt(share) / (stiffness === undefined ? 1 : stiffness * share * measure);
    });
  }

  /** What enters at each function, by column. */
  inflows(data: PortData): Float64Array {
    if (!this.port.outflow) return this.fluxOf(data);
    return this.wide(times(this.transfer.sides[this.index].mass))(data.trace).map((value) => -value);
  }

  private matrixOf({ form }: FormCondition): SparseMatrix {
    const {
      transfer,
      port,
      participant: { complex = false },
    } = this;
    if (typeof form !== 'function' && !complex) this.refuse('is real, and the condition is complex');
    const scalar = formMatrix(transfer.sides[this.index], transfer.contact.weights, form);
    return forComponents(scalar, port.components ?? 1, complex);
  }

  private wide(map: LinearMap): LinearMap {
    return byColumn(map, this.columns);
  }

  private hand(kind: 'dirichlet' | 'neumann' | 'matrix', closure: Closure): void {
    const { accepts } = this.port;
    if (accepts && !accepts.includes(kind) && !(kind === 'neumann' && accepts.includes('matrix'))) {
      const names = { dirichlet: 'Dirichlet', neumann: 'Neumann', matrix: 'Robin' };
      this.refuse(`takes ${accepts.map((one) => names[one]).join(' or ')} data there, not ${names[kind]} data`);
    }
    this.participant.close(this.portName, closure);
  }

  private refuse(fault: string): never {
    throw new InputError('transmission-mismatch', {
      key: 'transmission',
      message: `"${this.participant.name}" ${fault}.`,
      hint: 'Choose another transmission condition.',
    });
  }
}
