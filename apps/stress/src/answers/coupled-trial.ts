// A row of domains under random coupling settings, against the same equations solved as one system.
import { type Communicator, isSolveError, readCase, type Registry, runCase } from 'schwarzkit';
import type { Draws } from './draws.js';
import { type Trial, type Verdict, verdictOn, verdictOnAnswer } from './trial.js';

const NAMES = ['a', 'b', 'c'];
const DEFAULT_TOLERANCE = 1e-8;

const isRoundOff = (error: unknown): boolean => isSolveError(error) && error.code === 'round-off';

function randomDomains(draws: Draws, count: number, nodes: number): Record<string, object> {
  const across = (): number => draws.whole(2, Math.max(2, Math.sqrt(nodes / 8)));
  const [rows, matching] = [across(), draws.chance(0.5)];
  const [unit, level] = [draws.decades(-6, 6), draws.oneOf([0, 1, 300])];
  const held = draws.oneOf(['both', 'both', 'one', 'none']);
  const nonlinear = held !== 'none' && draws.chance(0.2);
  const domainAt = (d: number): object => {
    const diffusivity = unit * draws.decades(-2, 2);
    return {
      mesh: { box: { min: [d, 0], max: [d + 1, 1], cells: [across(), matching ? rows : across()] } },
      physics: {
        type: 'diffusion',
        capacity: unit,
        diffusivity: nonlinear ? `${diffusivity} * (2 + tanh(u - ${level}))` : diffusivity,
        // It sums to zero, so that it needs no boundary to drain it.
        source: `${unit} * (x + y - ${(count + 1) / 2})`,
      },
      discretization: { type: 'lagrange', degree: draws.oneOf([1, 1, 2]) },
      boundaries: {
        ...(d === 0 && held !== 'none' && { xmin: { dirichlet: `${level} + y` } }),
        ...(d === count - 1 && held === 'both' && { xmax: { robin: { coefficient: diffusivity, ambient: level } } }),
      },
      initial: level,
    };
  };
  return Object.fromEntries(NAMES.slice(0, count).map((name, d) => [name, domainAt(d)]));
}

function randomNumerics(draws: Draws, name: string): object {
  return {
    ...draws.someOf(0.5, {
      transmission: draws.oneOf([
        'ventcell',
        'nicem',
        'dirichlet-neumann',
        { type: 'robin', p: draws.decades(-12, 12) },
      ]),
    }),
    ...draws.someOf(0.15, { relaxation: { [name]: draws.oneOf([0.5, draws.decades(-12, 0)]) } }),
  };
}

/** Two or three domains, steady or over a few steps, whose meshes may not match. */
export function coupledTrial(draws: Draws, nodes: number, registry: Registry, communicator: Communicator): Trial {
  const count = draws.whole(2, 3);
  const auto = draws.chance(0.3);
  const methods = ['jacobi', 'gauss-seidel', 'aitken', 'gmres', 'iqn-ils', 'direct'];
  const given = {
    domains: randomDomains(draws, count, nodes),
    interfaces: NAMES.slice(1, count).map((name, i) => ({
      between: [NAMES[i], name],
      ...draws.someOf(0.2, { law: { type: 'resistance', value: draws.decades(-3, 3) } }),
      ...(!auto && randomNumerics(draws, name)),
    })),
    ...draws.someOf(0.3, { time: { end: 0.2, step: 0.1, integrator: draws.oneOf(['backward-euler', 'sdirk']) } }),
    ...(!auto && { coupling: { method: draws.oneOf(methods), maxIterations: 100 } }),
    ...draws.someOf(0.1, { solver: { subdomains: 2 } }),
  };

  /** `auto` owes an answer unless round-off also keeps a direct solve from a tenth of the tolerance. */
  async function isOwed(error: unknown): Promise<boolean> {
    if (!isRoundOff(error)) return true;
    const direct = { ...given, coupling: { method: 'direct', tolerance: DEFAULT_TOLERANCE / 10 } };
    try {
      runCase((await readCase(JSON.stringify(direct), { registry })).case, { registry, communicator });
      return true;
    } catch (failure) {
      return !isRoundOff(failure);
    }
  }

  async function judge(): Promise<Verdict> {
    try {
      const read = await readCase(JSON.stringify(given), { registry });
      const summary = runCase(read.case, { registry, communicator, verify: true })?.summary;
      const { converged, verify = { distance: null, why: 'Rank 0 has the answer.' } } = summary ?? {};
      if (verify.distance === null) return { ending: 'defect', message: verify.why };
      if (!converged) return { ending: 'defect', message: 'A solve that did not converge was returned.' };
      return verdictOnAnswer(verify.distance);
    } catch (error) {
      return verdictOn(error, auto && (await isOwed(error)));
    }
  }
  return { kind: 'coupled', description: given, judge };
}
