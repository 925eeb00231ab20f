import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchBrowser, openPage, serve, type Site } from './harness.js';
import type { Tab } from './storage-page.js';

declare const tab: Tab;
declare const Zone: any;

let folder: string;
let site: Site;
let browser: Browser;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'neartime-tabs-'));
  const resolveDir = fileURLToPath(new URL('.', import.meta.url));
  for (const name of ['index', 'zone']) {
    await build({
      stdin: { contents: `${name === 'zone' ? `import 'zone.js';` : ''} import './storage-page.ts';`, resolveDir },
      // As Angular's build does, so that zones follow `await`.
      supported: { 'async-await': name !== 'zone' },
      ignoreAnnotations: true,
      outfile: join(folder, `${name}.js`),
      bundle: true,
    });
    await writeFile(join(folder, `${name}.html`), `<!doctype html><script src="${name}.js"></script>`);
  }
  await writeFile(join(folder, 'blank.html'), '<!doctype html>');
  site = await serve(folder);
  browser = await launchBrowser({ ignoreDefaultArgs: ['--disable-back-forward-cache'] });
});

afterAll(async () => {
  await browser?.close();
  await site?.close();
  await rm(folder, { recursive: true });
});

/** An empty profile, and the function that opens a tab in it. No tab may log a problem. */
async function newProfile() {
  const context = await browser.newContext();
  onTestFinished(() => context.close());
  return async function openTab(path = '') {
    const { page, problems } = await openPage(context, site.url + path);
    onTestFinished(() => expect(problems).toEqual([]));
    if (!path) await page.evaluate(() => tab.open());
    return page;
  };
}

const rowsOf = (page: Page) => page.evaluate(() => tab.rows());
const devTools = (page: Page) => page.context().newCDPSession(page);
const idsBy = (rows: any[], by: string) => rows.map(({ id }) => id).filter((id) => id.startsWith(`${by}-`));
const bulkIds = (by: string, bulks: number) =>
  Array.from({ length: bulks }, (_, i) => [`${by}-${i + 1}-left`, `${by}-${i + 1}-right`]).flat();

/** Waits, without flushing or refreshing, until the tabs show what a new one loads. Returns those rows. */
async function converged(openTab: () => Promise<Page>, ...pages: Page[]) {
  const rows = await rowsOf(await openTab());
  for (const page of pages) {
    await expect.poll(() => rowsOf(page)).toEqual(rows);
    expect(await page.evaluate(() => tab.errors.map(String))).toEqual([]);
  }
  return rows;
}

test('a reload restores documents, versions and order', async () => {
  const page = await (await newProfile())();
  await page.evaluate(async () => {
    tab.index.put({ id: 'b', n: 1 });
    tab.index.put({ id: 'a', at: new Date(5), text: '1970-01-01', zero: -0, none: undefined, half: '\ud800' });
    await tab.index.update('b', { n: 2 }, { refresh: 'wait_for' });
  });
  await page.reload();
  await page.evaluate(() => tab.open());
  expect(await rowsOf(page)).toEqual([{ id: 'b', n: 2, v: 2 }, { id: 'a', v: 1 }]);
  const doc = await page.evaluate(() => ({ ...tab.index.get('a'), half: tab.index.get('a').half === '\ud800' }));
  expect(doc).toStrictEqual({ id: 'a', at: new Date(5), text: '1970-01-01', zero: -0, none: undefined, half: true });
});

test('two tabs that write at once keep every document, and agree on the order', async () => {
  const openTab = await newProfile();
  const [a, b] = [await openTab(), await openTab()];
  const write = (by: string) => tab.write(by, { bulks: 150, size: 20_000 });
  await Promise.all([a.evaluate(write, 'a'), b.evaluate(write, 'b')]);
  await Promise.all([a, b].map((page) => page.evaluate(() => tab.writing)));
  const rows = await converged(openTab, a, b);
  expect([idsBy(rows, 'a'), idsBy(rows, 'b')]).toEqual([bulkIds('a', 150), bulkIds('b', 150)]);
  const turns = rows.filter((row: any, i: number) => i > 0 && row.by !== rows[i - 1].by);
  expect(turns.length).toBeGreaterThan(4);
});

