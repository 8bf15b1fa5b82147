import { dot, InputError, type Model, type SparseMatrix } from '@schwarzkit/core';
import { facetTransport } from '@schwarzkit/discretization';
import { fromTriplets, product } from '@schwarzkit/linalg';
import { both } from '../contact/tuning.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import { marginOf, type Average } from './averages.js';
import type { Rays } from './rays.js';
import type { Seam } from './seam.js';

/** A domain that strips may reach. */
export interface Member {
  readonly participant: ModelParticipant;
  readonly model: Model;
}

/** The average Q of the flux n·A∇u at each point of a seam. */
export interface Strip {
  /** For each domain that it reaches, the matrix that takes the state to that domain's share of the average. */
  readonly shares: ReadonlyMap<ModelParticipant, SparseMatrix>;
  /** σ at each point. */
  readonly penalties: Float64Array;
  /** The share of the interface at which a wall cuts the strip short. */
  readonly clipped: number;
}

export interface StripOptions {
  readonly average: Average;
  readonly halfWidth: number;
  /** a₁. Default: n·A n, along each ray. */
  readonly bound?: number;
}

/** Gauss points on the rays within one domain: each with its seam point, its weight ds and its kernel. */
type Samples = Record<'cells' | 'reference' | 'points' | 'weights' | 'kernels', number[]>;

/** A ray that a wall cuts short takes the plain mean of what is left of its inner part. Extrapolating would cost most of the step. */
function sampled(
  seam: Seam,
  members: readonly Member[],
  rays: Rays,
  options: StripOptions,
): { samples: Samples[]; clipped: number } {
  const { average, halfWidth: H } = options;
  const samples = members.map((): Samples => ({ cells: [], reference: [], points: [], weights: [], kernels: [] }));
  const meshes = both((s) => members.findIndex(({ participant }) => participant === seam.sides[s]));
  const directions = seam.directions(Math.max(H, 3 * Math.max(...seam.spacings)));
  let clipped = 0;
  seam.weights.forEach((area, q) => {
    const halves = both((s) => {
      const direction = directions.slice(3 * q, 3 * q + 3).map((d) => (s === 0 ? -d : d));
      const ray = { origin: seam.positions[s].subarray(3 * q, 3 * q + 3), direction };
      return { ray, stretches: rays.follow(ray, H, { mesh: meshes[s], cell: seam.inCells[s].cells[q] }) };
    });
    const reaches = halves.map(({ stretches }) => stretches.at(-1)?.to ?? 0);
    const whole = reaches.every((reach) => reach === H);
    const inner = reaches.reduce((sum, reach) => sum + Math.min(reach, H / average.kernel.length), 0);
    const kernel = whole ? average.kernel : average.kernel.map((_, part) => (part === 0 ? H / inner : 0));
    if (!whole) clipped += area / seam.measure;
    for (const { ray, stretches } of halves) {
      for (const { mesh, cell, ...ends } of stretches) {
        const into = samples[mesh];
        kernel.forEach((k, part) => {
          const from = Math.max(ends.from, (part * H) / kernel.length);
          const to = Math.min(ends.to, ((part + 1) * H) / kernel.length);
          if (to <= from || k === 0) return;
          rays.integrate(ray, { mesh, cell, from, to }, members[mesh].participant.model.traceDegree + 1, (xi, ds) => {
            into.cells.push(cell);
            into.reference.push(xi[0], xi[1], xi[2]);
            into.points.push(q);
            into.weights.push(ds);
            into.kernels.push(k / H);
          });
        });
      }
    }
  });
  return { samples, clipped };
}

/**
 * Q q = ∫ k(s) n·A∇u (x + s d) ds over |s| < H, with A and the gradient as each cell on the way has them. The penalty
 * is a margin times ∫ k² a₁ ds, which is the paper's a₁/H or 2 a₁/H on a whole ray.
 */
export function stripAround(seam: Seam, members: readonly Member[], rays: Rays, options: StripOptions): Strip {
  const { samples, clipped } = sampled(seam, members, rays, options);
  const margin = marginOf(options.average);
  const penalties = new Float64Array(seam.weights.length);
  const shares = new Map<ModelParticipant, SparseMatrix>();
  samples.forEach(({ cells, reference, points, weights, kernels }, m) => {
    if (cells.length === 0) return;
    const { participant, model } = members[m];
    const at = { cells: Int32Array.from(cells), reference: Float64Array.from(reference) };
    const normals = at.reference.map((_, k) => seam.normals[3 * points[Math.floor(k / 3)] + (k % 3)]);
    const { conormals, dependencies } = facetTransport(model, participant.model.mesh, at, normals) ?? {};
    if (!conormals || dependencies?.length) {
      throw new InputError('joint-mismatch', {
        message: `"explicit-implicit" needs fixed coefficients, and those of "${participant.name}" depend on ${dependencies?.join(' and ')}.`,
        hint: 'Sources and boundary data may depend on anything, so a reaction can move into the source.',
      });
    }
    points.forEach((q, k) => {
      const a1 = options.bound ?? dot(conormals.subarray(3 * k, 3 * k + 3), normals.subarray(3 * k));
      penalties[q] += margin * weights[k] * kernels[k] ** 2 * a1;
    });
    const sums = fromTriplets({
      ...{ rows: penalties.length, columns: points.length, row: points, column: [...points.keys()] },
      values: weights.map((ds, k) => ds * kernels[k]),
    });
    shares.set(participant, product(sums, participant.model.sample(at, conormals)));
  });
  return { shares, penalties, clipped };
}
