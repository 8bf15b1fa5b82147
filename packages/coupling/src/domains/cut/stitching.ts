import { InputError, type DiscreteModel } from '@schwarzkit/core';
import { cellMeasures } from '@schwarzkit/mesh';
import type { StepRecord } from '../../participants/model-participant.js';

/** A model on a piece, with the whole's number of each of its cells. */
interface Part {
  readonly model: DiscreteModel;
  readonly cells: Int32Array;
}

function coefficientsOf({ cellCoefficients }: DiscreteModel): NonNullable<DiscreteModel['cellCoefficients']> {
  if (cellCoefficients) return cellCoefficients;
  throw new InputError('discretization-mismatch', {
    key: 'method',
    message: 'This discretization does not say which coefficients lie in each cell, so it cannot be cut.',
    hint: 'Leave the method at auto.',
  });
}

/**
 * Takes states between a model and the same model on its pieces. A shared value is the pieces' mean, weighted by the
 * measure of their cells around it, which keeps the integral where they disagree. Loads add up.
 */
export class Stitching {
  private readonly length: number;
  /** By piece, for each number of its state: the whole's number, and its share in the mean there. */
  private readonly places: readonly Int32Array[];
  private readonly shares: readonly Float64Array[];

  constructor(whole: DiscreteModel, parts: readonly Part[]) {
    const width = whole.complex ? 2 : 1;
    const outer = coefficientsOf(whole);
    const measures = cellMeasures(whole.mesh);
    const totals = new Float64Array((this.length = width * whole.size));
    this.places = parts.map(({ model }) => new Int32Array(width * model.size));
    this.shares = parts.map(({ model, cells }, p) => {
      const { start, index } = coefficientsOf(model);
      const shares = new Float64Array(width * model.size);
      cells.forEach((cell, own) => {
        for (let k = start[own], j = outer.start[cell]; k < start[own + 1]; k++, j++) {
          for (let w = 0; w < width; w++) {
            this.places[p][width * index[k] + w] = width * outer.index[j] + w;
            shares[width * index[k] + w] += measures[cell];
            totals[width * outer.index[j] + w] += measures[cell];
          }
        }
      });
      return shares;
    });
    this.shares.forEach((shares, p) => this.places[p].forEach((place, k) => (shares[k] /= totals[place])));
  }

  /** A piece's share of a state. */
  restrict(piece: number, state: Float64Array): Float64Array {
    return Float64Array.from(this.places[piece], (place) => state[place]);
  }

  /** The whole's step, from each piece's. */
  step(records: readonly StepRecord[]): StepRecord {
    const [{ time, error, stage, flows }] = records;
    const joined = (of: (record: StepRecord) => Float64Array | undefined, how: 'mean' | 'sum' = 'mean'): Float64Array =>
      this.join(records.map(of) as Float64Array[], how);
    const total = (name: string): number => records.reduce((sum, one) => sum + (one.flows?.[name] ?? 0), 0);
    return {
      time,
      ...(flows && { flows: Object.fromEntries(Object.keys(flows).map((name) => [name, total(name)])) }),
      state: joined((one) => one.state),
      error: error && joined((one) => one.error),
      stage: stage && {
        at: {
          ...stage.at,
          state: joined((one) => one.stage?.at.state),
          rate: stage.at.rate && joined((one) => one.stage?.at.rate),
          load: joined((one) => one.stage?.at.load, 'sum'),
        },
        outputs: {},
      },
      feeds: {},
    };
  }

  private join(vectors: readonly Float64Array[], how: 'mean' | 'sum'): Float64Array {
    const whole = new Float64Array(this.length);
    vectors.forEach((vector, p) => {
      const [places, shares] = [this.places[p], this.shares[p]];
      if (how === 'sum') for (let k = 0; k < places.length; k++) whole[places[k]] += vector[k];
      else for (let k = 0; k < places.length; k++) whole[places[k]] += shares[k] * vector[k];
    });
    return whole;
  }
}
