import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import axe from 'axe-core';
import { build } from 'esbuild';
import type { Browser, BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchBrowser, openPage, serve, type Site } from './harness.js';

const POLICY = "default-src 'self'; form-action 'none'; require-trusted-types-for 'script'; trusted-types 'none'";
const HTML = `<!doctype html><html lang="en"><title>Todos</title><link rel="stylesheet" href="page.css">
  <script type="module" src="page.js"></script><main><h1>Todos</h1></main>`;
/** None of this may reach into the panel. */
const CSS = 'body > :not(main) { display: none; opacity: 0.1 } body { letter-spacing: 9px } button { display: none }';
const OPEN = "{ query: { bool: { filter: [{ term: { done: false } }] } }, sort: ['n'], size: 3 }";
const VIEWS = ['Activity', 'Live searches', 'Pending writes', 'Documents', 'Request'];

let folder: string;
let site: Site;
let browser: Browser;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'neartime-devtools-'));
  const path = (name: string) => fileURLToPath(new URL(name, import.meta.url));
  const files = { entryPoints: [path('devtools-page.ts')], outfile: join(folder, 'page.js') };
  await build({ ...files, bundle: true, format: 'esm', tsconfig: path('../../tsconfig.json') });
  await writeFile(join(folder, 'index.html'), HTML);
  await writeFile(join(folder, 'page.css'), CSS);
  [site, browser] = await Promise.all([serve(folder, { 'Content-Security-Policy': POLICY }), launchBrowser()]);
});

afterAll(async () => {
  await Promise.all([browser?.close(), site?.close()]);
  await rm(folder, { recursive: true });
});

/** A page with the panel on it. Whatever the policy refuses is a problem, and fails the test. */
async function start(options?: BrowserContextOptions, script = 'remove = inspect(store)') {
  const { page, problems } = await openPage(browser, site.url, options);
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  const run = (code: string) => page.evaluate(`void (() => { ${code} })()`);
  await run(script);
  const view = page.getByRole('tabpanel');
  return {
    page,
    view,
    run,
    tab: (name: string) => page.getByRole('tab').filter({ has: page.getByText(name, { exact: true }) }),
    press: (name: string) => page.getByRole('button', { name, exact: true }).click(),
    figure: (lane: string) => page.locator(`.lane.${lane} > :last-child`).textContent(),
    verdict: () => view.getByRole('status').textContent(),
    rows: () =>
      view.locator('tbody tr').evaluateAll((rows) => rows.map((row) => [...row.children].map((it) => it.textContent))),
  };
}

test('pausing holds back ticks, a step publishes once, and resuming catches up', async () => {
  const { page, run, press, figure, tab } = await start();
  await press('Pause');
  await run(`todos.put({ id: 'a' }); todos.put({ id: 'b' }, { refresh: 'wait_for' }).then(() => (saved = true));
    store.createIndex('later', { refreshInterval: 0 }).put({})`);
  await page.waitForTimeout(400);
  await expect.poll(() => Promise.all([figure('unrefreshed'), figure('waiters')])).toEqual(['2', '1']);
  expect(await tab('todos').textContent()).toBe('todos 122 documents,\n2 unrefreshed');
  const counts = () => page.evaluate("[todos.count(), store.index('later').count(), globalThis.saved]");
  expect(await counts()).toEqual([120, 0, undefined]);

  await press('Step');
  expect(await counts()).toEqual([122, 1, true]);
  const drawn = page.locator('.lane path[d^="M"]');
  await expect.poll(() => drawn.count()).toBe(4);
  await run("todos.delete('a')");
  await page.waitForTimeout(300);
  expect(await counts()).toEqual([122, 1, true]);
  await press('Resume');
  await expect.poll(counts).toEqual([121, 1, true]);
  await run("todos.delete('b')");
  await expect.poll(counts).toEqual([120, 1, true]);
});

