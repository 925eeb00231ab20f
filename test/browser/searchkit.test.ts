import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import axe from 'axe-core';
import type { Browser } from 'playwright-core';
import { build } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { DATA, headers } from '../../examples/searchkit/vite.config.js';
import { launchBrowser, openPage, serve, type Site } from './harness.js';

const movies: any[] = JSON.parse(await readFile(join(DATA, 'movies.json'), 'utf8')).filter(({ Title }: any) => Title);

let folder: string;
let site: Site;
let browser: Browser;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'neartime-searchkit-'));
  const configFile = fileURLToPath(new URL('../../examples/searchkit/vite.config.ts', import.meta.url));
  await build({ configFile, logLevel: 'error', build: { outDir: folder } });
  site = await serve(folder, headers);
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  await site?.close();
  await rm(folder, { recursive: true });
});

/** The loaded page, on the real films or on others. It may then make no request, and log no problem. */
async function openFilms(films = movies) {
  const context = await browser.newContext({ viewport: { width: 1200, height: 900 } });
  onTestFinished(() => context.close());
  if (films !== movies) await context.route('**/movies-*.json', (route) => route.fulfill({ json: films }));
  const { page, problems } = await openPage(context, site.url);
  const count = () => page.getByRole('status').first().innerText();
  await expect.poll(count).toBe(`${films.length} films`);
  page.on('request', (request) => request.url().endsWith('.ico') || problems.push(`request: ${request.url()}`));
  onTestFinished(() => expect(problems).toEqual([]));
  return {
    page,
    count,
    type: (text: string) => page.getByRole('searchbox').pressSequentially(text),
    titles: () => page.locator('#hits h2').allTextContents(),
    marks: () => page.locator('#hits mark').allTextContents(),
    facet: (label: string) => page.locator('label', { has: page.getByText(label, { exact: true }) }),
  };
}

test('typing finds films by a prefix and despite a typo, and marks the words', async () => {
  const { page, type, titles, marks } = await openFilms();
  await type('godfa');
  await expect.poll(async () => (await titles())[0]).toContain('Godfather');
  expect(await marks()).toContain('Godfather');

  await page.getByRole('searchbox').clear();
  await type('spielburg');
  const directed = movies.filter(({ Director }) => Director === 'Steven Spielberg').length;
  await expect.poll(() => page.locator('#stats').innerText()).toBe(`${directed} films`);
  expect(await marks()).toEqual(Array(12).fill('Spielberg'));
});

test('facets count and filter, and the other values of a facet stay on offer', async () => {
  const { count, facet } = await openFilms();
  const inGenres = (...genres: string[]) => movies.filter((movie) => genres.includes(movie['Major Genre']));
  const shown = (label: string) => facet(label).locator('.ais-RefinementList-count').innerText();
  await facet('Western').click();
  await expect.poll(count).toBe(`${inGenres('Western').length} films`);
  expect(await shown('Musical')).toBe(String(inGenres('Musical').length));

  await facet('Musical').click();
  await facet('7 or more').click();
  const good = inGenres('Western', 'Musical').filter((movie) => movie['IMDB Rating'] >= 7);
  await expect.poll(count).toBe(`${good.length} films`);
  expect(await shown('R')).toBe(String(good.filter((movie) => movie['MPAA Rating'] === 'R').length));
});

test('pages follow the chosen order', async () => {
  const { page, titles } = await openFilms();
  const best = (key: string) => [...movies].sort((a, b) => b[key] - a[key]).map(({ Title }) => String(Title));
  expect(await titles()).toEqual(best('IMDB Votes').slice(0, 12));
  await page.getByRole('link', { name: 'Page 3', exact: true }).click();
  await expect.poll(titles).toEqual(best('IMDB Votes').slice(24, 36));
  await page.getByRole('combobox').selectOption('Highest rated');
  await expect.poll(titles).toEqual(best('IMDB Rating').slice(0, 12));
});

test('markup in a film or a query stays text', async () => {
  const markup = '<img src=x onerror=alert(1)> & <b>bold</b> &amp; "quoted"';
  const film = { ...movies[0], Title: markup, Director: markup, 'Major Genre': markup, 'MPAA Rating': markup };
  const { page, type, titles, marks, count } = await openFilms([film, movies[1]]);
  expect(await titles()).toContain(markup);
  expect(await page.locator('#genre .ais-RefinementList-labelText').allTextContents()).toContain(markup);
  await type('bold');
  await expect.poll(marks).toEqual(['bold', 'bold']);
  expect(await titles()).toEqual([markup]);
  expect(await page.locator('img, b').count()).toBe(0);

  await page.getByRole('searchbox').fill('<u>nothing</u>');
  await expect.poll(count).toBe('0 films');
  expect(await page.locator('#hits q').innerText()).toBe('<u>nothing</u>');
});

test('the page is accessible, and fits a phone', async () => {
  const { page, type, marks } = await openFilms();
  await type('star');
  await expect.poll(marks).toContain('Star');
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => (globalThis as any).axe.run({ preload: false }));
  expect(violations.map(({ id }: any) => id)).toEqual([]);
  await page.setViewportSize({ width: 360, height: 740 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
