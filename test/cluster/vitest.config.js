import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { alias } from '../../vitest.config.js';
import { findJava } from './node/jdk.ts';
import { serverNamed, SERVERS } from './node/servers.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));

function canRun({ name, java, optional }) {
  if (!optional || findJava(java)) return true;
  console.warn(`${name} is left out: it needs a JDK of version ${java} or later.`);
  return false;
}

// NEARTIME_SERVER says which kind of server is already running at NEARTIME_CLUSTER_URL.
const servers = process.env.NEARTIME_CLUSTER_URL ? [serverNamed(process.env.NEARTIME_SERVER)] : SERVERS.filter(canRun);

export default defineConfig({
  root,
  test: {
    // The server needs a core of its own.
    fileParallelism: false,
    projects: servers.map((server) => ({
      root,
      resolve: { alias },
      test: {
        name: server.name,
        include: [server === SERVERS[0] ? 'test/cluster/**/*.test.ts' : 'test/cluster/{node,remote*}.test.ts'],
        globalSetup: 'test/cluster/global-setup.ts',
        fileParallelism: false,
        testTimeout: 600_000,
        hookTimeout: 600_000,
      },
    })),
  },
});
