import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Server } from './servers.js';

export const folderOf = ({ product }: Server) => fileURLToPath(new URL(product, import.meta.url));

/** The jars that the server's pom.xml names. Maven is asked only when its last answer is out of date. */
export function jarsOf(server: Server): string[] {
  const folder = folderOf(server);
  const file = join(folder, 'target', `${server.version}.classpath`);
  const read = () => readFileSync(file, 'utf8').trim().split(delimiter);
  const fresh = existsSync(file) && statSync(file).mtimeMs > statSync(join(folder, 'pom.xml')).mtimeMs;
  if (fresh && read().every(existsSync)) return read();

  const goal = ['-B', '-q', 'dependency:build-classpath', `-Dserver.version=${server.version}`];
  const { status, error } = spawnSync('mvn', [...goal, `-Dmdep.outputFile=${file}`], { cwd: folder, stdio: 'inherit' });
  if (error) throw new Error(`Cannot run mvn (${error.message}). Install Maven.`);
  if (status !== 0) throw new Error(`Maven could not fetch ${server.name}; its output is above.`);
  return read();
}
