import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import { transformSync } from 'esbuild';
import type { Browser } from 'playwright-core';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { launchBrowser, openPage, serve, type Site } from '../browser/harness.js';
import { falseClaims, markClaims } from '../docs/claims.js';
import { readPage } from '../docs/pages.js';
import { ROOT } from '../examples/run-example.js';
import { ENTRIES, except, importAll, manifest } from './entries.js';
import { Project, succeed } from './project.js';

const quickStart = readPage('README.md').blocks.find(({ extension }) => extension === 'ts')!;
const quickStartJs = transformSync(markClaims(quickStart), { loader: 'ts', charset: 'utf8' }).code;
const quickStartFaults = (output: string) => (output.trim() ? falseClaims(quickStart, output) : ['it printed nothing']);

const scratch = mkdtempSync(join(tmpdir(), 'neartime-package-'));
const nodes: Record<string, string> = {};
const tarball: string = inject('tarball');
/** Has nothing but the tarball and what that brings along. */
let bare: Project;
/** Also has the optional peers, TypeScript and Vite. */
let full: Project;

async function findNode(major: number): Promise<string> {
  if (process.version.startsWith(`v${major}.`)) return process.execPath;
  return (await new Project(join(scratch, `node-${major}`)).install(`node@${major}`)).bin('node');
}

