import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { orthonormalize } from '../coarse/orthonormalize.js';
import { concatenate, pick } from '../distributed/indices.js';
import type { Agreement } from './agreement.js';
import { linkedGroups, type InterfaceClass } from './classes.js';

/** A class on which some averages are the same in all the subdomains around it. */
export interface PrimalClass extends InterfaceClass {
  /** The number of averages, and the coarse number of the first. */
  readonly count: number;
  readonly first: number;
  /** The weights of each average on the class's unknowns, one average after another. */
  readonly averages: Float64Array;
}

/** Beside a motion's largest entry this is round-off, as a rotation leaves on its own axis. */
const BLURRED_ZERO = 1e-12;
/** Constraints hold a motion if they see this share of its mean square. Nearly collinear vertices see less. */
const FIRM = 1e-3;

/** The near-null vectors, with exact zeros where they vanish. */
export function cleanMotions(motions: readonly Float64Array[]): Float64Array[] {
  return motions.map((motion) => {
    const largest = motion.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return motion.map((value) => (Math.abs(value) > BLURRED_ZERO * largest ? value : 0));
  });
}

/** An orthonormal basis, one vector after another, for vectors of the same length. */
function spanOf(vectors: readonly Float64Array[]): { rank: number; basis: Float64Array } {
  const basis = concatenate(Float64Array, vectors);
  const length = vectors[0]?.length ?? 0;
  const rank = orthonormalize(basis, length, vectors.length, new Float64Array(vectors.length ** 2));
  return { rank, basis: basis.subarray(0, rank * length) };
}

/** How many motions show on the classes that two bodies share, and whether the held classes alone fix them all. */
function grip(
  motions: readonly Float64Array[],
  held: readonly InterfaceClass[],
  free: readonly InterfaceClass[],
): { rank: number; firm: boolean } {
  const unknowns = concatenate(
    Int32Array,
    [...held, ...free].map((one) => one.unknowns),
  );
  const { rank, basis } = spanOf(motions.map((motion) => pick(motion, unknowns)));
  if (free.length === 0 || rank === 0) return { rank, firm: true };
  const seen = held.reduce((sum, one) => sum + one.unknowns.length, 0);
  if (seen < rank) return { rank, firm: false };
  const onHeld = Matrix.from1DArray(rank, unknowns.length, basis).subMatrix(0, rank - 1, 0, seen - 1);
  const { realEigenvalues } = new EigenvalueDecomposition(onHeld.mmul(onHeld.transpose()), { assumeSymmetric: true });
  return { rank, firm: Math.min(...realEigenvalues) > FIRM * seen };
}

/**
 * Adds classes to those that are `wanted`, until nothing can move freely. A function without energy is a rigid motion
 * on each body. Two bodies with a face between them get that face, unless what they already share ties them. Bodies
 * that are tied in every motion move as one, and any class between such groups is added too. The function is then
 * continuous, so it is zero, and the local and the coarse problems are all nonsingular.
 */
export function completeConstraints(
  classes: readonly InterfaceClass[],
  wanted: readonly InterfaceClass[],
  motions: readonly Float64Array[],
  agreement: Agreement,
): InterfaceClass[] {
  const chosen = new Set(wanted);
  if (agreement.sum(classes.length - chosen.size) === 0) return [...classes];
  const around: InterfaceClass[][] = [];
  for (const one of classes) for (const body of one.bodies) (around[body] ??= []).push(one);

  const from: number[] = [];
  const to: number[] = [];
  for (const face of classes) {
    if (face.bodies.length !== 2) continue;
    const [a, b] = face.bodies;
    const common = around[a].filter(({ bodies }) => bodies.includes(b));
    const gripNow = (): ReturnType<typeof grip> =>
      grip(
        motions,
        common.filter((one) => chosen.has(one)),
        common.filter((one) => !chosen.has(one)),
      );
    if (!gripNow().firm) chosen.add(face);
    const { rank, firm } = gripNow();
    if (!firm || rank < motions.length) continue;
    from.push(a);
    to.push(b);
  }
  const [starts, ends] = [from, to].map(agreement.pool);
  const { componentOf } = linkedGroups(
    [...starts, ...ends].reduce((most, body) => Math.max(most, body + 1), around.length),
    starts,
    ends,
  );
  const joinsGroups = ({ bodies }: InterfaceClass): boolean =>
    bodies.some((body) => componentOf[body] !== componentOf[bodies[0]]);
  const kept = agreement.ofOwners(classes, (one) => Number(chosen.has(one) || joinsGroups(one)));
  return classes.filter((_, c) => kept[c]);
}

/**
 * Gives each class an average for each motion that shows on it: the mean of a scalar; the mean displacement and rotation
 * of a solid. Each unknown counts by its `stiffness`, so that an average follows the stiff part of a mixed face.
 */
export function primalClasses(
  classes: readonly InterfaceClass[],
  motions: readonly Float64Array[],
  stiffness: Float64Array,
  agreement: Agreement,
): PrimalClass[] {
  const averaged = classes.map((one) => {
    const { length } = one.unknowns;
    const weights = pick(stiffness, one.unknowns);
    const mean = weights.reduce((sum, weight) => sum + weight) / length;
    const roots = weights.map((weight) => Math.sqrt(weight / mean));
    const { rank, basis } = spanOf(motions.map((motion) => pick(motion, one.unknowns).map((z, k) => z * roots[k])));
    const averages = basis.map((q, k) => (q * roots[k % length]) / length);
    return { ...one, count: rank, averages };
  });
  const firsts = agreement.firsts(averaged);
  return averaged.map((one, c) => ({ ...one, first: firsts[c] }));
}
