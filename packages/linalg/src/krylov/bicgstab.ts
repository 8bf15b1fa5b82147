import { InputError, type Complex, type Solved } from '@schwarzkit/core';
import { requireLength } from '../sparse/check.js';
import type { Operand } from '../vectors/operands.js';
import { fillRandom, randomStream } from '../vectors/random.js';
import { entryOf, modulus, over, times } from '../vectors/scalars.js';
import { isSafeSquare } from '../vectors/vector-ops.js';
import { drive } from './drive.js';
import type { KrylovOptions } from './options.js';
import type { Cycle, Ending, Run } from './run.js';

/** The cosine between residual and shadow often sinks to round-off in a healthy run, so only far less is zero. */
const ORTHOGONAL = 1e-24;
/** A step that multiplies or divides by more than this loses half the digits. */
const LARGEST_GROWTH = 1e8;
/** Stands in for a vanishing cosine in ω (Sleijpen and van der Vorst 1995). */
const SAFE_COSINE = 0.7;

function prepare(run: Run): Cycle {
  const { A, ops, x, r, width, options } = run;
  const [shadow, p, v, t] = [run.vector(), run.vector(), run.vector(), run.vector()];
  const scratch = run.B ? run.vector() : t;
  const random = randomStream(2, options.communicator?.rank);
  const products = new Float64Array(4);
  let brokeDown = false;
  if (options.shadow) {
    requireLength(options.shadow, x.length, 'shadow');
    shadow.set(options.shadow);
    const norm = ops.norm(shadow);
    if (!Number.isFinite(norm))
      throw new InputError('not-finite', { key: 'shadow', message: `The norm of this vector is ${norm}.` });
  }

  /** uᴴ w and ‖w‖, in one reduction. */
  function measure(u: Float64Array, w: Float64Array): [Complex, number] {
    ops.dots([w, u], w, products);
    return [entryOf(products, 1, width), isSafeSquare(products[0]) ? Math.sqrt(products[0]) : ops.norm(w)];
  }

  function add(sign: number, { re, im }: Complex, from: Float64Array, to: Float64Array): void {
    if (width === 1) ops.axpy(sign * re, from, to);
    else ops.combine(sign, [from], [re, im], to);
  }

  const cycle: Cycle = (residual, target) => {
    if (brokeDown) fillRandom(shadow, random);
    else if (!options.shadow) ops.copy(r, shadow);
    const shadowNorm = ops.norm(shadow);
    ops.copy(r, p);
    let [rho] = measure(shadow, r);
    for (;;) {
      if (modulus(rho) <= ORTHOGONAL * shadowNorm * residual) return 'breakdown';
      const direction = run.precondition(p, scratch);
      A.apply(direction, v);
      const [sigma, vNorm] = measure(shadow, v);
      if (!Number.isFinite(vNorm)) return 'not-finite';
      if (vNorm === 0) return 'singular';
      const alpha = over(rho, sigma);
      if (!(modulus(alpha) * vNorm < LARGEST_GROWTH * residual)) return 'breakdown';
      add(1, alpha, direction, x);
      add(-1, alpha, v, r);
      residual = ops.norm(r);
      if (residual <= target) return run.step(residual, target) as Ending;

      const correction = run.precondition(r, scratch);
      A.apply(correction, t);
      const [overlap, tNorm] = measure(r, t);
      if (!Number.isFinite(tNorm)) return 'not-finite';
      if (tNorm === 0) return run.step(residual, target) ?? 'singular';
      const omega =
        modulus(overlap) * LARGEST_GROWTH > tNorm * residual
          ? { re: overlap.re / tNorm / tNorm, im: -overlap.im / tNorm / tNorm }
          : { re: (SAFE_COSINE * residual) / tNorm, im: 0 };
      add(1, omega, correction, x);
      add(-1, omega, t, r);
      [rho, residual] = measure(shadow, r);
      const ending = run.step(residual, target);
      if (ending) return ending;

      // p = r + β (p − ω v), where β = (ρ / ρ_old)(α / ω) = ρ / (σ ω).
      const beta = over(rho, times(sigma, omega));
      add(-1, omega, v, p);
      if (width === 1) ops.axpby(1, r, beta.re, p);
      else {
        ops.copy(r, t);
        add(1, beta, p, t);
        ops.copy(t, p);
      }
    }
  };

  return (residual, target) => {
    const ending = cycle(residual, target);
    if (ending === 'breakdown' && !brokeDown) {
      brokeDown = true;
      run.choices.push({
        what: 'shadow',
        value: 'random',
        why: `the recurrence broke down in iteration ${run.iterations + 1}`,
      });
    }
    return ending;
  };
}

/**
 * BiCGStab (van der Vorst 1992), preconditioned on the right: fixed memory, and two products an iteration.
 * After a breakdown it restarts from the true residual with a random shadow.
 */
export function bicgstab(A: Operand, b: Float64Array, options: KrylovOptions = {}): Solved {
  return drive({ name: 'bicgstab', title: 'BiCGStab', prepare }, A, b, options);
}
