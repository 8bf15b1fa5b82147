import type { ScalarArgument, VectorArgument } from '@schwarzkit/core';

/** What kind of field a problem has. */
export interface FieldKind {
  readonly rank: 'scalar' | 'vector';
  readonly components: number;
  /** 2 for a complex field, else 1. */
  readonly parts: number;
  /** That of space. */
  readonly dimension: number;
}

/** A form's argument, of either rank. */
export type Argument = ScalarArgument & VectorArgument;

/** A function's value and gradient at a point, and the argument that presents them to a form. */
export class Jet {
  /** Four numbers for each component: its value, then its derivatives by x, y and z. */
  readonly numbers: Float64Array;
  readonly argument: Argument;
  private readonly scalar?: { value: number; grad: Float64Array; tangentialGrad: Float64Array };
  private readonly vector?: { value: Float64Array; grad: Float64Array; symGrad: Float64Array; div: number };

  constructor({ rank, components }: Pick<FieldKind, 'rank' | 'components'>) {
    this.numbers = new Float64Array(4 * components);
    if (rank === 'scalar') this.scalar = { value: NaN, grad: new Float64Array(3), tangentialGrad: new Float64Array(3) };
    else
      this.vector = { value: new Float64Array(3), grad: new Float64Array(9), symGrad: new Float64Array(9), div: NaN };
    this.argument = (this.scalar ?? this.vector) as Argument;
  }

  /** Brings the argument up to date with the numbers, at a point that has this normal. */
  present(normal: Float64Array): Argument {
    const { numbers, scalar, vector } = this;
    if (scalar) {
      const along = numbers[1] * normal[0] + numbers[2] * normal[1] + numbers[3] * normal[2];
      scalar.value = numbers[0];
      for (let k = 0; k < 3; k++) {
        scalar.grad[k] = numbers[k + 1];
        scalar.tangentialGrad[k] = numbers[k + 1] - along * normal[k];
      }
    } else if (vector) {
      const { value, grad, symGrad } = vector;
      for (let i = 0; 4 * i < numbers.length; i++) {
        value[i] = numbers[4 * i];
        for (let j = 0; j < 3; j++) grad[3 * i + j] = numbers[4 * i + j + 1];
      }
      for (let i = 0; i < 3; i++)
        for (let j = 0; j < 3; j++) symGrad[3 * i + j] = (grad[3 * i + j] + grad[3 * j + i]) / 2;
      vector.div = grad[0] + grad[4] + grad[8];
    }
    return this.argument;
  }
}

/** The jets on which the forms of one kind of field are probed. */
export class ProbeJets {
  /** The places in a jet that can be other than zero. */
  readonly places: readonly number[];
  /** For each of those, the jet that is one there and zero elsewhere. */
  readonly units: readonly Jet[];
  /** Two unlike jets that check linearity. Their entries are powers of two, so that scaling by them is exact. */
  readonly positive: Jet;
  readonly negative: Jet;
  /** How often the normal has changed. */
  turns = 0;
  private readonly normal = new Float64Array(3).fill(NaN);

  constructor(kind: FieldKind) {
    this.places = [...Array(4 * kind.components).keys()].filter((place) => place % 4 <= kind.dimension);
    this.units = this.places.map(() => new Jet(kind));
    this.positive = new Jet(kind);
    this.negative = new Jet(kind);
    this.places.forEach((place, k) => {
      this.units[k].numbers[place] = 1;
      this.positive.numbers[place] = [2, 0.25, 4, 0.5, 8][k % 5];
      this.negative.numbers[place] = -[4, 2, 0.125][k % 3];
    });
  }

  /** Makes the tangential gradients those for this normal. */
  face(normal: Float64Array): void {
    if (normal[0] === this.normal[0] && normal[1] === this.normal[1] && normal[2] === this.normal[2]) return;
    this.normal.set(normal);
    this.turns++;
    for (const unit of this.units) unit.present(normal);
    this.positive.present(normal);
    this.negative.present(normal);
  }
}
