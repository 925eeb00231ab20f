import { parseArgs } from 'node:util';
import { launch } from './launch.js';
import { serverNamed } from './servers.js';

try {
  const options = { port: { type: 'string', default: '9200' }, server: { type: 'string' } } as const;
  const { port, server: name } = parseArgs({ options }).values;
  if (!/^\d+$/.test(port) || Number(port) > 65535) throw new Error(`--port takes 0 to 65535, not "${port}".`);
  const server = serverNamed(name);
  const node = await launch(Number(port), server);
  console.log(`${server.name} is listening on ${node.url}. Ctrl-C stops it and removes its data.`);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => void node.stop());
  process.exitCode = await node.ended;
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
