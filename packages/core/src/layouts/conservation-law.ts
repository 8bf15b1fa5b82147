import type { Coefficient } from './coefficient.js';
import type { Facets } from './mesh.js';

/** What holds on a part of the boundary of a conservation law. All other outer facets are walls. */
export interface ConservationBoundary {
  readonly name: string;
  readonly facets: Facets;
  /** `dirichlet` gives the state outside, `flux` all that enters, and `outflow` lets waves leave. */
  readonly kind: 'dirichlet' | 'flux' | 'outflow';
  readonly value?: Coefficient;
}

/** c u̇ + div f(u, x) − div(p(u, x) grad u) = s(u, x, t), for a discretization that works on fluxes. */
export interface ConservationLaw {
  readonly capacity: Coefficient;
  readonly flux: readonly Coefficient[];
  readonly diffusivity: Coefficient;
  readonly source: Coefficient;
  /** Values that u is expected to take, besides those of its initial and boundary data. */
  readonly range?: readonly [min: number, max: number];
  readonly boundaries: readonly ConservationBoundary[];
}
