import { readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import axe from 'axe-core';
import type { Browser, BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Api } from '../../examples/tracker/server/api.js';
import { ASSIGNEES } from '../../examples/tracker/server/made-up-issues.js';
import { launchBrowser, openPage } from './harness.js';
import { buildTracker, serveTracker, trackerOn } from './tracker-site.js';

/** A reply that is held for as long as any test runs. */
const HELD = { delay: 3_600_000 };

const idOf = (team: string) => ASSIGNEES.find(({ name }) => name === team)!.id;

let folder: string;
let browser: Browser;

beforeAll(async () => {
  folder = await buildTracker();
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  if (folder) await rm(folder, { recursive: true });
});

/** A server of `count` issues, and a browser profile in which to open tabs on it. */
async function start(count = 200, options?: BrowserContextOptions) {
  const api = new Api(count);
  const site = await serveTracker(folder, api);
  const context = await browser.newContext({ viewport: { width: 1360, height: 860 }, ...options });
  onTestFinished(async () => {
    api.set({ delay: 0 });
    await context.close();
    await site.close();
  });
  async function openTab() {
    const { page, problems } = await openPage(context, site.url);
    // Chromium logs each request that fails, as the switches make them.
    onTestFinished(() => expect(problems.filter((text) => !text.includes('Failed to load resource'))).toEqual([]));
    const tracker = trackerOn(page);
    await expect.poll(tracker.badge).toBe('Up to date');
    await Promise.all([tracker.facet('Assignee', 'Search').waitFor(), tracker.facet('Label', 'bug').waitFor()]);
    return tracker;
  }
  const titled = (title: string) => [...api.table.issues.values()].filter((issue) => issue.title === title);
  return { api, openTab, titled };
}

test('its data layer has under 40 lines', () => {
  const source = readFileSync(new URL('../../examples/tracker/src/data.ts', import.meta.url), 'utf8');
  expect(source.split('\n').length).toBeLessThan(40);
});

test('20,000 issues are listed, scrolled, searched and counted as the server has them', async () => {
  const { api, openTab } = await start(20_000);
  const { page, rows, heading, search, facet } = await openTab();
  const all = [...api.table.issues.values()];
  await expect.poll(heading).toBe('20,000 issues');
  expect(await rows.count()).toBeLessThan(50);
  await page.locator('.scroller').evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expect.poll(() => rows.last().locator('.number').textContent()).toBe('#1');

  await search.fill('crashes in saf');
  await facet('Assignee', 'Billing').click();
  const found = all.filter(({ title }) => /crashes in Safari/.test(title));
  const billing = found.filter(({ assigneeId }) => assigneeId === idOf('Billing'));
  await expect.poll(heading).toBe(`${billing.length} issues`);
  const mobile = found.filter(({ assigneeId }) => assigneeId === idOf('Mobile'));
  expect(await facet('Assignee', 'Mobile').locator('small').textContent()).toBe(`${mobile.length}`);
  expect(await rows.first().locator('.title').textContent()).toBe(billing.at(-1)!.title);
  expect((await rows.first().locator('mark').allTextContents()).join(' ')).toBe('crashes in Safari');

  await facet('Assignee', 'Mobile').click();
  await page.getByLabel('Sort').selectOption('Assignee');
  await page.locator('.scroller').evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expect.poll(() => rows.last().locator('.number').textContent()).toBe(`#${mobile[0].id}`);
});

test('an edit is marked until it is saved, shows a colleague’s change meanwhile, and stays text', async () => {
  const { api, openTab, titled } = await start();
  const { row, editor, badge, retitle } = await openTab();
  const title = '<img src=x onerror=alert(1)> & more';
  api.set(HELD);
  await retitle('#200', title);
  await expect.poll(() => titled(title).length).toBe(1);
  api.table.update(200, { assigneeId: idOf('Search'), priority: 3 });
  await expect.poll(() => editor.getByLabel('Priority').inputValue()).toBe('Urgent');
  await expect.poll(() => row(title).textContent()).toMatch(/Unsaved.*Search/);
  expect(await badge()).toBe('Up to date1 unsaved');
  api.set({ delay: 0 });
  await expect.poll(() => row(title).textContent()).not.toContain('Unsaved');
  expect(await editor.getByLabel('Assignee').inputValue()).toBe('Search');
});

test('a new issue is listed once though its echo comes first, and keeps its row when it gets its number', async () => {
  const { api, openTab, titled } = await start();
  const { row, editor, create } = await openTab();
  api.set(HELD);
  await create('  A brand new issue');
  await expect.poll(() => titled('A brand new issue').length).toBe(1);
  await editor.getByLabel('Status').selectOption('In review');
  // The stream keeps its order, so the echo is in once this shows.
  api.table.update(199, { title: 'After the echo' });
  await row('After the echo').waitFor();
  expect(await row('A brand new issue').locator('.number').allTextContents()).toEqual(['New']);

  const node = (await row('A brand new issue').elementHandle())!;
  api.set({ delay: 0 });
  await expect.poll(() => titled('A brand new issue').map(({ status }) => status)).toEqual(['In review']);
  await expect.poll(() => node.textContent()).toContain('#201');
  expect([await node.evaluate(({ isConnected }) => isConnected), await row('#201').count()]).toEqual([true, 1]);
  expect(await editor.getByRole('heading').textContent()).toBe('#201');
});

test('a refused edit and a refused delete are taken back, with a message', async () => {
  const { api, openTab } = await start();
  const { page, row, rows, editor, retitle } = await openTab();
  const { title } = api.table.issues.get(200)!;
  await page.getByLabel('Refuse writes').check();
  await expect.poll(() => api.switches.refuse).toBe(true);
  api.set(HELD);
  await retitle('#200', 'Not allowed');
  await row('Not allowed').waitFor();
  await editor.getByRole('button', { name: 'Delete' }).click();
  await row('#200').waitFor({ state: 'detached' });
  api.set({ delay: 0 });
  await expect.poll(() => rows.first().textContent()).toContain(`#200${title}`);
  expect(await page.getByRole('alert').textContent()).toContain('set to refuse');
});

test('two tabs write offline, a reload shows everything, and each write is applied once', async () => {
  const { api, openTab, titled } = await start();
  const [one, two] = [await openTab(), await openTab()];
  api.set({ offline: true });
  await one.retitle('#200', 'From the first tab');
  await two.create('From the second tab');
  await two.editor.getByRole('button', { name: 'bug' }).click();
  for (const tab of [one, two]) await expect.poll(tab.badge).toBe('Offline3 unsaved');

  await two.page.reload();
  await expect.poll(two.badge).toBe('Offline3 unsaved');
  for (const tab of [one, two]) {
    await expect.poll(tab.heading).toBe('201 issues');
    await expect.poll(() => tab.row('Unsaved').locator('.title').allTextContents())
      .toEqual(['From the second tab', 'From the first tab']);
  }

  api.set({ offline: false });
  for (const tab of [one, two]) {
    await expect.poll(tab.badge).toBe('Up to date');
    await expect.poll(() => tab.row('From the second tab').textContent()).toMatch(/#201.*bug/);
  }
  expect([titled('From the first tab').length, titled('From the second tab').length]).toEqual([1, 1]);
  expect(api.writes.size).toBe(3);
});

test.each(['closed', 'frozen'])('when a tab is %s during a send, another repeats it with its key', async (fate) => {
  const { api, openTab, titled } = await start();
  const [one, two] = [await openTab(), await openTab()];
  const arrivals = () => [...api.writes.values()].map((write) => write.arrivals);
  api.set(HELD);
  await one.create('Sent twice, made once');
  await expect.poll(arrivals).toEqual([1]);
  await expect.poll(two.badge).toBe('Up to date1 unsaved');
  const session = await one.page.context().newCDPSession(one.page);
  if (fate === 'closed') await one.page.close();
  else await session.send('Debugger.enable').then(() => session.send('Debugger.pause'));

  await expect.poll(() => arrivals()[0]).toBeGreaterThan(1);
  api.set({ delay: 0 });
  if (fate === 'frozen') await session.send('Debugger.disable');
  for (const tab of fate === 'closed' ? [two] : [one, two]) {
    await expect.poll(tab.badge).toBe('Up to date');
    await expect.poll(() => tab.row('Sent twice').locator('.number').allTextContents()).toEqual(['#201']);
  }
  expect([titled('Sent twice, made once').length, api.writes.size]).toEqual([1, 1]);
});

test.each([
  ['light', 1360],
  ['dark', 390],
] as const)('in %s at %i pixels it fits the window and passes the accessibility checks', async (colorScheme, width) => {
  const { api, openTab } = await start(200, { colorScheme, viewport: { width, height: 860 }, bypassCSP: true });
  const { page, retitle } = await openTab();
  await page.evaluate(axe.source);
  async function check() {
    const { violations } = await page.evaluate<axe.AxeResults>('axe.run()');
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
  }
  await check();
  api.set(HELD);
  await retitle('#200', 'Unsaved for now');
  await check();
});

test('the inspector explains an edit that the list does not show yet', async () => {
  const { api, openTab } = await start();
  const { page, retitle, row } = await openTab();
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  api.set(HELD);
  await press('neartime');
  await press('Pause');
  await press('Hide');
  await retitle('#200', 'Held back');
  await press('neartime: paused');
  await page.getByRole('tab', { name: 'issues' }).click();
  await page.getByRole('tab', { name: 'Pending writes' }).click();
  await page.getByRole('row', { name: 'Held back' }).getByRole('button').click();
  expect(await page.getByRole('tabpanel').getByRole('status').textContent()).toContain('not been refreshed');
  expect(await row('Held back').count()).toBe(0);
  await press('Step');
  await expect.poll(() => row('Held back').count()).toBe(1);

  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run('neartime-devtools')");
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
});
