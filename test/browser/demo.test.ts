import axe from 'axe-core';
import type { Browser, BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { readDataset } from '../../examples/demo/flight-data.js';
import { type Demo, demoOn, serveDemo } from './demo-site.js';
import { launchBrowser, openPage, type Site } from './harness.js';

type Recorded = { origin: string; destination: string; distance: number };

let site: Site;
let browser: Browser;
let recorded: Recorded[];

beforeAll(async () => {
  site = await serveDemo();
  browser = await launchBrowser();
  const { airports, origins, destinations, distances } = await readDataset();
  recorded = distances.map((distance, i) => ({
    origin: airports[origins[i]].id,
    destination: airports[destinations[i]].id,
    distance,
  }));
});

afterAll(async () => {
  await browser?.close();
  await site?.close();
});

/** React reports each commit to its developer tools, also in production: a count that owes nothing to the demo. */
const COUNT_COMMITS = `
  window.commits = 0;
  window.__REACT_DEVTOOLS_GLOBAL_HOOK__ = { supportsFiber: true, inject: () => 1, onCommitFiberRoot: () => commits++ };
`;

async function newContext(options?: BrowserContextOptions) {
  const context = await browser.newContext({ viewport: { width: 1360, height: 900 }, ...options });
  onTestFinished(() => context.close());
  return context;
}

/** The loaded demo with its feed paused, nothing unpublished and its clock stopped. The console must stay clean. */
async function openDemo(options?: BrowserContextOptions): Promise<Demo> {
  const context = await newContext(options);
  await context.clock.install();
  await context.addInitScript(COUNT_COMMITS);
  const { page, problems } = await openPage(context, site.url);
  onTestFinished(() => expect(problems).toEqual([]));
  const demo = demoOn(page);
  await demo.loaded();
  await demo.setRate('Paused');
  await page.clock.pauseAt((await page.evaluate(() => Date.now())) + 600_000);
  await demo.button('Refresh now').click();
  await page.clock.runFor(200);
  return demo;
}

async function save(demo: Demo, refresh: string, note: string) {
  await demo.setRefresh(refresh);
  await demo.note.fill(note);
  await demo.button('Save').click();
}

const digits = (text: string | null) => Number(text!.replace('−', '-').replace(/[^\d-]/g, ''));
const commits = ({ page }: Demo) => page.evaluate<number>('commits');
const column = ({ rows }: Demo, n: number) => rows.locator(`td:nth-child(${n})`).allTextContents();
const marked = ({ rows }: Demo, n: number) => rows.locator(`td:nth-child(${n}) mark`).allTextContents();
const firstNote = ({ rows }: Demo) => rows.first().locator('.note').textContent();
const total = async ({ page }: Demo) => digits(await page.locator('.overview dd').first().textContent());
const facetCounts = async ({ group }: Demo, name: string) =>
  (await group(name).locator('label small').allTextContents()).map(digits);
/** Reads until the expectation holds, letting the short timers run that start the searches for new filters. */
const eventually = <T>({ page }: Demo, read: () => Promise<T>) => expect.poll(() => page.clock.runFor(20).then(read));
const countOf = (...conditions: ((flight: Recorded) => boolean)[]) =>
  recorded.filter((flight) => conditions.every((holds) => holds(flight))).length;

describe('saving', () => {
  test('a wait_for save is in the list when it resolves, and forces no refresh', async () => {
    const demo = await openDemo();
    await demo.setInterval('Never');
    await save(demo, 'wait_for', 'Crew is late');
    await demo.page.clock.runFor(5000);
    expect(await demo.outcome.textContent()).toContain('Waiting');
    expect(await firstNote(demo)).toBe('');
    expect([await demo.figure('translog'), await demo.figure('waiters')]).toEqual([1, 1]);
    await demo.button('Refresh now').click();
    await expect.poll(() => demo.outcome.textContent()).toContain('Saved');

    await demo.setInterval('1 s');
    await save(demo, 'wait_for', 'Crew is here');
    await demo.outcome.evaluate((output) => {
      const listed = () => ((window as any).noteWhenSaved ??= document.querySelector('td.note')!.textContent);
      new MutationObserver(listed).observe(output, { subtree: true, characterData: true, childList: true });
    });
    await demo.page.clock.runFor(1000);
    await expect.poll(() => demo.outcome.textContent()).toContain('Saved');
    expect(await demo.page.evaluate('noteWhenSaved')).toBe('Crew is here');
  });

  test('a plain save is readable by id at once, and in the list only after the tick', async () => {
    const demo = await openDemo();
    const readings = () => demo.page.locator('.visibility dd').allTextContents();
    await demo.delay.fill('777');
    await save(demo, 'false', 'Gate change');
    expect(await demo.outcome.textContent()).toContain('Saved');
    expect(await readings()).toEqual(['+777 min Gate change', expect.not.stringContaining('Gate change')]);
    expect(await firstNote(demo)).toBe('');

    await demo.page.clock.runFor(1000);
    expect(await firstNote(demo)).toBe('Gate change');
    expect(await readings()).toEqual(['+777 min Gate change', '+777 min Gate change']);
  });

  test('a forced save is in the list with no time passing, and its markup stays text around the marks', async () => {
    const demo = await openDemo();
    const markup = '<img src=x onerror="alert(1)"><u>fog</u> &amp;';
    await save(demo, 'true', markup);
    expect(await firstNote(demo)).toBe(markup);

    await demo.search.fill(markup);
    await eventually(demo, () => column(demo, 6)).toEqual([markup]);
    await demo.search.fill('fog onerr');
    await eventually(demo, () => marked(demo, 6)).toEqual(['onerror', 'fog']);
    expect(await column(demo, 6)).toEqual([markup]);
    expect(await demo.page.locator('main img, main u').count()).toBe(0);
  });

  test('a missing, fractional or absurd delay is not saved', async () => {
    const demo = await openDemo();
    for (const delay of ['', '1.5', '1e308']) {
      await demo.delay.fill(delay);
      await save(demo, 'true', 'Unsaved');
      expect(await firstNote(demo)).toBe('');
    }
  });
});

describe('renders', () => {
  test('ten thousand writes a second make one render a tick, and no writes make none', async () => {
    const demo = await openDemo();
    // The feed leaves an edited flight alone. Otherwise the form, which reads it in real time, would render too.
    await save(demo, 'true', 'Held');
    await demo.setRate('10,000');
    await demo.page.clock.runFor(1000);
    const read = async () => [await commits(demo), await demo.figure('ticks'), await demo.figure('renders')];
    const before = await read();
    const writesBefore = await demo.figure('writes');

    await demo.page.clock.runFor(3000);
    expect((await commits(demo)) - before[0]).toBe(3);
    // The timeline's figures are up to a tenth of a second old.
    expect((await demo.figure('writes')) - writesBefore).toBeGreaterThan(28_000);
    expect(await firstNote(demo)).toBe('Held');

    await demo.setRate('Paused');
    await demo.page.clock.runFor(1200);
    const idle = await read();
    expect(idle[2] - before[2]).toBe(idle[1] - before[1]);
    await demo.page.clock.runFor(5000);
    expect(await read()).toEqual(idle);
  });

  test('a tick renders only the row whose document changed', async () => {
    const demo = await openDemo();
    await demo.rows.nth(3).getByRole('button').click();
    await save(demo, 'false', 'Only this row');
    // React keeps an element's latest props on its node, and every render of a row makes new ones.
    const props = await demo.page.evaluateHandle(() => () =>
      [...document.querySelectorAll('tbody tr')].map(
        (row) => Object.entries(row).find(([key]) => key.startsWith('__reactProps'))![1],
      ),
    );
    const before = await props.evaluateHandle((read) => read());

    await demo.page.clock.runFor(1000);
    const rendered = await props.evaluate((read, old) => read().flatMap((now, i) => (now === old[i] ? [] : i)), before);
    expect(rendered).toEqual([3]);
  });
});

describe('the board', () => {
  test('search follows typing, by code, city and airport name', async () => {
    const demo = await openDemo();
    const serves = (...codes: string[]) => (flight: Recorded) =>
      codes.includes(flight.origin) || codes.includes(flight.destination);
    const inChicago = serves('ORD', 'MDW');
    expect(await total(demo)).toBe(100_000);

    await demo.search.pressSequentially('chicag');
    await eventually(demo, () => total(demo)).toBe(countOf(inChicago));
    await demo.search.pressSequentially('o, denv');
    await eventually(demo, () => total(demo)).toBe(countOf(inChicago, serves('DEN')));
    await demo.search.fill("O'Hare-SFO");
    await eventually(demo, () => total(demo)).toBe(countOf(serves('ORD'), serves('SFO')));

    await demo.search.fill('atlantis');
    await eventually(demo, () => demo.page.getByText('No flights match').count()).toBe(1);
    await demo.button('Clear filters').click();
    await eventually(demo, () => total(demo)).toBe(100_000);
  });

  test('a search is ranked until a column is chosen, and marks its cities and codes', async () => {
    const demo = await openDemo();
    const tenTimes = (text: string) => Array(10).fill(text);
    await demo.search.fill('seat');
    // Departures rank above arrivals.
    await eventually(demo, () => marked(demo, 2)).toEqual(tenTimes('Seattle'));
    expect(await marked(demo, 3)).toEqual([]);

    await demo.button('From').click();
    await eventually(demo, () => marked(demo, 3)).toEqual(tenTimes('Seattle'));
    await demo.button('Best match').click();
    await eventually(demo, () => column(demo, 2)).toEqual(tenTimes('SEA Seattle'));

    await demo.search.fill('sfo');
    await eventually(demo, () => marked(demo, 2)).toEqual(tenTimes('SFO'));
    await demo.button('Clear filters').click();
    await eventually(demo, () => demo.page.locator('mark').count()).toBe(0);
  });

  test('facets take several values, and each is counted without its own choices', async () => {
    const demo = await openDemo();
    const origins = await facetCounts(demo, 'Origin');
    const fromHubs = ({ origin }: { origin: string }) => origin === 'ORD' || origin === 'ATL';
    await demo.group('Origin').getByLabel('ORD').check();
    await demo.group('Origin').getByLabel('ATL').check();
    await eventually(demo, () => total(demo)).toBe(countOf(fromHubs));
    expect(await facetCounts(demo, 'Origin')).toEqual(origins);

    await demo.group('Distance').getByLabel('Under 500').check();
    const expected = countOf(fromHubs, ({ distance }) => distance < 500);
    await eventually(demo, () => total(demo)).toBe(expected);
    expect((await facetCounts(demo, 'Distance'))[0]).toBe(expected);

    // After the feed has run, the histogram and the status facet still tell the same story.
    await demo.setRate('50,000');
    await demo.page.clock.runFor(1000);
    const bars = await demo.page.locator('.histogram i').evaluateAll((all) =>
      all.map((bar) => [bar.getAttribute('data-value'), bar.parentElement!.title.split(': ')[1]]),
    );
    const byStatus = ['early', 'onTime', 'late', 'veryLate'].map((status) =>
      bars.reduce((sum, [value, count]) => (value === status ? sum + digits(count) : sum), 0),
    );
    expect(await facetCounts(demo, 'Status')).toEqual(byStatus);
    expect(byStatus.reduce((sum, count) => sum + count)).toBe(expected);
  });

  test('the table sorts both ways and pages, and a new filter returns to the first page', async () => {
    const demo = await openDemo();
    const miles = async () => (await column(demo, 4)).map(digits);
    const place = () => demo.page.locator('nav small').textContent();
    const seattle = recorded.filter(({ origin, destination }) => origin === 'SEA' || destination === 'SEA');
    const ascending = seattle.map(({ distance }) => distance).sort((a, b) => a - b);
    await demo.button('Next').click();
    expect(await place()).toBe('11–20 of 100,000');

    await demo.search.fill('seattle');
    await eventually(demo, place).toBe(`1–10 of ${seattle.length.toLocaleString('en-US')}`);
    await demo.button('Miles').click();
    await eventually(demo, miles).toEqual(ascending.toReversed().slice(0, 10));
    await demo.button('Next').click();
    expect(await miles()).toEqual(ascending.toReversed().slice(10, 20));
    await demo.button('Previous').click();
    expect(await demo.button('Previous').isDisabled()).toBe(true);
    await demo.button('Miles').click();
    await eventually(demo, miles).toEqual(ascending.slice(0, 10));
  });

  test('a flight can be found, edited and left by keyboard alone', async () => {
    const demo = await openDemo();
    const { keyboard } = demo.page;
    const edit = demo.rows.nth(1).getByRole('button');
    const focused = () => edit.evaluate((button) => button === document.activeElement);
    await keyboard.press('Tab');
    await keyboard.type('honolulu');
    await eventually(demo, () => demo.rows.filter({ hasText: 'HNL' }).count()).toBe(10);
    for (let presses = 0; presses < 40 && !(await focused()); presses++) await keyboard.press('Tab');

    await keyboard.press('Enter');
    await keyboard.press('Tab');
    await keyboard.type('Lei shortage');
    for (const key of ['Tab', 'ArrowRight', 'Tab', 'Enter', 'Escape']) await keyboard.press(key);

    expect((await column(demo, 6)).slice(0, 3)).toEqual(['', 'Lei shortage', '']);
    expect(await focused()).toBe(true);
  });
});

describe('the page', () => {
  test.each([
    ['light', 1360],
    ['dark', 1360],
    ['light', 360],
    ['dark', 768],
  ] as const)('fits and passes axe in %s at %i px', async (colorScheme, width) => {
    const demo = await openDemo({ colorScheme, viewport: { width, height: 900 } });
    await save(demo, 'true', 'Long'.repeat(50));
    await demo.search.fill('longlong');
    await eventually(demo, () => marked(demo, 6)).toHaveLength(1);
    const { overflow, red } = await demo.page.evaluate(() => ({
      overflow: document.documentElement.scrollWidth - innerWidth,
      red: Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)),
    }));
    expect(overflow).toBeLessThanOrEqual(0);
    expect(red < 128 ? 'dark' : 'light').toBe(colorScheme);

    await demo.page.clock.resume();
    await demo.page.evaluate(axe.source);
    const { violations } = await demo.page.evaluate<axe.AxeResults>('axe.run({ preload: false })');
    expect(violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
  });

  test('is served under a policy that allows only its own files', async () => {
    const policy = (await fetch(site.url)).headers.get('Content-Security-Policy');
    expect(policy).toContain("default-src 'self';");
    expect(policy).not.toContain('unsafe');
  });

  test.each([
    [{ status: 503 }, 'answered with status 503'],
    [{ body: '{"airports":[' }, 'ends in the middle of a line'],
    [{ body: '' }, 'has no flights'],
  ])('says why when the data cannot be loaded: %j', async (answer, reason) => {
    const context = await newContext();
    await context.route('**/flights.jsonl', (route) => route.fulfill(answer));
    const { page } = await openPage(context, site.url);
    expect(await page.getByRole('alert').textContent()).toContain(`flights.jsonl ${reason}`);
  });
});
