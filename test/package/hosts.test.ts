import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { ENTRIES, except, importAll, manifest } from './entries.js';
import { Project } from './project.js';

const { EXPECTED } = createRequire(import.meta.url)('./fixtures/tour.cjs');
const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

const PARTS = { core: 'neartime/core', features: 'neartime/features', main: 'neartime', remote: 'neartime/remote' };
/** Source code for the argument of the tour: the parts in `imported` are imported, and the others required. */
const parts = (...imported: string[]) =>
  `{ ${Object.entries(PARTS).map(([part, entry]) =>
    `${part}: ${imported.includes(part) ? 'await import' : 'require'}('${entry}')`)} }`;

const scratch = mkdtempSync(join(tmpdir(), 'neartime-hosts-'));
const project = new Project(scratch, 'commonjs');
const node = (...args: string[]) => project.run(process.execPath, ...args);

beforeAll(async () => {
  const tools = ['react', 'react-dom', 'typescript', '@types/node', '@types/react'];
  await project.install(
    inject('tarball'),
    ...['jest@30', 'jest-environment-jsdom@30', 'abort-controller@3', 'whatwg-fetch@3'],
    'typescript-7@npm:typescript@7',
    ...tools.map((name) => `${name}@${manifest.devDependencies[name]}`),
  );
  project.write({ 'tour.cjs': fixture('tour.cjs'), 'react-native.cjs': fixture('react-native.cjs') });
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test.each(['jsdom', 'node'])('Jest with no configuration loads and runs the library in %s', async (environment) => {
  project.write({
    'library.test.js': `
      const { EXPECTED, tour } = require('./tour.cjs');
      // Angular is ES modules alone, which its users' Jest preset compiles.
      jest.mock('@angular/core', () => ({}), { virtual: true });

      test.each(${JSON.stringify(ENTRIES)})('%s loads', (entry) => {
        expect(Object.keys(require(entry))).not.toEqual([]);
      });
      test('the tour', async () => expect(await tour(${parts()})).toEqual(EXPECTED), 60_000);
      (globalThis.document ? test : test.skip)('a hook follows ticks on fake timers', () => {
        jest.useFakeTimers();
        globalThis.IS_REACT_ACT_ENVIRONMENT = true;
        const { act, createElement } = require('react');
        const index = require('neartime').createStore().createIndex('notes');
        const Total = () => require('neartime/react').useSearch(index).total;
        const root = require('react-dom/client').createRoot(document.body.appendChild(document.createElement('p')));
        act(() => root.render(createElement(Total)));
        index.put({ at: new Date() });
        act(() => jest.advanceTimersByTime(1000));
        expect(document.body.textContent).toBe('1');
      });`,
  });
  const report = JSON.parse(await project.run(project.bin('jest'), '--json', `--env=${environment}`));
  expect(report.numPassedTests).toBeGreaterThan(ENTRIES.length);
});

test('a host with the globals of React Native loads and runs the library', async () => {
  const entries = except(/node$|angular/);
  const contents = `${importAll(entries)}
    globalThis.entries = [${entries.map((_, at) => `entry${at}`)}];
    require('./tour.cjs').tour(${parts()}).then(report);`;
  const outfile = join(scratch, 'bundle.js');
  buildSync({ stdin: { contents, resolveDir: scratch }, bundle: true, conditions: ['react-native'], outfile });
  expect(JSON.parse(await node('react-native.cjs', outfile))).toEqual(EXPECTED);
});

describe('require and import together', () => {
  const canRequireModules = 'require_module' in process.features && process.features.require_module;
  const twoBuilds = canRequireModules ? ['--no-experimental-require-module'] : [];
  const sameBuild = `import('neartime').then((it) => console.log(it.createStore === require('neartime').createStore))`;

  test.runIf(canRequireModules)('give one build where Node can require ES modules', async () => {
    expect(await node('--eval', sameBuild)).toBe('true\n');
    expect(await node(...twoBuilds, '--eval', sameBuild)).toBe('false\n');
  });

  test.each(Object.keys(PARTS))('work as two builds, with %s from the other one', async (part) => {
    const script = `(async () => console.log(JSON.stringify(await require('./tour.cjs').tour(${parts(part)}))))()`;
    expect(JSON.parse(await node(...twoBuilds, '--eval', script))).toEqual(EXPECTED);
  });

  test('share a storage', async () => {
    const script = `import('neartime').then(async ({ createStore }) => {
      const open = () => createStore({ storage: require('neartime/node').fileStorage('data') });
      const [first, second] = [open(), open()];
      const written = first.createIndex('notes');
      await written.ready;
      written.put({ id: 'a', at: new Date(5) });
      await first.close();
      const read = second.createIndex('notes');
      await read.ready;
      console.log(read.count({ range: { at: { gte: new Date(5) } } }));
      await second.close();
    })`;
    expect(await node(...twoBuilds, '--eval', script)).toBe('1\n');
  });
});

test.each([
  ['node16', { module: 'node16' }, ['cts', 'mts']],
  ['node10', { module: 'commonjs', moduleResolution: 'node10', esModuleInterop: true }, ['ts']],
])('TypeScript finds the types of a CommonJS project with %s', async (name, options, extensions) => {
  const compilerOptions = { target: 'ES2022', strict: true, noEmit: true, types: ['node'], ...options };
  const [first, last] = [extensions[0], extensions.at(-1)!];
  project.write({
    [`${name}/tsconfig.json`]: JSON.stringify({ compilerOptions }),
    [`${name}/notes.${first}`]: `${importAll(except(/angular/))}
      export const notes = entry0.createStore().createIndex<{ id: string }>('notes');
      // @ts-expect-error Had the types fallen back to any, this would pass.
      notes.put({ id: true });`,
    [`${name}/view.${last}`]: `import { useSearch } from 'neartime/react';
      import { notes } from './notes.${first.replace('ts', 'js')}';
      export const id: string = useSearch(notes, { sort: 'id' }).docs[0].id;`,
  });
  expect(await node('node_modules/typescript/bin/tsc', '--project', name)).toBe('');
});

test('TypeScript 7 names the misspelt field in the request of a hook', async () => {
  project.write({
    'seven/tsconfig.json': JSON.stringify({ compilerOptions: { module: 'nodenext', strict: true, noEmit: true } }),
    'seven/view.mts': `import { createStore } from 'neartime';
      import { useSearch } from 'neartime/react';
      useSearch(createStore().createIndex<{ title: string }>('notes'), { sort: ['titel'] });`,
  });
  const compiled = node('node_modules/typescript-7/bin/tsc', '--project', 'seven');
  await expect(compiled).rejects.toThrow(/"titel".*Did you mean '"title"'/);
});
