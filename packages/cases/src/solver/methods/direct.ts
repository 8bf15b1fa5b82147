import { factorize } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import { z } from 'zod';
import { defineMethod } from '../method.js';

export const direct = defineMethod({
  name: 'direct',
  contract: 1,
  description: 'A sparse factorization with iterative refinement, on one rank.',
  options: z.strictObject({
    factorization: z.enum(['auto', 'cholesky', 'ldlt', 'lu']).default('auto').describe('Which factorization.'),
  }),
  create: ({ factorization: method }) => ({
    uses: [],
    prepare({ subject: { source, traits } }, communicator) {
      const onFirstRank = <T>(work: () => T): T | undefined =>
        collectively(communicator, () => (communicator.rank === 0 ? work() : undefined));
      const began = performance.now();
      const system = onFirstRank(() => ('mesh' in source ? source.assemble() : source));
      const assemblySeconds = (performance.now() - began) / 1000;
      const factors = onFirstRank(() => system && factorize(system.matrix, { method, traits }));
      return {
        subdomains: 1,
        assemblySeconds,
        choices: [],
        solve({ rhs = system?.rhs, tolerance }) {
          return communicator.broadcast(onFirstRank(() => rhs && factors?.solve(rhs, { tolerance })));
        },
        dispose: () => factors?.dispose(),
      };
    },
  }),
});
