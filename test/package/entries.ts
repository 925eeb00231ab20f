import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ROOT } from '../examples/run-example.js';

export const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** A path that ends in `*` stands for each module in that folder of the source. */
function expand(path: string): string[] {
  if (!path.endsWith('/*')) return [path];
  const modules = readdirSync(join(ROOT, 'src', posix.dirname(path))).filter((name) => name.endsWith('.ts'));
  return modules.map((name) => path.replace('*', posix.basename(name, '.ts')));
}

/** Every entry point, as an application names it. The main one is first. */
export const ENTRIES = Object.keys(manifest.exports)
  .filter((path) => path !== './package.json')
  .flatMap(expand)
  .map((path) => posix.join(manifest.name, path));

export const except = (pattern: RegExp) => ENTRIES.filter((entry) => !pattern.test(entry));

export const importAll = (names: string[]) =>
  names.map((name, at) => `import * as entry${at} from '${name}';\n`).join('');
