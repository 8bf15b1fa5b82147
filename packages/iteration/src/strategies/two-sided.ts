import { InputError, type Complex, type Condition, type InterfaceSide, type Transmission } from '@schwarzkit/core';
import { minimize } from './minimize.js';

type Pair<T> = readonly [T, T];
type Values = Readonly<Record<string, number>>;

/** Both sides of an interface between two domains. */
export interface TwoSides {
  readonly sides: Pair<InterfaceSide>;
  /** What the law makes of a mode's size on its way to the other side and back. Default: one, as under continuity. */
  readonly gain?: (k: number, omega: number) => number;
}

/** A Fourier mode, with each side's own symbol and the one that it feels from the other. */
interface Mode {
  readonly k: number;
  readonly omega: number;
  readonly gain: number;
  /** The exponent of its decay, across the overlap and back. */
  readonly decay: number;
  readonly own: readonly Complex[];
  readonly felt: readonly Complex[];
}

/** Parameters are found to about this relative accuracy. */
const ACCURACY = 2e-3;

function spread({ min, max }: { min: number; max: number }, count: number): number[] {
  return max > min ? Array.from({ length: count }, (_, i) => min * (max / min) ** (i / (count - 1))) : [max];
}

function modesOf({ sides, gain }: TwoSides): Mode[] {
  const [{ wavenumbers, frequencies, complex, overlap }] = sides;
  const omegas = frequencies ? spread(frequencies, 8) : [0];
  const directed = complex || sides.some(({ own }) => own.tangentialVelocity > 0);
  if (frequencies && directed) omegas.push(...omegas.map((omega) => -omega));
  return spread(wavenumbers, frequencies ? 12 : 32).flatMap((k) =>
    omegas.map((omega) => ({
      k,
      omega,
      gain: gain?.(k, omega) ?? 1,
      decay: overlap ? overlap * sides.reduce((sum, { own }) => sum + own.symbol(k, omega).re / own.diffusion, 0) : 0,
      own: sides.map(({ own }) => own.symbol(k, omega)),
      felt: sides.map(({ other }) => other.symbol(k, omega)),
    })),
  );
}

/** Undefined if a condition has no symbol. */
function worstFactor(conditions: readonly Condition[], modes: readonly Mode[]): number | undefined {
  let worst = 0;
  for (const { k, omega, gain, decay, own, felt } of modes) {
    let squared = gain * gain * (decay ? Math.exp(-2 * decay) : 1);
    for (let s = 0; s < 2; s++) {
      const condition = conditions[s];
      if ('dirichlet' in condition) continue;
      if (!condition.symbol) return undefined;
      const value = condition.symbol(k, omega);
      const re = typeof value === 'number' ? value : value.re;
      const im = typeof value === 'number' ? 0 : value.im;
      squared *= ((re - felt[s].re) ** 2 + (im - felt[s].im) ** 2) / ((re + own[s].re) ** 2 + (im + own[s].im) ** 2);
    }
    worst = Math.max(worst, squared);
  }
  return Math.sqrt(worst);
}

/**
 * The largest factor on a mode's error in one visit to each side, from the own symbols σ and the felt ones σ′:
 *
 *     ρ = gain · |Λ₀ − σ′₀| / |Λ₀ + σ₀| · |Λ₁ − σ′₁| / |Λ₁ + σ₁| · exp(−L Re(σ₀ / κ₀ + σ₁ / κ₁)),
 *
 * where L is the overlap. Undefined if a condition has no symbol.
 */
export function predictedContraction(conditions: Pair<Condition>, interfaceSides: TwoSides): number | undefined {
  return worstFactor(conditions, modesOf(interfaceSides));
}

/**
 * The free parameters of both sides that minimize `predictedContraction`. Two are searched together. More are searched
 * a side at a time, which finds a good choice but perhaps not the best.
 */
export function twoSidedMinMax(transmission: Transmission, interfaceSides: TwoSides): Pair<Values> {
  const { sides } = interfaceSides;
  const all = modesOf(interfaceSides);
  // Only the differences of the decays matter, and the decays themselves may underflow.
  const slowest = Math.min(...all.map(({ decay }) => decay));
  const modes = all.map((mode) => ({ ...mode, decay: mode.decay - slowest }));
  const free = sides.flatMap((side, s) =>
    Object.entries(transmission.free(side)).map(([name, { min, max }]) => {
      if (min > 0 && max >= min && max < Infinity) return { s, name, min: Math.log(min), max: Math.log(max) };
      const hint = 'A free parameter needs a positive, finite range.';
      return refuse(transmission, `offers ${name} between ${min} and ${max}.`, hint);
    }),
  );
  const logs = new Map(free.map((parameter) => [parameter, (parameter.min + parameter.max) / 2]));
  const valuesOn = (side: number): Values =>
    Object.fromEntries([...logs].filter(([{ s }]) => s === side).map(([{ name }, log]) => [name, Math.exp(log)]));
  const factor = (): number =>
    worstFactor(
      sides.map((side, s) => transmission.condition(side, valuesOn(s))),
      modes,
    ) ?? refuse(transmission, 'has free parameters but no symbol to tune them on.', 'Give them values, or a symbol.');

  const rounds = free.length <= 2 ? [free] : [0, 1, 0, 1].map((side) => free.filter(({ s }) => s === side));
  for (const varied of rounds.filter(({ length }) => length > 0)) {
    if (varied.length > 3) refuse(transmission, `leaves ${varied.length} parameters free.`, 'Fix all but 3 of them.');
    const take = (at: readonly number[]): void => varied.forEach((parameter, i) => logs.set(parameter, at[i]));
    take(minimize((at) => (take(at), factor()), varied, ACCURACY).at);
  }
  return [valuesOn(0), valuesOn(1)];
}

function refuse({ name }: Transmission, message: string, hint: string): never {
  throw new InputError('cannot-tune', { key: 'transmission', message: `"${name}" ${message}`, hint });
}
