import type { Operator } from '@schwarzkit/core';
import { arnoldi } from '@schwarzkit/linalg';

/** The largest modulus of an eigenvalue: for an error operator, the rate of its iteration. */
export function spectralRadius(operator: Operator): number {
  const [{ re, im }] = arnoldi(operator).values;
  return Math.hypot(re, im);
}
