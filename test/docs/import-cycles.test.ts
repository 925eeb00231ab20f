import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../examples/run-example.js';
import { compilerOptions } from './compile.js';

type Graph = Map<string, string[]>;

/** Leaves out imports of types: the feature interface names the parts that look features up, so those must circle. */
function importGraph(folder: string): Graph {
  const options = compilerOptions();
  return new Map(ts.sys.readDirectory(join(ROOT, folder), ['.ts', '.tsx']).map((file) => {
    const code = readFileSync(file, 'utf8').replace(/^(import|export) type [^;]* from '[^']*';/gm, '');
    const targets = ts.preProcessFile(code).importedFiles.flatMap(({ fileName }) =>
      ts.resolveModuleName(fileName, file, options, ts.sys).resolvedModule?.resolvedFileName ?? []);
    return [relative(ROOT, file), targets.map((target) => relative(ROOT, target))];
  }));
}

function cycles(graph: Graph): string[] {
  const found = new Set<string>();
  const done = new Set<string>();
  function visit(file: string, path: string[]) {
    if (path.includes(file)) found.add([...path.slice(path.indexOf(file)), file].join(' → '));
    else if (!done.has(file)) {
      for (const target of graph.get(file) ?? []) visit(target, [...path, file]);
      done.add(file);
    }
  }
  for (const file of graph.keys()) visit(file, []);
  return [...found];
}

test('src has no import cycle', () => {
  const graph = importGraph('src');
  expect(graph.get(join('src', 'index.ts'))).toContain(join('src', 'common-exports.ts'));
  expect(cycles(graph)).toEqual([]);
});

test('a cycle is told from a diamond', () => {
  const diamond = { a: ['b', 'c'], b: ['d'], c: ['d'] };
  expect(cycles(new Map(Object.entries(diamond)))).toEqual([]);
  expect(cycles(new Map(Object.entries({ ...diamond, d: ['b'] })))).toEqual(['b → d → b']);
});
