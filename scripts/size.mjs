// node scripts/size.mjs [--files]
// Prints what each part adds to a browser application's bundle. Holds the bundles to their bounds, and to a strict
// Content-Security-Policy. With --files it also lists the core's files by size.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

// The aims are 30,000 and 80,000 bytes, which both bundles miss (docs/performance.md). These bounds stop them growing.
const CORE_BOUND = 46_000;
const EVERYTHING_BOUND = 110_000;
// A minifier drops the `new` of `new Function`, and `eval` is as bad under another name. Members (`x.eval`) are not.
const DYNAMIC_CODE = /(?<![\w$.#])(?:(?:globalThis|window|self)\.)?(?:eval\b|Function\s*\(|new Function\b)/;
/** The entry points that work on either store, and so must pull in no feature. */
const ADD_ONS = ['sync', 'remote', 'indexeddb', 'react', 'angular'];

const { values: flags } = parseArgs({ options: { files: { type: 'boolean' } } });
const root = fileURLToPath(new URL('..', import.meta.url));
const figure = (bytes) => bytes.toLocaleString('en-US').padStart(7);

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

/** Bundles a module, and returns its bytes min+gzip, and the minified bytes of each source file in it. */
async function bundle(contents) {
  const { outputFiles: [output], metafile } = await build({
    absWorkingDir: root,
    stdin: { contents, resolveDir: root },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    target: 'es2022',
    external: ['react', '@angular/*'],
    define: { 'process.env.NODE_ENV': '"production"' },
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  const found = DYNAMIC_CODE.exec(output.text);
  if (found) {
    const context = output.text.slice(Math.max(0, found.index - 60), found.index + 60);
    fail(`A bundle evaluates code, which a strict Content-Security-Policy forbids: …${context}…`);
  }
  const files = new Map();
  for (const [path, { bytesInOutput }] of Object.entries(Object.values(metafile.outputs)[0].inputs)) {
    const name = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? path;
    if (bytesInOutput) files.set(name, (files.get(name) ?? 0) + bytesInOutput);
  }
  return { size: gzipSync(output.contents, { level: 9 }).length, files };
}

function checkBound(name, size, bound) {
  console.log(`${figure(size)}  ${name} (at most ${figure(bound).trim()})`);
  if (size > bound) fail(`${name} is ${size - bound} bytes over its bound. See: npm run size -- --files`);
}

function checkNoFeature(name, { files }) {
  const feature = [...files.keys()].find((file) => file.startsWith('src/features/'));
  if (feature) fail(`${name} pulls in ${feature}`);
}

const CORE = `export { createStore, waitFor } from 'neartime/core';`;
const core = await bundle(CORE);
console.log('Bytes min+gzip, with rxjs, immer and mitt:');
checkBound('neartime/core', core.size, CORE_BOUND);
checkNoFeature('neartime/core', core);
checkBound('neartime', (await bundle(`export * from 'neartime';`)).size, EVERYTHING_BOUND);

console.log('\nWhat each feature adds to the core, with the features that it includes:');
const featureList = readFileSync(new URL('../src/features/index.ts', import.meta.url), 'utf8');
for (const [, name] of featureList.matchAll(/^export const (\w+)/gm)) {
  const { size } = await bundle(`${CORE} export { ${name} } from 'neartime/features';`);
  console.log(`${figure(size - core.size)}  ${name}`);
}

console.log('\nWhat each entry point adds to the core:');
for (const name of ADD_ONS) {
  const added = await bundle(`${CORE} export * from 'neartime/${name}';`);
  console.log(`${figure(added.size - core.size)}  neartime/${name}`);
  checkNoFeature(`neartime/${name}`, added);
}

if (flags.files) {
  console.log('\nThe core by file, in minified bytes:');
  for (const [name, bytes] of [...core.files].sort((a, b) => b[1] - a[1])) console.log(`${figure(bytes)}  ${name}`);
}
