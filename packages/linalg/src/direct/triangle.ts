import { invert } from './elimination-tree.js';
import type { Side } from './factors.js';
import type { Sizes } from './front-sizes.js';
import type { ArrayGroup, Growing } from './heap-arrays.js';

/** L or Uᵀ while it grows. Each front's rows or columns are listed in `indices`, pivots first, then a spare. */
export class Triangle {
  readonly values: Growing<Float64Array>;
  readonly indices: Growing<Int32Array>;
  readonly order: Growing<Int32Array>;
  private readonly scale: number = 0;

  constructor(kept: ArrayGroup, n: number, sizes: Sizes, scale: Float64Array | undefined) {
    this.values = kept.numbers(sizes.values);
    this.indices = kept.integers(sizes.indices);
    this.order = kept.integers(n);
    if (scale) this.scale = kept.copyOfNumbers(scale);
  }

  /** Renumbers from the analysis's order to that of the pivots taken. `original` is the former's place in A. */
  finish(valueCount: number, indexCount: number, original: Int32Array): Side {
    this.values.trim(valueCount);
    const order = this.order.array;
    const indices = this.indices.array;
    const n = order.length;
    const position = invert(order);
    for (let e = 0; e < indexCount; e++) if (indices[e] < n) indices[e] = position[indices[e]];
    for (let k = 0; k < n; k++) order[k] = original[order[k]];
    return { values: this.values.address, indices: this.indices.address, order: this.order.address, scale: this.scale };
  }
}
