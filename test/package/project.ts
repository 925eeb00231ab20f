import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execute } from '../examples/execute.js';

/** What npm and the test runner add to the environment, and a stranger's shell would lack. */
const INHERITED = /^(npm_(package|lifecycle)_.*|npm_config_local_prefix|INIT_CWD|NODE_(ENV|PATH|OPTIONS)|VITEST.*)$/;

/** Returns what the command printed. If it fails, that is in the error. */
export async function succeed(cwd: string, command: string, ...args: string[]): Promise<string> {
  const inherited = Object.keys(process.env).filter((name) => INHERITED.test(name));
  const env = Object.fromEntries(inherited.map((name) => [name, undefined]));
  const { status, stdout, stderr } = await execute(command, args, { cwd, env, timeout: 540_000 });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${status}\n${stdout}${stderr}`);
  return stdout;
}

/** A new, empty npm project. */
export class Project {
  readonly folder: string;

  constructor(folder: string, type = 'module') {
    this.folder = folder;
    this.write({ 'package.json': JSON.stringify({ private: true, type }) });
  }

  write(files: Record<string, string>): void {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      writeFileSync(join(this.folder, name), text);
    }
  }

  run(command: string, ...args: string[]): Promise<string> {
    return succeed(this.folder, command, ...args);
  }

  async install(...packages: string[]): Promise<this> {
    await this.run('npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);
    return this;
  }

  /** The path of a program that an installed package brought. */
  bin(name: string): string {
    return join(this.folder, 'node_modules', '.bin', name);
  }
}
