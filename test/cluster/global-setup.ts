import type { TestProject } from 'vitest/node';
import { launch } from './node/launch.js';
import { type Server, serverNamed } from './node/servers.js';

declare module 'vitest' {
  interface ProvidedContext {
    cluster: Server & { url: string };
  }
}

/** Starts the server that the project is named after, unless NEARTIME_CLUSTER_URL names a running one. */
export async function setup(project: TestProject) {
  const server = serverNamed(project.name);
  const running = process.env.NEARTIME_CLUSTER_URL;
  const node = running ? undefined : await launch(0, server);
  project.provide('cluster', { ...server, url: running ?? node!.url });
  return async () => void (await node?.stop());
}
