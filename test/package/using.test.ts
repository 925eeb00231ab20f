import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { manifest } from './entries.js';
import { Project } from './project.js';

const START = `import { createStore, NeartimeError } from 'neartime';
  import { sync } from 'neartime/sync';
  const uses: (() => unknown)[] = [];`;
const REPORT = `console.log(uses.map((use) => {
    try { use(); } catch (error) { return (error as NeartimeError).code; }
  }).join());`;
const WITH_USING = `${START}
  {
    await using outer = createStore();
    using store = createStore();
    using index = outer.createIndex('plain');
    await using synced = sync(outer, 'synced', { load: () => [] });
    using snapshot = index.snapshot();
    uses.push(() => outer.refresh(), () => store.refresh(), () => index.put({}), () => synced.refresh());
    uses.push(() => snapshot.count());
    uses.forEach((use) => use());
  }
  ${REPORT}`;
const WITH_CLOSE = `${START}
  const store = createStore();
  const synced = sync(store, 'synced', { load: () => [] });
  uses.push(() => store.refresh(), () => synced.refresh());
  await store.close();
  ${REPORT}`;

const scratch = mkdtempSync(join(tmpdir(), 'neartime-using-'));
let project: Project;

beforeAll(async () => {
  const tools = ['typescript', '@types/node'].map((name) => `${name}@${manifest.devDependencies[name]}`);
  project = await new Project(scratch).install(inject('tarball'), ...tools);
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test.each([
  ['using, with esnext.disposable', { lib: ['ES2022', 'DOM', 'esnext.disposable'] }, WITH_USING, 5],
  ["using, with Node's types alone", { lib: ['ES2022'], types: ['node'] }, WITH_USING, 5],
  ['close, where no types know of disposal', { lib: ['ES2022', 'DOM'] }, WITH_CLOSE, 2],
])('a project compiles and runs %s', async (_, options, program, count) => {
  const compilerOptions = { target: 'ES2022', module: 'nodenext', strict: true, types: [], ...options };
  project.write({ 'tsconfig.json': JSON.stringify({ compilerOptions, files: ['main.ts'] }), 'main.ts': program });
  expect(await project.run(project.bin('tsc'))).toBe('');
  expect((await project.run(process.execPath, 'main.js')).trim()).toBe(Array(count).fill('closed').join());
});