test('a live search shows its subscribers and cost, and leads to an explanation that stays current', async () => {
  const { page, run, tab, rows, press, verdict, view } = await start();
  await run(`subscriptions = [1, 2].map(() => todos.search$(${OPEN}).subscribe());
    todos.search$({ query: { range: { at: { gte: new Date(0) } } }, size: Infinity }).subscribe();
    todos.update('t0', { n: -1 }, { refresh: true })`);
  await tab('Live searches').click();
  const time = expect.stringMatching(/\d ms$/);
  expect(await rows()).toEqual([
    ['{"query":{"bool":{"filter":[{"term":{"done":false}}]}},"size":3,"sort":["n"]}', '2', '60', '1', '2', time],
    ['{"query":{"range":{"at":{"gte":"1970-01-01T00:00:00.000Z"}}},"size":"Infinity"}', '1', '0', '0', '0', time],
  ]);

  await view.getByRole('button', { name: 'done' }).click();
  expect((await rows()).map(([id]) => id)).toEqual(['t0', 't2', 't4']);
  await page.keyboard.type('t1\n');
  expect(await verdict()).toBe('no_match: It is ruled out by query.bool.filter[0].term: {"done":false}');
  await press('Pause');
  await run("todos.update('t1', { done: false })");
  await expect.poll(verdict).toMatch(/^unrefreshed/);
  await press('Step');
  await expect.poll(verdict).toBe('listed: It is on this page, at position 1.');

  await run('subscriptions.forEach((each) => each.unsubscribe())');
  await expect.poll(() => tab('Live searches').textContent()).toBe('Live searches 1');
});

test('a faulty request is told in words', async () => {
  const { page, tab, press, rows } = await start();
  await tab('Request').click();
  for (const [text, message] of [['{ size', 'not JSON'], ['{"sise":1}', '"size"'], ['{"aggs":{}}', 'aggregations']]) {
    await page.getByLabel('Request as JSON').fill(text);
    await press('Run');
    expect(await page.getByRole('alert').textContent()).toContain(message);
  }
  await page.getByLabel('Request as JSON').fill('{"sort":[{"n":"desc"}],"size":1}');
  await page.keyboard.press('Control+Enter');
  expect(await rows()).toEqual([['t119', '{"id":"t119","n":119,"done":true}', '[119]']]);
});

test('documents are paged and filtered, and markup in them stays text', async () => {
  const { page, run, tab, rows, press, view } = await start();
  const markup = '<img src=x onerror=alert(1)>';
  await tab('Documents').click();
  await press('Next');
  await press('Next');
  expect((await rows()).map(([id]) => id)).toEqual(Array.from({ length: 20 }, (_, n) => `t${100 + n}`));
  await press('Pause');
  await run(`todos.put({ id: '${markup}', '${markup}': 1 }); store.createIndex('${markup}')`);
  await page.getByLabel('Id contains').fill('<img');
  expect(await rows()).toEqual([[markup, `{"id":"${markup}","${markup}":1}`, 'unrefreshed']]);
  await press(markup);
  expect(await view.locator('pre').textContent()).toContain('Searches do not see it yet.');
  await press('Explain');
  expect(await view.getByRole('status').textContent()).toMatch(/^unrefreshed/);
  expect([await tab(markup).count(), await page.locator('img').count()]).toEqual([1, 0]);
});

test('pending writes are listed until the server answers', async () => {
  const { run, tab, rows, view } = await start();
  await tab('issues').click();
  await tab('Pending writes').click();
  await run("issues.update('i1', { title: 'New' })");
  await expect.poll(rows).toEqual([['i1', 'update', '{"title":"New"}', '1']]);
  await run('replies[0]()');
  await expect.poll(() => view.innerText()).toMatch(/Status: fresh\s+The server has answered every write/);
});

