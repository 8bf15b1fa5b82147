import { SolveError, type Complex, type DiscreteModel, type Instant, type Part } from '@schwarzkit/core';
import type { SparseMatrix } from '@schwarzkit/core';
import { arnoldi, factorize, multiply } from '@schwarzkit/linalg';
import type { Evolution, TimeIntegrator } from '@schwarzkit/time-integrators';
import { describeExcess, exceeds } from '../engine/step-limits.js';
import type { StepLimit } from './participant.js';

/** The products that the search for the fastest mode may take, and the most by which its residual raises the rate. */
const [PRODUCTS, DOUBT] = [60, 0.02];
/** Forward Euler amplifies every undamped oscillation. It may do so by this factor over the whole run. */
const GROWTH = 10;
/** Without its end, a run is taken to have this many steps. */
const STEPS = 1000;
/** The limit is measured again when the solution has grown by the first factor, or after so many steps. */
const [SUSPICIOUS, PATIENCE] = [100, 50];
/** The square of a larger number overflows. */
const HUGE = 1e150;

/** A mode u̇ + (λ + d) u = 0, of which d is stiff and λ is not. */
interface Mode extends Complex {
  readonly damping: number;
}

/** The factor by which one step changes the size of a mode. */
function amplification(integrator: TimeIntegrator, { re, im, damping }: Mode, step: number): number {
  const rate = (part: Part): number[] => {
    const share = Number(part === 'all' || part === 'nonstiff');
    return [share * re + (part === 'all' || part === 'stiff' ? damping : 0), share * im];
  };
  const mode: Evolution = {
    solve({ base, tau, implicit, known }, u) {
      let [x, y] = base;
      for (const { weight, part, state } of known) {
        const [a, b] = rate(part);
        x -= tau * weight * (a * state[0] - b * state[1]);
        y -= tau * weight * (a * state[1] + b * state[0]);
      }
      const [p, q] = rate(implicit).map((value, k) => tau * value + 1 - k);
      u.set([(x * p + y * q) / (p * p + q * q), (y * p - x * q) / (p * p + q * q)]);
    },
  };
  return Math.hypot(...integrator.step(mode, { time: 0, state: Float64Array.of(1, 0) }, step).state);
}

/** The eigenvalue of largest modulus of M⁻¹ ∂F/∂u, for the part of F that is explicit. */
function fastestMode(model: DiscreteModel, at: Instant, part: Part): Mode {
  const matrixOf = (of: Part, shift: number): SparseMatrix =>
    model.linearize({ time: at.time, state: at.state, part: of }, shift).assemble().matrix;
  const mass = factorize(matrixOf('none', 1));
  try {
    const operatorOf = (matrix: SparseMatrix) => (x: Float64Array, y: Float64Array) =>
      mass.apply(multiply(matrix, x), y);
    const operator = { size: model.free.length, complex: model.complex, apply: operatorOf(matrixOf(part, 0)) };
    const found = arnoldi(operator, { tolerance: 1e-3, maxIterations: PRODUCTS, onFailure: 'return' });
    const [[{ re, im }], [vector], [residual]] = [found.values, found.vectors, found.residuals];
    let damping = 0;
    // A reaction decays all modes alike, the smooth ones too. Only what oscillates can count on diffusion.
    if (part === 'nonstiff' && Math.abs(im) > re) {
      const x = model.complex ? vector : vector.filter((_, i) => i % 2 === 0);
      const y = new Float64Array(x.length);
      operatorOf(matrixOf('stiff', 0))(x, y);
      damping = x.reduce((sum, value, i) => sum + value * y[i], 0) / x.reduce((sum, value) => sum + value ** 2, 0);
    }
    const doubt = 1 + Math.min(DOUBT, residual / Math.hypot(re, im) || 0);
    return { re: doubt * re, im: doubt * im, damping: Math.max(damping || 0, 0) };
  } finally {
    mass.dispose();
  }
}

/** The longest step at which an explicit scheme does not amplify the fastest mode of a model, linearized at a state. */
export function measureStepLimit(
  model: DiscreteModel,
  integrator: TimeIntegrator,
  at: Instant,
  runEnd?: number,
): StepLimit | undefined {
  const { explicit, name } = integrator;
  if (!explicit || model.free.length === 0 || model.algebraic?.includes(1)) return undefined;
  const mode = fastestMode(model, at, explicit.part);
  const rate = Math.hypot(mode.re, mode.im);
  if (!(rate > 0)) return undefined;
  const why = `"${name}" is explicit and the fastest mode has the rate ${Number(rate.toPrecision(3))}`;
  if (mode.re > 0 && Math.abs(mode.im) <= 1e-6 * rate) return { step: explicit.limit / rate, why };
  const isStable = (step: number): boolean =>
    Math.log(amplification(integrator, mode, step)) <=
    step * Math.max(0, -mode.re) +
      (Math.abs(mode.im) / rate) * Math.log(GROWTH) * (runEnd ? step / runEnd : 1 / STEPS) +
      1e-12;
  let [low, high] = [0, 1 / rate];
  for (; isStable(high); [low, high] = [high, 2 * high]) if (high * rate > 1e6) return undefined;
  for (let k = 0; k < 40; k++) {
    if (isStable((low + high) / 2)) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return { step: low, why };
}

function largest(state: Float64Array): number {
  let most = 0;
  for (let i = 0; i < state.length; i++) most = Math.max(most, Math.abs(state[i]));
  return most;
}

/** Knows a model's step limit, and tells growth that the equations have from growth that the scheme makes. */
export class StabilityWatch {
  private measured?: { readonly limit?: StepLimit; readonly size: number };
  private unmeasured = 0;

  constructor(
    private readonly model: DiscreteModel,
    private readonly integrator: TimeIntegrator,
    private readonly first: Instant,
    private readonly runEnd?: number,
  ) {}

  get limit(): StepLimit | undefined {
    return (this.measured ?? this.measure(this.first)).limit;
  }

  save(): unknown {
    return { measured: this.measured, unmeasured: this.unmeasured };
  }

  restore(saved: unknown): void {
    const { measured, unmeasured } = saved as { measured: StabilityWatch['measured']; unmeasured: number };
    [this.measured, this.unmeasured] = [measured, unmeasured];
  }

  /** Throws a SolveError if the step that led here has blown up. */
  judge(reached: Instant, step: number): void {
    const size = largest(reached.state);
    if (!(size < HUGE)) throw new SolveError('not-finite', 'The solution has blown up.');
    // A limit that cannot change was checked before the run.
    if (this.model.linear && this.model.operatorDependencies.length === 0) return;
    const grown = size > SUSPICIOUS * (this.measured ?? this.measure(this.first)).size;
    if (!grown && ++this.unmeasured < PATIENCE) return;
    const { limit } = this.measure(reached);
    if (!exceeds(step, limit)) return;
    this.unmeasured = PATIENCE;
    throw new SolveError('divergence', `The scheme has become unstable. ${describeExcess(step, limit)}`);
  }

  private measure(at: Instant): NonNullable<StabilityWatch['measured']> {
    this.unmeasured = 0;
    const limit = measureStepLimit(this.model, this.integrator, at, this.runEnd);
    return (this.measured = { limit, size: largest(at.state) });
  }
}
