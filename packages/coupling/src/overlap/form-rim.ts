import { InputError, type Condition, type DiscreteModel, type Facets, type SparseMatrix } from '@schwarzkit/core';
import { traceSpace } from '@schwarzkit/discretization';
import { multiply, product, toComplex, transpose } from '@schwarzkit/linalg';
import { surfaceOf } from '@schwarzkit/mesh';
import type { Channel } from '../engine/link.js';
import { ClosedSystem } from '../participants/closed-system.js';
import { gaussPoints } from '../participants/ports.js';
import { unspread } from '../participants/spread.js';
import { StageSolver } from '../participants/stage-solver.js';
import type { StageInHand } from '../participants/stage-taps.js';
import { factorizingSolver } from '../participants/system-solver.js';
import { forComponents, selection } from '../transfer/columns.js';
import { formMatrix } from '../transfer/integrals.js';
import type { Rim } from './rim.js';

/** The coefficients of a model's trace on some facets. */
export function coefficientsOn(model: DiscreteModel, facets: Facets): Set<number> {
  if (facets.cells.length === 0) return new Set();
  const { surface, nodes } = traceSpace(surfaceOf(model.mesh, facets), model.traceDegree);
  return new Set(model.sample(surface.inCells(nodes)).index);
}

/** The strip of a model's cells that the donor covers. */
interface Strip {
  /** The coefficients that belong to no other cell. */
  readonly enclosed: ReadonlySet<number>;
  /** The matrices that take the two states to the values on its edge: beside other cells, and on `fed` coefficients. */
  readonly edge: { readonly own: SparseMatrix; readonly donor: SparseMatrix };
  /** Selects the coefficients outside it. */
  readonly rest: SparseMatrix;
}

function stripOf({ participant: { model }, port: { components }, donor }: Rim, fed: ReadonlySet<number>): Strip {
  const { size, nodes, positions, cellFunctions } = traceSpace({ mesh: model.mesh }, model.traceDegree);
  const places = Array.from({ length: size }, (_, f) => donor.find(positions.subarray(3 * f, 3 * f + 3)));
  const [inside, outside] = [new Uint8Array(size), new Uint8Array(size)];
  for (let cell = 0; cell + 1 < cellFunctions.start.length; cell++) {
    const functions = cellFunctions.index.subarray(cellFunctions.start[cell], cellFunctions.start[cell + 1]);
    const marks = functions.every((f) => places[f]) ? inside : outside;
    for (const f of functions) marks[f] = 1;
  }
  const values = model.sample(nodes);
  const node = (row: number): number => Math.floor(row / components);
  const rows = new Int32Array(values.rows).map((_, row) => row).filter((row) => inside[node(row)]);
  const picking = (test: (row: number) => unknown): SparseMatrix => selection(rows.filter(test), values.rows);
  const edge = picking((row) => outside[node(row)] || fed.has(values.index[values.start[row]]));
  const coefficients = (picks: SparseMatrix): Set<number> => new Set(product(picks, values).index);
  const within = coefficients(selection(rows, values.rows));
  const rest = model.free.filter((coefficient) => !within.has(coefficient));
  return {
    enclosed: coefficients(picking((row) => !outside[node(row)])),
    edge: { own: product(edge, values), donor: donor.sampling(places, edge) },
    rest: selection(rest, model.size),
  };
}

/**
 * A rim under a condition q + Λ u = q(w) + Λ w, where w stands for the donor's field. A sampled gradient would spoil
 * the undivided answer on matching meshes, and cost an order on others. So only values cross: w solves this model's own
 * equations in the strip that the donor covers, with the donor's values on the strip's edge, and q(w) is its residual.
 * Where the meshes match, w is the donor's field itself.
 *
 * A node that has cells outside the strip, or that lies on another interface too, takes values.
 */
export class FormRim {
  readonly channels: readonly Channel[];
  /** Picks the rows that take the form. */
  private readonly picks: SparseMatrix;
  private readonly stages: StageSolver;
  private lambda?: SparseMatrix;

  /** `others` are the model's facets on other interfaces. */
  constructor(
    private readonly rim: Rim,
    private readonly name: string,
    others: Facets,
  ) {
    const { participant, port, donor } = rim;
    const { model } = participant;
    const shared = coefficientsOn(model, others);
    const { enclosed, edge, rest } = stripOf(rim, new Set([...shared, ...port.operator.index]));
    const fits = (row: number): boolean =>
      enclosed.has(port.operator.index[row]) && !shared.has(port.operator.index[row]);
    const fed = rim.rows();
    this.picks = rim.picking(fed.filter(fits));
    this.stages = new StageSolver(model, factorizingSolver, {}, participant.reading, unspread(model));
    if (!this.takesForm) {
      this.channels = rim.takeValues(name, fed);
      return;
    }
    const operator = rim.open(name, this.picks);
    this.channels = [
      donor.channel(participant, name, edge.donor),
      ...rim.takeValues(
        `${name}##corners`,
        fed.filter((row) => !fits(row)),
      ),
    ];

    const wide = (matrix: SparseMatrix): SparseMatrix => (model.complex ? toComplex(matrix) : matrix);
    const onRim = wide(product(operator, transpose(edge.own)));
    const onRest = wide(rest);
    const closure = { dirichlet: true } as const;
    const ports = { edge: { operator: edge.own, closure }, rest: { operator: rest, closure } };
    let strip: ClosedSystem | undefined;
    const datum = (values: Float64Array, { stage, guess, ...request }: StageInHand): Float64Array => {
      if (!this.lambda) return multiply(onRim, values);
      strip ??= new ClosedSystem(model, new Map(Object.entries(ports)));
      const data = { edge: values, rest: multiply(onRest, guess) };
      const { flux = values } = this.stages.solve(strip, stage, guess.slice(), { ...request, data }).outputs.edge;
      const g = multiply(onRim, flux);
      return multiply(this.lambda, multiply(onRim, values)).map((term, k) => g[k] + term);
    };
    participant.tap(name, { datum, save: () => this.stages.save(), restore: (saved) => this.stages.restore(saved) });
  }

  /** Whether any node can take a form. None can if the overlap is narrower than a cell. */
  get takesForm(): boolean {
    return this.picks.rows > 0;
  }

  close(condition: Condition): void {
    if (!this.takesForm) return;
    const { participant, port } = this.rim;
    this.lambda = undefined;
    if ('dirichlet' in condition) return participant.close(this.name, { dirichlet: true });
    const points = gaussPoints(port.space);
    const scalar = formMatrix({ space: port.space, points }, Float64Array.from(points.weights), condition.form);
    if ((scalar.complex && !participant.complex) || !scalar.values.every(Number.isFinite)) {
      throw new InputError('transmission-mismatch', {
        key: 'transmission',
        message: `"${participant.name}" got a condition that is not finite, or is complex for a real field.`,
        hint: 'Choose another transmission condition.',
      });
    }
    const picks = participant.complex ? toComplex(this.picks) : this.picks;
    this.lambda = product(
      product(picks, forComponents(scalar, port.components, participant.complex)),
      transpose(picks),
    );
    participant.close(this.name, { matrix: this.lambda });
  }

  dispose(): void {
    this.stages.dispose();
  }
}
