/* eslint-disable @typescript-eslint/no-extraneous-class -- TypeScript parses @inline only on methods. */
// Solves with the factors of P R A C Q = L D U: permute and scale, sweep forward, apply D⁻¹, sweep back, and undo.
import { backwardBlock, BLOCK, forwardBlock } from './direct/blocks';
import { indexAt, Scalar } from './direct/scalar';
import { backward, forward } from './direct/strips';

/** The addresses and sizes of a factorization, as src/direct/factors.ts writes them. An absent array is at 0. */
@unmanaged
class Plan {
  size: usize;
  complex: usize;
  hermitian: usize;
  table: usize;
  strips: usize;
  diagonal: usize;
  coupling: usize;
}

/** L or Uᵀ, with the order and scaling of the rows or columns. Two of these follow the plan. */
@unmanaged
class Side {
  values: usize;
  indices: usize;
  order: usize;
  scale: usize;
}

/** The steps around the sweeps. Each unknown of x takes `step` bytes: an entry for each right-hand side. */
class Step {
  @inline static enter<T>(n: usize, side: Side, b: usize, x: usize, step: usize, conjugate: bool): void {
    const order = side.order,
      scale = side.scale;
    for (let k: usize = 0; k < n; k++, x += step) {
      const i = indexAt(order, k),
        factor = scale ? v128.load64_splat(scale + (i << 3)) : f64x2.splat(1);
      for (let lane: usize = 0; lane < step; lane += sizeof<T>()) {
        const value = Scalar.load<T>(b + lane * n + Scalar.bytes<T>(i));
        Scalar.store<T>(x + lane, f64x2.mul(Scalar.conjugateIf<T>(conjugate, value), factor));
      }
    }
    for (let lane: usize = 0; lane < step; lane += 8) store<f64>(x + lane, 0);
  }

  @inline static leave<T>(n: usize, side: Side, x: usize, step: usize, y: usize, conjugate: bool): void {
    const order = side.order,
      scale = side.scale;
    for (let k: usize = 0; k < n; k++, x += step) {
      const i = indexAt(order, k),
        factor = scale ? v128.load64_splat(scale + (i << 3)) : f64x2.splat(1);
      for (let lane: usize = 0; lane < step; lane += sizeof<T>()) {
        const value = Scalar.conjugateIf<T>(conjugate, Scalar.load<T>(x + lane));
        Scalar.store<T>(y + lane * n + Scalar.bytes<T>(i), f64x2.mul(value, factor));
      }
    }
  }

  /** x ← D⁻¹ x, conjugated for a Hermitian matrix: Lᴴ y = x is then solved as Lᵀ ȳ = x̄. */
  @inline static divide<T>(plan: Plan, x: usize, step: usize): void {
    const diagonal = plan.diagonal,
      coupling = plan.coupling,
      hermitian = plan.hermitian != 0;
    for (let k: usize = 0, end = Scalar.bytes<T>(plan.size); k < end; k += sizeof<T>(), x += step) {
      const e11 = Scalar.load<T>(diagonal + k);
      if (!coupling || !v128.any_true(Scalar.load<T>(coupling + k))) {
        for (let lane: usize = 0; lane < step; lane += sizeof<T>()) {
          Scalar.store<T>(x + lane, Scalar.conjugateIf<T>(hermitian, Scalar.times<T>(Scalar.load<T>(x + lane), e11)));
        }
        continue;
      }
      const e21 = Scalar.load<T>(coupling + k),
        e12 = Scalar.conjugateIf<T>(hermitian, e21);
      k += sizeof<T>();
      const e22 = Scalar.load<T>(diagonal + k);
      for (const next = x + step; x < next; x += sizeof<T>()) {
        const s = Scalar.load<T>(x),
          t = Scalar.load<T>(x + step);
        Scalar.store<T>(
          x,
          Scalar.conjugateIf<T>(hermitian, f64x2.add(Scalar.times<T>(s, e11), Scalar.times<T>(t, e12))),
        );
        Scalar.store<T>(
          x + step,
          Scalar.conjugateIf<T>(hermitian, f64x2.add(Scalar.times<T>(s, e21), Scalar.times<T>(t, e22))),
        );
      }
    }
  }
}

function sideOf(plan: Plan, second: bool): Side {
  return changetype<Side>(changetype<usize>(plan) + offsetof<Plan>() + (second ? offsetof<Side>() : 0));
}

// A⁻ᴴ b is the conjugate of A⁻ᵀ b̄, and Aᵀ has the same factors with their sides exchanged.
function solveOne<T>(plan: Plan, adjoint: bool, b: usize, y: usize, x: usize): void {
  const first = sideOf(plan, adjoint),
    second = sideOf(plan, !adjoint),
    n = plan.size;
  Step.enter<T>(n, first, b, x, sizeof<T>(), adjoint);
  const length = forward<T>(plan.table, plan.strips, first.values, first.indices, x) - first.values;
  Step.divide<T>(plan, x, sizeof<T>());
  backward<T>(plan.table, plan.strips, second.values + length, second.indices, x, n);
  Step.leave<T>(n, second, x, sizeof<T>(), y, adjoint != (plan.hermitian != 0));
}

function solveBlock<T>(plan: Plan, b: usize, x: usize): void {
  const first = sideOf(plan, false),
    second = sideOf(plan, true),
    n = plan.size;
  Step.enter<T>(n, first, b, x, BLOCK, false);
  const length = forwardBlock<T>(plan.table, plan.strips, first.values, first.indices, x) - first.values;
  Step.divide<T>(plan, x, BLOCK);
  backwardBlock<T>(plan.table, plan.strips, second.values + length, second.indices, x, n);
  Step.leave<T>(n, second, x, BLOCK, b, plan.hermitian != 0);
}

/** y = A⁻¹ b or A⁻ᴴ b; y may be b. The work space holds n + 1 entries. */
export function substitute(address: usize, adjoint: bool, b: usize, y: usize, work: usize): void {
  const plan = changetype<Plan>(address);
  if (plan.complex) solveOne<v128>(plan, adjoint, b, y, work);
  else solveOne<f64>(plan, adjoint, b, y, work);
}

/** B ← A⁻¹ B for eight real or four complex columns. The work space holds 8 (n + 1) numbers. */
export function substituteBlock(address: usize, b: usize, work: usize): void {
  const plan = changetype<Plan>(address);
  if (plan.complex) solveBlock<v128>(plan, b, work);
  else solveBlock<f64>(plan, b, work);
}
