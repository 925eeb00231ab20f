import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { alias } from '../../vitest.config.js';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export default defineConfig({
  root: path('../..'),
  resolve: { alias: [{ find: /^neartime$/, replacement: path('../support/core-entry.ts') }, ...alias] },
  test: {
    include: ['test/{store,search,operators,bindings,storage,sync,remote,rest}/**/*.test.{ts,tsx}'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
