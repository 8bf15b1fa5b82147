import type { Complex } from '@schwarzkit/core';
import { withOperators, type Operand } from '../vectors/operands.js';
import { entryOf, modulus } from '../vectors/scalars.js';
import { conclude, settle, type EigenOptions, type Eigenpairs, type Settings } from './options.js';
import { eigenpairs, imageOf, inner, orthonormalize, partOf, type RitzPair } from './projection.js';
import { NOISE, Space } from './space.js';

/** Recomputing a residual costs this much more round-off than estimating it. */
const RECOMPUTED_NOISE = 100 * NOISE;

/** Complex coefficients as the space takes them: only their real parts if it is real. */
function native({ width }: Space, y: Float64Array): Float64Array {
  return width === 2 ? y : y.filter((_, i) => i % 2 === 0);
}

/** The Ritz vector x = V y, interleaved, and ‖A x − λ x‖ recomputed from it. */
function realize(space: Space, { value, y }: RitzPair): { vector: Float64Array; residual: number } {
  const { A, ops, width } = space;
  const basis = space.v.slice(0, y.length / 2);
  const parts = (width === 2 ? [y] : [partOf(y, 0), partOf(y, 1)]).map((part) =>
    space.combination(basis, native(space, part)),
  );
  // For a real A and x = p + i q, λ x has the parts (re p − im q) and (im p + re q).
  const multiples =
    width === 2
      ? [[value.re, value.im]]
      : [
          [value.re, -value.im],
          [value.im, value.re],
        ];
  const image = space.take();
  const norms = parts.map((part, k) => {
    A.apply(part, image);
    ops.combine(-1, parts, multiples[k], image);
    return ops.norm(image);
  });
  const vector = width === 2 ? parts[0].slice() : new Float64Array(2 * A.size).map((_, i) => parts[i % 2][i >> 1]);
  space.give(image, ...parts);
  return { vector, residual: Math.hypot(...norms) };
}

/** Shrinks A V = V₊ H to the span of some Ritz vectors (Morgan 1996), and returns the new H. */
function restart(space: Space, H: readonly Float64Array[], kept: readonly RitzPair[]): Float64Array[] {
  const Q = orthonormalize(kept.flatMap(({ y }) => (space.width === 2 ? [y] : [partOf(y, 0), partOf(y, 1)])));
  space.rotate(
    0,
    H.length,
    Q.map((q) => native(space, q)),
  );
  return Q.map((q) => {
    const image = imageOf(H, q);
    return Float64Array.of(...Q.flatMap((other) => inner(other, image)), ...image.subarray(-2));
  });
}

function iterate(space: Space, { count, tolerance, basisSize, maxIterations }: Settings): Eigenpairs<Complex> {
  const limit = Math.max(basisSize, 2 * count + 10);
  const allowed = (value: Complex, noise: number): number => Math.max(tolerance * modulus(value), noise * space.scale);
  let H: Float64Array[] = [];
  space.addRandom();
  for (;;) {
    const { h, norm } = space.expand();
    const column = new Float64Array(2 * H.length + 4);
    h.forEach((value, k) => (column[(2 / space.width) * k] = value));
    column[column.length - 2] = norm;
    const size = H.push(column);
    const spent = space.iterations >= maxIterations;
    if (!spent && (norm > 0 ? size < limit : size < count && space.addRandom())) continue;

    const pairs = eigenpairs(H, space.width === 2);
    const wanted = pairs.slice(0, count);
    const settled = wanted.every(({ value, y }) => norm * modulus(entryOf(y, size - 1, 2)) <= allowed(value, NOISE));
    if (!settled && !spent) {
      H = restart(space, H, pairs.slice(0, count + Math.floor((size - count) / 3)));
      continue;
    }
    const realized = wanted.map((pair) => realize(space, pair));
    const converged =
      wanted.length === count &&
      realized.every(({ residual }, k) => residual <= allowed(wanted[k].value, RECOMPUTED_NOISE));
    if (converged || spent) {
      const [vectors, residuals] = [realized.map(({ vector }) => vector), realized.map(({ residual }) => residual)];
      return { values: wanted.map(({ value }) => value), vectors, residuals, converged, iterations: space.iterations };
    }
    // Restarts on nearly dependent Ritz vectors have spoilt the relation, so begin again from what was found.
    const blend = wanted[0].y.map((_, i) => wanted.reduce((sum, { y }) => sum + y[i], 0));
    const start = space.combination(space.v.slice(0, size), native(space, blend));
    space.truncate(0);
    if (space.append(start, 0).norm === 0) space.addRandom();
    H = [];
  }
}

/**
 * The eigenpairs of largest modulus of any operator, by restarted Arnoldi. The first gives the spectral radius.
 * The vectors are complex and interleaved, even for a real operator. A multiple eigenvalue may be listed only once.
 * For an operator far from normal, a small residual does not imply an accurate eigenvalue.
 */
export function arnoldi(A: Operand, options: EigenOptions = {}): Eigenpairs<Complex> {
  const settings = settle(options);
  return withOperators({ A }, options.workspace, ([operator], lease) => {
    const space = new Space(operator, undefined, lease, options.communicator, settings.seed);
    space.requireRoomFor(settings.count);
    return conclude('Arnoldi', iterate(space, settings), settings);
  });
}