test('a tab closed in the middle of writing loses no flushed bulk, and leaves no half one', async () => {
  const openTab = await newProfile();
  const watcher = await openTab();
  for (const [i, by] of ['a', 'b', 'c', 'd'].entries()) {
    const page = await openTab();
    await page.evaluate(([by, size]) => tab.write(by, { size }), [by, i % 2 ? 200_000 : 100] as const);
    await page.waitForFunction((least) => tab.durable > least, 6 + 5 * i);
    const durable = await page.evaluate(() => tab.durable);
    await page.close();
    const rows = await converged(openTab, watcher);
    const { n: bulks } = rows.find(({ id }: any) => id === 'shared');
    expect(bulks).toBeGreaterThanOrEqual(durable);
    expect(idsBy(rows, by)).toEqual(bulkIds(by, bulks));
  }
});

/** Stops the page's thread at the moment it has handed over a write. Returns the function that lets it go on. */
async function freezeWhileSaving(page: Page) {
  const session = await devTools(page);
  await session.send('Debugger.enable');
  const paused = new Promise((resolve) => session.once('Debugger.paused', resolve));
  await page.evaluate(() => {
    const { add } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.add = function (value) {
      IDBObjectStore.prototype.add = add;
      queueMicrotask(() => {
        // eslint-disable-next-line no-debugger
        debugger;
      });
      return add.call(this, value);
    };
  });
  await paused;
  return () => session.send('Debugger.resume');
}

test.each([100, 200_000])('a tab frozen while saving %i bytes holds up nobody, and catches up later', async (size) => {
  const openTab = await newProfile();
  const [frozen, busy] = [await openTab(), await openTab()];
  await frozen.evaluate((size) => tab.write('a', { size }), size);
  await frozen.waitForFunction(() => tab.durable > 0);
  const thaw = await freezeWhileSaving(frozen);

  await busy.evaluate(() => tab.index.flush());
  const known = (await busy.evaluate(() => tab.stored())).keys.at(-1) ?? 0;
  await busy.evaluate(() => void tab.index.delete('a-1-left'));
  await busy.evaluate(() => (tab.write('b', { bulks: 30, size: 100_000 }), tab.writing));
  expect((await busy.evaluate(() => tab.stored())).keys).not.toContain(known + 1);
  expect(idsBy(await rowsOf(await openTab()), 'b')).toEqual(bulkIds('b', 30));

  await thaw();
  await frozen.evaluate(() => tab.stop());
  const rows = await converged(openTab, frozen, busy);
  expect(idsBy(rows, 'a')).toEqual(bulkIds('a', await frozen.evaluate(() => tab.written)).slice(1));
  expect(idsBy(rows, 'b')).toEqual(bulkIds('b', 30));
});

test('clear empties a frozen tab when it thaws, and what that was saving does not come back', async () => {
  const openTab = await newProfile();
  const [frozen, other, clearing] = [await openTab(), await openTab(), await openTab()];
  await frozen.evaluate(() => tab.write('secret'));
  await other.waitForFunction(() => tab.rows().length > 0);
  const thaw = await freezeWhileSaving(frozen);
  await clearing.evaluate(() => tab.index.clear());
  await expect.poll(() => rowsOf(other)).toEqual([]);

  // The thawed tab makes one last write before it can have heard.
  const session = await devTools(frozen);
  await session.send('Runtime.evaluate', { expression: `tab.stopped = true; tab.index.put({ id: 'secret' }); 0` });
  await thaw();
  await frozen.evaluate(() => tab.writing);
  expect(await converged(openTab, frozen, other, clearing)).toEqual([]);
  await expect.poll(async () => (await clearing.evaluate(() => tab.stored())).text).not.toContain('secret');
});

