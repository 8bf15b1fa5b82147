import { InputError, type Complex, type FormCondition, type InterfaceSide, type Transmission } from '@schwarzkit/core';
import { minimize } from './minimize.js';

/** Samples of the band, evenly spread in log k. */
const SAMPLES = 24;
/** Parameters are found to about this relative accuracy. */
const ACCURACY = 2e-3;
const MOST_PARAMETERS = 3;

/** What one Fourier mode meets at an interface. */
interface Mode {
  readonly k: number;
  /** The condition that would not reflect it: the other side's symbol. */
  readonly ideal: Complex;
  /** This side's symbol, rescaled to the other side's diffusion. */
  readonly own: Complex;
  /** Its decay across the overlap, over that of the lowest mode: in a strong flow the decay itself underflows. */
  readonly decay: number;
}

function modesOf({ wavenumbers, own, other, overlap }: InterfaceSide): Mode[] {
  const { min, max } = wavenumbers;
  const count = max > min ? SAMPLES : 1;
  // With flow along the interface, the modes that run with it and against it differ.
  const signs = own.tangentialVelocity > 0 || other.tangentialVelocity > 0 ? [1, -1] : [1];
  const scale = other.diffusion / own.diffusion;
  const rate = (k: number): number => (own.symbol(k).re / own.diffusion + other.symbol(k).re / other.diffusion) / 2;
  const slowest = rate(min);
  return Array.from({ length: count }, (_, i) => min * (max / min) ** (i / (SAMPLES - 1))).flatMap((size) =>
    signs.map((sign) => {
      const k = sign * size;
      const ideal = other.symbol(k);
      const { re, im } = own.symbol(k);
      const decay = Math.exp(-overlap * (rate(k) - slowest));
      return { k, ideal, own: { re: scale * re, im: scale * im }, decay };
    }),
  );
}

function worstReflection(symbol: NonNullable<FormCondition['symbol']>, modes: readonly Mode[]): number {
  let worst = 0;
  for (const { k, ideal, own, decay } of modes) {
    const value = symbol(k, 0);
    const re = typeof value === 'number' ? value : value.re;
    const im = typeof value === 'number' ? 0 : value.im;
    const squared = ((re - ideal.re) ** 2 + (im - ideal.im) ** 2) / ((re + own.re) ** 2 + (im + own.im) ** 2);
    worst = Math.max(worst, decay * decay * squared);
  }
  return Math.sqrt(worst);
}

/**
 * The strategy that minimizes, over the free parameters, the worst reflection over the side's band of wavenumbers:
 *
 *     ρ(k) = |Λ(k) − σ_other(k)| / |Λ(k) + σ_own(k)| · exp(−L Re λ(k)),
 *
 * with the models' symbols σ, the overlap L and the mean decay rate λ = σ / κ of the two sides. σ_own is rescaled to the
 * other side's diffusion: the product of both sides' factors then holds across any jump, with each side tuned alone.
 */
export function minMax(transmission: Transmission, side: InterfaceSide): Record<string, number> {
  const free = Object.entries(transmission.free(side));
  if (free.length === 0) return {};
  const refuse = (message: string, hint: string): never => {
    throw new InputError('cannot-tune', { key: 'transmission', message: `"${transmission.name}" ${message}`, hint });
  };
  if (free.length > MOST_PARAMETERS) {
    refuse(`leaves ${free.length} parameters free.`, `Fix all but ${MOST_PARAMETERS} of them.`);
  }
  // Without diffusion all modes cross alike, so the symbol is one number, in the middle of the range. It may be zero.
  if (side.own.diffusion === 0 || side.other.diffusion === 0) {
    return Object.fromEntries(free.map(([name, { min, max }]) => [name, Math.sqrt(min * max)]));
  }
  for (const [name, { min, max }] of free) {
    if (!(min > 0 && max >= min && max < Infinity)) {
      refuse(`offers ${name} between ${min} and ${max}.`, 'A free parameter needs a positive, finite range.');
    }
  }

  const modes = modesOf(side);
  const valuesAt = (logs: readonly number[]): Record<string, number> =>
    Object.fromEntries(free.map(([name], i) => [name, Math.exp(logs[i])]));
  const { at } = minimize(
    (logs) => {
      const condition = transmission.condition(side, valuesAt(logs));
      if ('symbol' in condition && condition.symbol) return worstReflection(condition.symbol, modes);
      return refuse('has free parameters but no symbol to tune them on.', 'Give them values, or give it a symbol.');
    },
    free.map(([, { min, max }]) => ({ min: Math.log(min), max: Math.log(max) })),
    ACCURACY,
  );
  return valuesAt(at);
}
