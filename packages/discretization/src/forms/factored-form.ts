/** How far a form may miss the value that its factors predict, relative to the sum of its terms' sizes. */
const ROUNDING = 1e-13;

/** A probed form that is linear in some factors: C = Σ pₖ Cₖ. Each Cₖ is found once, and kept without its zeros. */
export class FactoredForm {
  private readonly factors: Float64Array;
  private readonly values: Float64Array;
  /** For each entry of each Cₖ: k and the place in C; then its value, and its weight in the witness. */
  private readonly places: Int32Array;
  private readonly numbers: Float64Array;

  /**
   * `probe` fills `values` for the factors as they stand. The witness is the form's value for one pair of arguments,
   * to which an entry of C contributes with the weight `weightOf` its place.
   */
  constructor(factors: Float64Array, values: Float64Array, probe: () => void, weightOf: (place: number) => number) {
    const given = factors.slice();
    const places: number[] = [];
    const numbers: number[] = [];
    for (let k = 0; k < factors.length; k++) {
      factors.fill(0)[k] = 1;
      probe();
      values.forEach((value, place) => {
        if (value === 0) return;
        places.push(k, place);
        numbers.push(value, weightOf(place));
      });
    }
    factors.set(given);
    this.factors = factors;
    this.values = values;
    this.places = Int32Array.from(places);
    this.numbers = Float64Array.from(numbers);
  }

  /** Fills `values` for the factors as they stand, and returns whether that explains the witness. */
  combine(witness: number): boolean {
    const { factors, values, places, numbers } = this;
    let size = 0;
    for (let k = 0; k < values.length; k++) values[k] = 0;
    for (let k = 0; k < places.length; k += 2) {
      const value = factors[places[k]] * numbers[k];
      values[places[k + 1]] += value;
      witness -= value * numbers[k + 1];
      size += Math.abs(value * numbers[k + 1]);
    }
    return Math.abs(witness) <= ROUNDING * size && size < Infinity;
  }
}
