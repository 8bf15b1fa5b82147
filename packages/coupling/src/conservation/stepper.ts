import { InputError, SolveError } from '@schwarzkit/core';
import type { ConservationScheme } from '@schwarzkit/discretization';
import type { Stage, TimeIntegrator, TimeLevel } from '@schwarzkit/time-integrators';

/** An implicit stage is solved to this share of the solution's range. */
const TOLERANCE = 1e-13;
/** The pseudo-time step, as a share of the explicit limit, and the most iterations for each such step in a stage. */
const [PSEUDO_STEP, PATIENCE] = [0.5, 200];

/** Steps a scheme whose mass is diagonal, with no linear solver. */
export class Stepper {
  private readonly rate: Float64Array;

  constructor(
    private readonly scheme: ConservationScheme,
    private readonly integrator: TimeIntegrator,
  ) {
    this.rate = new Float64Array(scheme.sampler.masses.length);
  }

  /**
   * Takes a step. A scheme of Shu and Osher's form writes it to `into`, and allocates no other state. `after` is told
   * the state at which each stage took its fluxes, while the scheme still has them.
   */
  step(
    from: TimeLevel,
    end: number,
    into: Float64Array,
    before: () => void,
    after: (u: Float64Array) => void,
  ): TimeLevel {
    const { scheme, integrator, rate } = this;
    const shares = integrator.explicit?.shares;
    if (!shares) return integrator.step({ solve: (stage, u) => (before(), this.relax(stage, u), after(u)) }, from, end);
    const { time, state } = from;
    const step = end - time;
    for (let i = 0; i < shares.length; i++) {
      const u = i === 0 ? state : into;
      const share = shares[i];
      before();
      scheme.rates(i === 0 ? time : time + step * integrator.samples[i - 1].at, u, rate);
      after(u);
      for (let k = 0; k < rate.length; k++) into[k] = state[k] + share * (u[k] - state[k] + step * rate[k]);
    }
    return { time: end, state: into };
  }

  /**
   * Solves U = base + τ u̇(U) by explicit steps in a pseudo-time. For a monotone flux each is a contraction, kinks or not.
   * It ends on that equation's right-hand side, which conserves to rounding.
   */
  private relax({ time, tau, base, known }: Stage, u: Float64Array): void {
    const { scheme, rate } = this;
    if (known.length > 0) {
      const message = `A conservation law cannot take the stages of "${this.integrator.name}".`;
      throw new InputError('integrator-mismatch', { key: 'time.integrator', message, hint: 'Use ssp-rk.' });
    }
    for (let iteration = 0; ; iteration++) {
      scheme.rates(time, u, rate);
      const { step, range } = scheme.limit;
      const stiffness = 1 + tau / (PSEUDO_STEP * step);
      const size = range[1] - range[0] + 0.01 * Math.abs(range[0]);
      let defect = 0;
      for (let k = 0; k < u.length; k++)
        defect = Math.max(defect, Math.abs((rate[k] = base[k] + tau * rate[k]) - u[k]));
      if (defect <= TOLERANCE * size * Math.max(1, stiffness / 10)) return u.set(rate);
      if (iteration > PATIENCE * stiffness) {
        const message = `An implicit stage stalled at the defect ${defect.toPrecision(2)}. Use the flux godunov, or ssp-rk.`;
        throw new SolveError('stagnation', message);
      }
      for (let k = 0; k < u.length; k++) u[k] += (rate[k] - u[k]) / stiffness;
    }
  }
}
