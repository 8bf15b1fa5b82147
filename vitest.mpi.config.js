import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

// Each of these tests takes several cores by itself.
export default defineConfig({
  test: {
    ...base.test,
    include: ['tooling/integration/test/mpi/*.mpi.ts', 'packages/*/test/*.ranks.ts'],
    setupFiles: ['tooling/integration/test/mpi/setup.ts'],
    maxWorkers: 1,
    testTimeout: 300_000,
  },
});
