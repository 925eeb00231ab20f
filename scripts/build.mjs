// Builds dist/ as ES modules, and dist/cjs/ as CommonJS for the hosts that cannot require those, such as Jest.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const DIST = join(ROOT, 'dist');
const COMMONJS = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, esModuleInterop: true };

function writeCommonJs(name, text) {
  const path = join(DIST, 'cjs', name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** The two builds share their types. With a copy for each, an `Index` of one would not be assignable to the other's. */
function declarationsOf(name) {
  const steps = name.split(sep);
  const comment = '// @ts-ignore Under "module": "node16" this import is reported, but its types resolve.';
  return `${comment}\nexport * from '${'../'.repeat(steps.length)}${steps.join('/')}';\n`;
}

rmSync(DIST, { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { cwd: ROOT, stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

for (const name of readdirSync(DIST, { recursive: true }).filter((each) => each.endsWith('.js'))) {
  const text = readFileSync(join(DIST, name), 'utf8').replace(/^\/\/# sourceMappingURL=.*/m, '');
  writeCommonJs(name, ts.transpileModule(text, { compilerOptions: COMMONJS }).outputText);
  writeCommonJs(name.replace(/js$/, 'd.ts'), declarationsOf(name));
}
// Makes Node and TypeScript read the files beside it, declarations too, as CommonJS.
writeCommonJs('package.json', `${JSON.stringify({ type: 'commonjs', sideEffects: false })}\n`);