test('a transaction refused for quota rejects flush, and a later flush saves everything', async () => {
  const openTab = await newProfile();
  const page = await openTab('index.html');
  const session = await devTools(page);
  const origin = new URL(site.url).origin;
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 200_000 });
  await page.evaluate(() => tab.open());
  const refusal = await page.evaluate(async () => {
    const noise = Array.from({ length: 100_000 }, () => Math.random());
    tab.index.put({ id: 'large', noise }, { refresh: true });
    const error = await tab.index.flush().catch((error: unknown) => error);
    return { code: error.code, cause: error.cause.name, raised: tab.errors.includes(error), total: tab.rows().length };
  });
  expect(refusal).toEqual({ code: 'storage', cause: 'QuotaExceededError', raised: true, total: 1 });
  await session.send('Storage.overrideQuotaForOrigin', { origin });
  await page.evaluate(() => (tab.index.put({ id: 'later' }), tab.index.flush()));
  expect(await rowsOf(await openTab())).toEqual([{ id: 'large', v: 1 }, { id: 'later', v: 1 }]);
});

test.each([
  ['the log', 400_000],
  ['other data', 1],
])('clear works when %s has used up the quota', async (_, quotaSize) => {
  const openTab = await newProfile();
  const page = await openTab('index.html');
  const session = await devTools(page);
  const origin = new URL(site.url).origin;
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 8_000_000 });
  expect(await page.evaluate(() => tab.hasRoomFor(1))).toBe(true);
  const other = await openTab();
  await page.evaluate(async () => {
    await tab.open();
    tab.index.put({ id: 'large', noise: Array.from({ length: 100_000 }, () => Math.random()) });
    return tab.index.flush();
  });
  await other.waitForFunction(() => tab.rows().length > 0);
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize });
  // Chromium remembers how much room was left, and looks again only when a write needs more than that.
  for (const bytes of [9_000_000, 1]) expect(await page.evaluate((n) => tab.hasRoomFor(n), bytes)).toBe(false);

  await page.evaluate(() => tab.index.clear());
  expect(await converged(openTab, page, other)).toEqual([]);
  await session.send('Storage.overrideQuotaForOrigin', { origin });
  await other.evaluate(() => (tab.index.put({ id: 'later' }), tab.index.flush()));
  expect(await converged(openTab, page, other)).toEqual([{ id: 'later', v: 1 }]);
});

test('a database that a bare open made is made again', async () => {
  const openTab = await newProfile();
  const page = await openTab('index.html');
  await page.evaluate(async () => {
    const request = indexedDB.open('app/docs');
    request.onsuccess = () => setTimeout(() => request.result.close(), 100);
    await tab.open();
    tab.index.put({ id: 'a' });
    await tab.index.flush();
  });
  expect(await converged(openTab, page)).toEqual([{ id: 'a', v: 1 }]);
});

test.each(['put', 'clear'])('after the site data is cleared under an open page, %s works', async (verb) => {
  const openTab = await newProfile();
  const [page, other] = [await openTab(), await openTab()];
  await page.evaluate(() => (tab.index.put({ id: 'a' }), tab.index.flush()));
  await other.waitForFunction(() => tab.rows().length > 0);
  const session = await devTools(page);
  await session.send('Storage.clearDataForOrigin', { origin: new URL(site.url).origin, storageTypes: 'all' });
  if (verb === 'clear') await page.evaluate(() => tab.index.clear());
  await page.evaluate(() => (tab.index.put({ id: 'b' }), tab.index.flush()));
  const rows = await converged(openTab, page, other);
  expect(rows.map(({ id }: any) => id)).toEqual(verb === 'clear' ? ['b'] : ['a', 'b']);
});

