// Source: Gander and Kwok, SIAM J. Sci. Comput. 34 (2012), sections 3 and 5.2.
import { InputError } from '@schwarzkit/core';

/** One subdomain's copy of an unknown that three or more share. Entries of matrices are real parts. */
export interface CrossPoint {
  /** The problem's number for the unknown. */
  readonly unknown: number;
  /** How many subdomains share it. */
  readonly copies: number;
  /** Its diagonal entry in the whole matrix. */
  readonly assembled: number;
  /** Its diagonal entry in the matrix of this subdomain's cells. */
  readonly own: number;
  /** What the transmission condition adds to that. */
  readonly weight: number;
}

/**
 * The weight at cross points. A number is the share of the `assembled` entry that `own` and the weight must reach
 * together, so zero changes nothing. A function returns the weight itself.
 */
export type CrossPointRule = number | ((point: CrossPoint) => number);

/**
 * The weight that suits a face is too small where more subdomains meet, and the iteration diverges there. Theorem 3.3
 * gives the threshold for congruent wedges; this share is the paper's rule for any other partition.
 */
export const SAFE_SHARE = 0.75;

function refuse(message: string, hint: string): never {
  throw new InputError('invalid-option', { key: 'crossPoints', message, hint });
}

/** The rule as a function whose answers are checked. */
export function crossPointWeight(rule: CrossPointRule): (point: CrossPoint) => number {
  if (typeof rule === 'function') {
    return (point) => {
      const weight = rule(point);
      if (Number.isFinite(weight)) return weight;
      return refuse(`It gave ${weight} for unknown ${point.unknown}.`, 'Return a finite weight.');
    };
  }
  if (!(Number.isFinite(rule) && rule >= 0)) refuse(`It is ${rule}.`, `Give a share from 0, such as ${SAFE_SHARE}.`);
  return ({ assembled, own, weight }) =>
    rule > 0 && (rule * assembled - own - weight) * assembled > 0 ? rule * assembled - own : weight;
}
