import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** Where Linux and macOS install JDKs, and the path from each to its home. */
const INSTALLED = [['/usr/lib/jvm', ''], ['/Library/Java/JavaVirtualMachines', 'Contents/Home']];

function listJdks() {
  const homes = INSTALLED.filter(([folder]) => existsSync(folder)).flatMap(([folder, home]) =>
    readdirSync(folder).map((name) => join(folder, name, home)),
  );
  if (process.env.JAVA_HOME) homes.unshift(process.env.JAVA_HOME);
  return ['java', ...homes.map((home) => join(home, 'bin', 'java'))].map((command) => {
    // The launchers run from source, so a runtime without the compiler does not count.
    const { stdout } = spawnSync(command, ['--list-modules'], { encoding: 'utf8' });
    return { command, version: Number(/^jdk\.compiler@(\d+)/m.exec(stdout ?? '')?.[1] ?? 0) };
  });
}

let jdks: ReturnType<typeof listJdks> | undefined;

/** The `java` command of the oldest JDK that has at least this version. Old servers do not run on the newest. */
export function findJava(version: number): string | undefined {
  jdks ??= listJdks().sort((a, b) => a.version - b.version);
  return jdks.find((jdk) => jdk.version >= version)?.command;
}
