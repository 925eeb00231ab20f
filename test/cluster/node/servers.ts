/** A server that the tests can start from Maven Central. */
export interface Server {
  readonly name: string;
  readonly product: 'opensearch' | 'elasticsearch';
  readonly version: string;
  /** With two nodes every shard has a replica, which is fed by segment replication. */
  readonly nodes: 1 | 2;
  /** The oldest Java that runs it. */
  readonly java: number;
  /** Whether the tests leave it out, rather than fail, if no JDK is new enough. */
  readonly optional?: boolean;
}

/** Every test runs on the first. Only the connector's tests run on the others. */
export const SERVERS: readonly Server[] = [
  { name: 'opensearch-2', product: 'opensearch', version: '2.19.6', nodes: 1, java: 11 },
  { name: 'opensearch-2-replicated', product: 'opensearch', version: '2.19.6', nodes: 2, java: 11 },
  { name: 'elasticsearch-8', product: 'elasticsearch', version: '8.19.4', nodes: 1, java: 17 },
  { name: 'opensearch-3', product: 'opensearch', version: '3.9.0', nodes: 1, java: 21, optional: true },
  { name: 'elasticsearch-9', product: 'elasticsearch', version: '9.0.4', nodes: 1, java: 21, optional: true },
];

export function serverNamed(name = SERVERS[0].name): Server {
  const server = SERVERS.find((each) => each.name === name);
  if (server) return server;
  throw new Error(`There is no server "${name}". Choose from ${SERVERS.map((each) => each.name).join(', ')}.`);
}