test('a page in the back/forward cache stays there while another tab writes, and then catches up', async () => {
  const openTab = await newProfile();
  const [page, other] = [await openTab(), await openTab()];
  await page.evaluate(() => {
    tab.written = 7;
    addEventListener('pagehide', () => tab.index.put({ id: 'last' }));
    location.href = 'blank.html';
  });
  await page.waitForURL(/blank/);
  await expect.poll(() => rowsOf(other)).toEqual([{ id: 'last', v: 1 }]);
  await other.evaluate(() => (tab.write('b', { bulks: 9 }), tab.writing));

  // Playwright loses track of a page that comes back from the cache, so it is asked through the protocol.
  const session = await devTools(page);
  const ask = async (expression: string) => (await session.send('Runtime.evaluate', { expression })).result.value;
  await ask('history.back()');
  await expect.poll(() => ask('globalThis.tab?.written')).toBeDefined();
  expect(await ask('tab.written')).toBe(7);
  await expect.poll(() => ask('tab.rows().length')).toBe(21);
  await other.evaluate(() => void tab.index.put({ id: 'later' }));
  await expect.poll(() => ask('tab.rows().length')).toBe(22);
});

test('a large bulk, its commit point and its load pass through the browser in small pieces', async () => {
  const openTab = await newProfile();
  const page = await openTab();
  const largest = await page.evaluate(async () => {
    const handedOver = tab.countHandedOver();
    for (let n = 1; n <= 3; n++) {
      tab.index.bulk(Array.from({ length: 6000 }, (_, id) => ({ put: { id, n, text: 'x'.repeat(1000) } })));
      await tab.index.flush();
    }
    await tab.index.close();
    return handedOver.largest;
  });
  expect(largest).toBeGreaterThan(0);
  expect(largest).toBeLessThan(2_500_000);
  expect(await page.evaluate(async () => (await tab.stored()).text.length)).toBeLessThan(7_000_000);
  const reopened = await openTab();
  expect(await reopened.evaluate(() => tab.index.count({ term: { n: 3 } }))).toBe(6000);
});

test('a tab frozen in the middle of a commit point holds up nobody, and loses nothing', async () => {
  const openTab = await newProfile();
  const [frozen, busy] = [await openTab(), await openTab()];
  const session = await devTools(frozen);
  await session.send('Debugger.enable');
  const paused = new Promise((resolve) => session.once('Debugger.paused', resolve));
  await frozen.evaluate(() => {
    const { add } = IDBObjectStore.prototype;
    let continuations = 0;
    IDBObjectStore.prototype.add = function (value, key) {
      // eslint-disable-next-line no-debugger
      if (key !== undefined && ++continuations === 2) queueMicrotask(() => { debugger; });
      return key === undefined ? add.call(this, value) : add.call(this, value, key);
    };
    void (async () => {
      for (let n = 1; n <= 3; n++) {
        tab.index.bulk(Array.from({ length: 20 }, (_, id) => ({ put: { id, n, text: 'x'.repeat(100_000) } })));
        await tab.index.flush();
      }
    })();
  });
  await paused;
  await busy.evaluate(() => tab.index.flush());
  await busy.evaluate(() => (tab.index.delete(19), tab.index.flush()));
  expect(await rowsOf(await openTab())).toHaveLength(19);
  await session.send('Debugger.resume');
  await frozen.evaluate(() => tab.index.flush());
  const rows = await converged(openTab, frozen, busy);
  expect(rows.map(({ n }: any) => n)).toEqual(Array(19).fill(3));
});

test('loading, saving and listening leave no task in the zone that asked for them', async () => {
  const page = await (await newProfile())('zone.html');
  const tasks = await page.evaluate(async () => {
    const seen: string[] = [];
    const zone = Zone.current.fork({
      name: 'application',
      onScheduleTask(delegate: any, _current: unknown, target: unknown, task: any) {
        if (task.type !== 'microTask') seen.push(task.source);
        return delegate.scheduleTask(target, task);
      },
    });
    await zone.run(() => tab.open());
    await zone.run(() => tab.index.put({ id: 'a' }, { refresh: 'wait_for' }));
    await zone.run(() => tab.index.close());
    zone.run(() => setTimeout(() => {}));
    return seen;
  });
  expect(tasks).toEqual(['setTimeout']);
});