beforeAll(async () => {
  const tools = [...Object.keys(manifest.peerDependenciesMeta), '@types/node', '@types/react', 'typescript', 'vite'];
  [bare, full, nodes[20], nodes[24]] = await Promise.all([
    new Project(join(scratch, 'bare')).install(tarball),
    new Project(join(scratch, 'full')).install(tarball, ...tools.map((it) => `${it}@${manifest.devDependencies[it]}`)),
    findNode(20),
    findNode(24),
  ]);
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

async function expectQuickStart(project: Project, node: string) {
  project.write({ 'quick-start.js': quickStartJs });
  expect(quickStartFaults(await project.run(node, 'quick-start.js'))).toEqual([]);
}

/** The names that each entry point exports. */
async function exportedNames(project: Project, node: string, entries: string[], load: 'import' | 'require') {
  const script = `Promise.all(${JSON.stringify(entries)}.map((entry) => ${load}(entry)))
    .then((modules) => console.log(JSON.stringify(modules.map(Object.keys))))`;
  const names: string[][] = JSON.parse(await project.run(node, '--eval', script));
  expect(names[0]).toContain('createStore');
  expect(entries.filter((_, at) => names[at].length === 0)).toEqual([]);
  return names;
}

describe('the tarball', () => {
  test('passes publint', async () => {
    const packed = { tarball: new Uint8Array(readFileSync(tarball)).buffer };
    const { messages, pkg } = await publint({ pack: packed, strict: true, level: 'warning' });
    expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
  });

  test('holds the build, the sources that its maps name, and little else', () => {
    const folder = join(bare.folder, 'node_modules', manifest.name);
    expect(readdirSync(folder).sort()).toEqual(['LICENSE', 'README.md', 'package.json', ...manifest.files].sort());
    const maps = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.map'));
    const sources = maps.flatMap((map) =>
      JSON.parse(readFileSync(join(folder, map), 'utf8')).sources.map((it: string) => join(folder, dirname(map), it)));
    expect(sources).toContain(join(folder, 'src', 'index.ts'));
    expect(sources.filter((source) => !existsSync(source))).toEqual([]);
  });

  test('brings no framework along, and needs none outside the bindings', async () => {
    const peers = Object.keys(manifest.peerDependenciesMeta);
    expect(peers.filter((peer) => existsSync(join(bare.folder, 'node_modules', peer)))).toEqual([]);
    await exportedNames(bare, nodes[20], except(/react|angular/), 'import');
  });
});

describe.each([20, 24])('Node %i', (major) => {
  test('runs the quick start', async () => {
    expect(await bare.run(nodes[major], '--version')).toMatch(`v${major}.`);
    await expectQuickStart(bare, nodes[major]);
  });

  test('imports every entry point', async () => {
    await exportedNames(full, nodes[major], ENTRIES, 'import');
  });

  test('requires every entry point', async ({ skip }) => {
    const canRequire = await full.run(nodes[major], '--print', 'process.features.require_module');
    skip(canRequire.trim() !== 'true', 'Node requires ES modules from 20.19 on');
    const [required, imported] = await Promise.all(
      (['require', 'import'] as const).map((load) => exportedNames(full, nodes[major], ENTRIES, load)),
    );
    expect(required).toEqual(imported);
  });
});

test.each([
  ['nodenext', { module: 'nodenext', lib: ['ES2022', 'DOM'], types: ['node'] }, ENTRIES],
  ['nodenext and no DOM', { module: 'nodenext', lib: ['ES2022'], types: ['node'] }, except(/react|angular|indexeddb/)],
  ['bundler and no Node', { module: 'esnext', moduleResolution: 'bundler', lib: ['ES2022', 'DOM'] }, except(/node$/)],
])('TypeScript checks the declarations and the quick start with %s', async (_, options, entries) => {
  const compilerOptions = { target: 'ES2022', strict: true, skipLibCheck: false, noEmit: true, types: [], ...options };
  full.write({
    'types/tsconfig.json': JSON.stringify({ compilerOptions }),
    'types/quick-start.ts': quickStart.code,
    'types/entries.ts': `${importAll(entries)}
      // @ts-expect-error Had the types fallen back to any, this would pass.
      entry0.createStore().createIndex<{ id: string }>('typed').put({ id: true });`,
  });
  expect(await full.run(full.bin('tsc'), '--project', 'types')).toBe('');
});

describe('a Vite build in Chromium', () => {
  let browser: Browser;
  let site: Site;

  beforeAll(async () => {
    const entries = except(/node$/);
    const page = (script: string) => `<!doctype html><script type="module" src="./${script}"></script>`;
    const start = (list: string[], report: string) => `${importAll(list)}
      globalThis.entries = [${list.map((_, at) => `entry${at}`)}];
      console.log = (...values) => ${report};
      import('./quick-start.js');`;
    full.write({
      'site/vite.config.js': `export default {
        build: { rollupOptions: { input: ['site/page.html', 'site/worker.html'] } },
        worker: { format: 'es' },
      };`,
      'site/quick-start.js': quickStartJs,
      'site/page.html': page('page.js'),
      'site/page.js': start(entries, '(globalThis.logged ??= []).push(structuredClone(values))'),
      'site/worker.html': page('host.js'),
      'site/worker.js': start(except(/node$|react|angular/), 'postMessage(values)'),
      'site/host.js': `const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
        worker.onmessage = ({ data }) => (globalThis.logged ??= []).push(data);
        worker.onerror = ({ message }) => console.error(message);`,
    });
    await full.run(full.bin('vite'), 'build', 'site');
    [browser, site] = await Promise.all([launchBrowser(), serve(join(full.folder, 'site', 'dist'))]);
  });

  afterAll(() => Promise.all([browser?.close(), site?.close()]));

  test.each(['page', 'worker'])('loads the entry points and runs the quick start in a %s', async (place) => {
    const { page, problems } = await openPage(browser, `${site.url}${place}.html`);
    await expect.poll(async () => {
      const logged = await page.evaluate<unknown[][]>('globalThis.logged ?? []');
      return [...problems, ...quickStartFaults(logged.map((values) => format(...values)).join('\n'))];
    }).toEqual([]);
  });
});

test('a git URL of the last commit builds on install and runs the quick start', async () => {
  const commit = (await succeed(ROOT, 'git', 'rev-parse', 'HEAD')).trim();
  const project = await new Project(join(scratch, 'git')).install(`git+${pathToFileURL(join(ROOT, '.'))}#${commit}`);
  await exportedNames(project, nodes[20], except(/react|angular/), 'import');
  for (const node of Object.values(nodes)) await expectQuickStart(project, node);
});
