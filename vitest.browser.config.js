import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

export default defineConfig({
  test: { ...base.test, include: ['tooling/integration/test/browser/*.browser.ts'], maxWorkers: 1 },
});
