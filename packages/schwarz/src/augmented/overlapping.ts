import { add } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import { localOperators, localProblems, type LocalOptions } from '../corrections/local-problems.js';
import type { Decomposition } from '../decomposition/decomposition.js';
import { pick } from '../distributed/indices.js';
import { DistributedMatrix } from '../distributed/matrix.js';
import { Copies, withoutZeros } from './copies.js';
import type { Splitting } from './system.js';

/**
 * Collective. The splitting for subdomains that overlap: B = (diag(Ãᵢ) R − R A) P, where P reads each unknown from the
 * subdomain that owns it. It needs only the matrices, so it takes every kind of transmission condition.
 */
export function splitOverlapping(parts: Decomposition, options: LocalOptions): Splitting {
  const { subdomains, matrix } = parts;
  const { operatorOf, conditions } = localOperators(parts, options);
  const operators = collectively(matrix.context.communicator, () => subdomains.map((each) => operatorOf(each)));
  const local = localProblems(parts, options, { conditions, operatorOf: ({ id }) => operators[id - subdomains[0].id] });
  const copies = new Copies(
    parts,
    local.problems.map(({ unknowns }) => unknowns),
  );
  const merging = copies.merging(
    local.problems.map(({ subdomain, kept }) => {
      const owns = new Float64Array(subdomain.unknowns.length);
      for (const k of subdomain.owned) owns[k] = 1;
      return pick(owns, kept);
    }),
  );

  const { context, restriction, stack } = copies;
  const diagonal = copies.blocks(operators.map((operator) => operator.matrix));
  const excess = add(copies.operator(diagonal).times(restriction.rows()), restriction.times(matrix.rows()), 1, -1);
  const reading = new DistributedMatrix(context, withoutZeros(excess), stack.distribution, matrix.columnDistribution);
  return { copies, diagonal, coupling: reading.times(merging.rows()), local, merging, choices: [] };
}
