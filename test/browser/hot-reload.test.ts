import { appendFile, mkdtemp, realpath, rm, symlink, writeFile } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { alias } from '../../vitest.config.js';
import { launchBrowser, openPage } from './harness.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The application follows the recipes in docs/testing.md. `runs` counts how often each part has run. */
const FILES = {
  'index.html': `<!doctype html><link rel="icon" href="data:,"><div id="root"></div>
    <script>runs = { store: 0, data: 0, app: 0, initializer: 0, effect: 0, load: 0, streams: 0 }</script>
    <script type="module" src="/main.js"></script>`,
  'main.js': `import { createElement, StrictMode } from 'react';
    import { createRoot } from 'react-dom/client';
    import { App } from './app.jsx';
    const root = createRoot(document.getElementById('root'));
    const render = (Component) => root.render(createElement(StrictMode, null, createElement(Component)));
    render(App);
    import.meta.hot.accept('./app.jsx', (module) => render(module.App));`,
  'store.js': `import { createStore } from 'neartime';
    const kept = globalThis;
    export const store = (kept.store ??= createStore({ refreshInterval: '20ms' }));
    runs.store++;`,
  'data.js': `import { sync } from 'neartime/sync';
    import { Observable } from 'rxjs';
    import { store } from './store.js';
    export const todos = store.createIndex('todos', { reuse: true });
    export const issues = sync(store, 'issues', {
      reuse: true,
      load: () => (runs.load++, [{ id: 'loaded' }]),
      changes: new Observable(() => void runs.streams++),
      send: () => new Promise((resolve) => (globalThis.reply = resolve)),
    });
    runs.data++;`,
  'app.jsx': `import { inspect } from 'neartime/devtools';
    import { useSearch, useStatus } from 'neartime/react';
    import { useEffect, useState } from 'react';
    import { issues, todos } from './data.js';
    import { store } from './store.js';
    const version = ++runs.app;
    export function App() {
      const [drafts] = useState(() => (runs.initializer++, store.createIndex('drafts', { reuse: true })));
      useEffect(() => (runs.effect++, inspect(store)), []);
      const totals = [useSearch(todos, {}), useSearch(issues, {}), useSearch(drafts, {})].map(({ total }) => total);
      const add = () => [todos, issues, drafts].forEach((index) => index.put({ id: 'v' + version }));
      return <button id="add" onClick={add}>v{version}: {totals.join()}, {useStatus(issues).pending} pending</button>;
    }`,
};

async function startDevServer() {
  const root = await realpath(await mkdtemp(join(tmpdir(), 'neartime-hot-')));
  for (const [name, text] of Object.entries(FILES)) await writeFile(join(root, name), text);
  await symlink(join(ROOT, 'node_modules'), join(root, 'node_modules'), 'junction');
  const server = await createServer({
    configFile: false,
    logLevel: 'silent',
    root,
    cacheDir: join(root, '.vite'),
    resolve: { alias },
    // A dependency that Vite found only later would make it reload the whole page.
    optimizeDeps: { include: ['react', 'react/jsx-dev-runtime', 'react-dom/client', 'rxjs', 'immer', 'mitt'] },
    server: { host: '127.0.0.1', port: 0, fs: { allow: [root, ROOT] } },
  });
  onTestFinished(async () => {
    await server.close();
    await rm(root, { recursive: true });
  });
  await server.listen();
  return { root, url: `http://127.0.0.1:${(server.httpServer!.address() as AddressInfo).port}/` };
}

test('documents, pending writes and one panel outlast hot updates under Strict Mode', async () => {
  const { root, url } = await startDevServer();
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const { page, problems } = await openPage(browser, url);
  const add = page.locator('#add');
  const shown = () => add.textContent();
  await expect.poll(shown).toBe('v1: 0,1,0, 0 pending');
  await expect.poll(() => page.evaluate('runs')).toMatchObject({ initializer: 2, effect: 2 });

  for (const [at, file] of ['app.jsx', 'data.js', 'store.js'].entries()) {
    const writes = at + 1;
    const state = `${writes},${writes + 1},${writes}, ${writes} pending`;
    await add.click();
    await expect.poll(shown).toBe(`v${writes}: ${state}`);
    await appendFile(join(root, file), '\n// Edited.');
    await expect.poll(shown).toBe(`v${writes + 1}: ${state}`);
  }
  await page.evaluate('reply()');
  await expect.poll(shown).toBe('v4: 3,4,3, 2 pending');
  expect(await page.evaluate('runs')).toMatchObject({ store: 2, data: 3, app: 4, load: 1, streams: 1 });

  // Neither Strict Mode nor the replaced components have left a panel or a subscriber behind.
  expect(await page.locator('neartime-devtools').count()).toBe(1);
  await page.getByRole('tab', { name: 'Live searches' }).click();
  await expect.poll(() => page.locator('tbody td:nth-child(2)').allTextContents()).toEqual(['1']);
  expect(problems).toEqual([]);
});
