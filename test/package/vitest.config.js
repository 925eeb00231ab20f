import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// No alias here: these tests must reach neartime only through an installed copy.
export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    include: ['test/package/*.test.ts'],
    globalSetup: 'test/package/tarball.ts',
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
