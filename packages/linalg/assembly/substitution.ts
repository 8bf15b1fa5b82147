// Solves with the factors of P R A C Q = L D U: permute and scale, sweep forward, apply D⁻¹, sweep back, and undo.
import { indexAt, Scalar } from './direct/scalar';
import { backward, backwardBlock, BLOCK, forward, forwardBlock } from './direct/strips';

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

/** The steps around the sweeps. They work on vectors x whose unknowns are `step` bytes apart. */
class Step {
  @inline static enter<T>(n: usize, side: Side, b: usize, x: usize, step: usize, conjugate: bool): void {
    const order = side.order,
      scale = side.scale;
    for (let k: usize = 0; k < n; k++, x += step) {
      const i = indexAt(order, k);
      let value = Scalar.conjugateIf<T>(conjugate, Scalar.load<T>(b + Scalar.bytes<T>(i)));
      if (scale) value = f64x2.mul(value, v128.load64_splat(scale + (i << 3)));
      Scalar.store<T>(x, value);
    }
    Scalar.store<T>(x, f64x2.splat(0));
  }

  @inline static leave<T>(n: usize, side: Side, x: usize, step: usize, y: usize, conjugate: bool): void {
    const order = side.order,
      scale = side.scale;
    for (let k: usize = 0; k < n; k++, x += step) {
      const i = indexAt(order, k);
      let value = Scalar.conjugateIf<T>(conjugate, Scalar.load<T>(x));
      if (scale) value = f64x2.mul(value, v128.load64_splat(scale + (i << 3)));
      Scalar.store<T>(y + Scalar.bytes<T>(i), value);
    }
  }

  /** x ← D⁻¹ x, conjugated for a Hermitian matrix: Lᴴ y = x is then solved as Lᵀ ȳ = x̄. */
  @inline static divide<T>(plan: Plan, x: usize, step: usize): void {
    const diagonal = plan.diagonal,
      coupling = plan.coupling,
      hermitian = plan.hermitian != 0;
    let carried = f64x2.splat(0);
    for (let k: usize = 0, end = Scalar.bytes<T>(plan.size); k < end; k += sizeof<T>(), x += step) {
      const own = Scalar.load<T>(x);
      let value = Scalar.times<T>(own, Scalar.load<T>(diagonal + k));
      if (coupling) {
        const below = Scalar.load<T>(coupling + k);
        const next = Scalar.times<T>(Scalar.load<T>(x + step), Scalar.conjugateIf<T>(hermitian, below));
        value = f64x2.add(value, f64x2.add(carried, next));
        carried = Scalar.times<T>(own, below);
      }
      Scalar.store<T>(x, Scalar.conjugateIf<T>(hermitian, value));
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
  for (let lane: usize = 0; lane < BLOCK; lane += sizeof<T>())
    Step.enter<T>(n, first, b + lane * n, x + lane, BLOCK, false);
  const length = forwardBlock<T>(plan.table, plan.strips, first.values, first.indices, x) - first.values;
  for (let lane: usize = 0; lane < BLOCK; lane += sizeof<T>()) Step.divide<T>(plan, x + lane, BLOCK);
  backwardBlock<T>(plan.table, plan.strips, second.values + length, second.indices, x, n);
  for (let lane: usize = 0; lane < BLOCK; lane += sizeof<T>()) {
    Step.leave<T>(n, second, x + lane, BLOCK, b + lane * n, plan.hermitian != 0);
  }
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
