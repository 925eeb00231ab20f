import { spawn } from 'node:child_process';
import { basename, delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { folderOf, jarsOf } from './jars.js';
import { findJava } from './jdk.js';
import { type Server, SERVERS } from './servers.js';

const JVM_OPTIONS = ['-Xms256m', '-Xmx1g', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'];

/** Elasticsearch refuses to load a module whose jars are on the class path too. */
const isTransportJar = (jar: string) => /^(netty|transport-netty4|elasticsearch-ssl-config)-/.test(basename(jar));

export interface RunningNode {
  readonly url: string;
  /** Resolves with the exit status once the node has ended, for any reason. */
  readonly ended: Promise<number>;
  /** Ends the node, which removes its data. */
  stop(): Promise<number>;
}

function argumentsOf(server: Server, port: number): string[] {
  const jars = jarsOf(server);
  const start = (classPath: string[]) => ['-cp', classPath.join(delimiter), join(folderOf(server), 'Launcher.java')];
  if (server.product === 'opensearch') return [...start(jars), String(port), String(server.nodes)];
  const transport = jars.filter(isTransportJar);
  return [...start(jars.filter((jar) => !isTransportJar(jar))), String(port), transport.join(delimiter)];
}

/** Starts a real server on loopback, with its data in a temporary folder. Port 0 takes any free port. */
export async function launch(port = 0, server = SERVERS[0]): Promise<RunningNode> {
  const command = findJava(server.java);
  if (!command) throw new Error(`${server.name} needs a JDK of version ${server.java} or later. Install one.`);
  // Its own process group keeps Ctrl-C from interrupting the orderly close that the end of its input starts.
  const java = spawn(command, [...JVM_OPTIONS, ...argumentsOf(server, port)], { detached: true });
  // New JDKs warn at length about the servers' libraries, so their output is shown only if they fail.
  const complaints = text(java.stderr);
  const ended = new Promise<number>((resolve) => java.on('close', (status) => resolve(status ?? 1)));
  void ended.then(async (status) => status && console.error(await complaints));
  const url = await new Promise<string>((resolve, reject) => {
    java.on('error', reject);
    void ended.then((status) => reject(new Error(`${server.name} ended with status ${status} before it was ready.`)));
    createInterface(java.stdout).on('line', (line) => {
      const announced = /^listening on (.+)/.exec(line);
      if (announced) resolve(announced[1]);
      else console.error(line);
    });
  });
  await fetch(`${url}/_cluster/health?wait_for_status=green&timeout=2m`);
  const stop = () => {
    java.stdin.end();
    return ended;
  };
  return { url, ended, stop };
}