test('indices come and go, and the panel goes with its store', async () => {
  const { page, run, view } = await start();
  const names = () => page.getByRole('tablist', { name: 'Indices' }).locator('b').allTextContents();
  await run("todos.close(); store.createIndex('later')");
  await expect.poll(names).toEqual(['issues', 'later']);
  await run("issues.close(); store.index('later').close()");
  await expect.poll(() => view.textContent()).toBe('The store has no open index.');
  await run('store.close()');
  expect(await page.locator('neartime-devtools').count()).toBe(0);
});

test('removing the panel resumes the ticks and leaves no trace, also after it replaced another', async () => {
  const { page, run, press } = await start({}, `todos.search$(${OPEN}).subscribe()`);
  const before = await page.evaluate('traces()');
  await run('first = inspect(store); remove = inspect(store); first(); todos.put({}, { refresh: true })');
  expect(await page.locator('neartime-devtools').count()).toBe(1);
  expect(await page.evaluate('traces()')).not.toEqual(before);
  await press('Pause');
  await run('todos.put({})');
  await page.waitForTimeout(300);
  await run('remove(); remove()');
  expect(await page.evaluate('traces()')).toEqual(before);
  await expect.poll(() => page.evaluate('todos.count()')).toBe(122);
  await run("reads = 0; performance.now = () => ++reads; todos.put({}, { refresh: true })");
  await page.waitForTimeout(300);
  expect(await page.evaluate('reads')).toBe(0);
});

test('a fast feed makes the panel read the clock for each refresh, not for each write', async () => {
  const { page } = await start();
  const reads = await page.evaluate(`{
    todos.search$(${OPEN}).subscribe();
    let reads = 0;
    performance.now = () => ++reads;
    for (let n = 0; n < 10000; n++) todos.put({ id: 'f' + n, n, done: false });
    todos.refresh();
    delete performance.now;
    reads;
  }`);
  expect(reads).toBeLessThan(20);
});

test('the keyboard reaches everything, and the page hears none of its keys', async () => {
  const script = "inspect(store, { open: false }); heard = []; onkeydown = ({ key }) => heard.push(key)";
  const { page, view } = await start({}, script);
  const focused = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
    return page.locator('neartime-devtools :focus').textContent();
  };
  expect(await view.count()).toBe(0);
  expect(await focused('Tab', 'Enter')).toMatch('Activity');
  expect(await focused('ArrowLeft')).toMatch('Request');
  expect(await focused('Home', 'ArrowRight', 'Tab', 'Space')).toBe('Resume');
  expect(await focused('Tab', 'Tab', 'Tab', 'ArrowDown')).toMatch('issues');
  expect(await view.getAttribute('aria-label')).toBe('Live searches');
  const { height } = (await view.boundingBox())!;
  await page.getByRole('separator').press('ArrowUp');
  expect((await view.boundingBox())!.height).toBeGreaterThan(height);
  expect(await focused('Escape')).toBe('neartime: paused');
  expect(await page.evaluate('heard')).toEqual(['Tab']);
});

test.each([
  ['light', 1200, 'rgb(255, 255, 255)'],
  ['dark', 1200, 'rgb(23, 26, 32)'],
  ['light', 390, 'rgb(255, 255, 255)'],
] as const)('axe finds nothing in %s at %i pixels', async (colorScheme, width, background) => {
  const { page, run, tab, press } = await start({ colorScheme, viewport: { width, height: 800 } });
  const style = await page.getByRole('region').evaluate((panel) => {
    const { backgroundColor, letterSpacing } = getComputedStyle(panel);
    return [backgroundColor, letterSpacing];
  });
  expect(style).toEqual([background, 'normal']);
  await press('Pause');
  await run("issues.search$({}).subscribe(); issues.update('i1', { title: 'New' })");
  await tab('issues').click();
  await page.evaluate(axe.source);
  async function check() {
    const { violations } = await page.evaluate<axe.AxeResults>('axe.run({ preload: false })');
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
  }
  for (const name of VIEWS) {
    await tab(name).click();
    if (['Documents', 'Request'].includes(name)) await press('i1');
    await check();
  }
  await press('Hide');
  await check();
});
