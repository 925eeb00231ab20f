// Frame rate and long tasks of the demo's production build: 100,000 documents, 50,000 writes a second.
// Usage: npm run bench:browser [-- OPTIONS], which examples/demo/README.md lists.
import { cpus } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { type Demo, demoOn, serveDemo } from './demo-site.js';
import { launchBrowser } from './harness.js';
import { type Task, traceTasks } from './task-trace.js';

const RATES = ['100', '1000', '10000', '50000'];
const WARM_UP_MS = 1500;
const LONG_TASK_MS = 50;
const KEY_MS = 150;
const CLICK_MS = 400;

interface Recording {
  frames: number[];
  /** From a key press or click to the next paint. The browser reports those of 16 ms or more. */
  inputs: number[];
  start: number;
  /** Counts from the timeline, each with the time at which it was shown. */
  writes: [time: number, count: number][];
}

const RECORDER = `
  window.reset = () => (window.recording = { frames: [], inputs: [], writes: [], start: performance.now() });
  reset();
  new PerformanceObserver((entries) => {
    for (const { startTime, interactionId, duration } of entries.getEntries()) {
      if (startTime >= recording.start && interactionId) recording.inputs.push(duration);
    }
  }).observe({ type: 'event', durationThreshold: 16 });
  requestAnimationFrame(function frame() {
    recording.frames.push(performance.now());
    requestAnimationFrame(frame);
  });
  window.whenLoaded = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('The demo did not load. It shows: ' + document.body.innerText)), 30000);
    const poll = setInterval(() => {
      if (!document.querySelector('main[aria-busy=false] table')) return;
      clearInterval(poll);
      resolve(performance.now());
    }, 50);
  });
  window.watchWrites = (figure) => new MutationObserver(() => {
    recording.writes.push([performance.now(), Number(figure.value)]);
  }).observe(figure, { childList: true });
`;

/** Does one small thing. It is called until the time is up. */
type Step = (turn: number) => Promise<unknown>;

const watching = async (): Promise<Step> => () => sleep(100);

async function typing({ page, search }: Demo): Promise<Step> {
  const keys = ['san fran', 'chicago', 'denver'].flatMap((text) => [...text, ...Array(text.length).fill('Backspace')]);
  await search.focus();
  return (turn) => Promise.all([page.keyboard.press(keys[turn % keys.length]), sleep(KEY_MS)]);
}

async function watchingRanked({ page, search }: Demo): Promise<Step> {
  await search.fill('international');
  await page.getByRole('button', { name: 'Best match', pressed: true }).waitFor();
  return watching();
}

/** Clicks by position, because finding an element for each click would itself take time on the page's thread. */
async function clicking({ page }: Demo, selectors: string[]): Promise<Step> {
  const boxes = await Promise.all(selectors.map((selector) => page.locator(selector).boundingBox()));
  return (turn) => {
    const { x, y } = boxes[turn % boxes.length]!;
    return Promise.all([page.mouse.click(x + 8, y + 12), sleep(CLICK_MS)]);
  };
}

const FACETS = ['late', 'short', 'onTime', 'medium'].map((value) => `label[data-value=${value}]`);
const COLUMNS = ['delay', 'origin', 'distance', 'destination', 'departs'].map((field) => `th.${field} button`);

/** Sorting comes last, because a chosen column ends the ranking by relevance. */
const ACTIVITIES: Record<string, (demo: Demo) => Promise<Step>> = {
  'watching a faceted list': watching,
  'watching a ranked search': watchingRanked,
  typing,
  'clicking facets': (demo) => clicking(demo, FACETS),
  sorting: (demo) => clicking(demo, COLUMNS),
};

const SCENARIOS = Object.entries(ACTIVITIES).flatMap(([activity, begin]) =>
  ['Frame', '200 ms', '1 s'].map((interval) => ({ name: `${activity}, ${interval}`, interval, begin })),
);

function row(name: string, { frames, inputs, writes }: Recording, tasks: Task[]): string {
  const gaps = frames.slice(1).map((time, i) => time - frames[i]);
  const perSecond = (count: number, ms: number) => Math.round((count * 1000) / ms).toLocaleString('en-US');
  const longest = (times: number[]) =>
    times.length ? `${Math.round(times.reduce((a, b) => Math.max(a, b)))} ms` : '–';
  const [first, last] = [writes[0], writes.at(-1)!];
  const cells = [
    name,
    first ? perSecond(last[1] - first[1], last[0] - first[0]) : '–',
    perSecond(gaps.length, frames.at(-1)! - frames[0]),
    longest(gaps),
    tasks.filter(({ ms }) => ms > LONG_TASK_MS).length,
    longest(tasks.map(({ ms }) => ms)),
    longest(tasks.map(({ cpuMs }) => cpuMs)),
    longest(inputs),
  ];
  return `| ${cells.join(' | ')} |`;
}

const { values } = parseArgs({
  options: {
    seconds: { type: 'string', default: '5' },
    rate: { type: 'string', default: '50000' },
    only: { type: 'string', multiple: true, default: [''] },
    profile: { type: 'string' },
  },
});
if (!RATES.includes(values.rate)) throw new Error(`--rate takes one of ${RATES.join(', ')}, not "${values.rate}".`);
const rate = Number(values.rate).toLocaleString('en-US');
const seconds = Number(values.seconds);
if (!(seconds >= 1)) throw new Error(`--seconds takes a number of 1 or more, not "${values.seconds}".`);
const chosen = SCENARIOS.filter(({ name }) => values.only.some((part) => name.includes(part)));
const unknown = values.only.find((part) => part !== 'opening' && !chosen.some(({ name }) => name.includes(part)));
if (unknown) throw new Error(`No scenario has "${unknown}" in its name.`);

const site = await serveDemo({ readable: !!values.profile });
try {
  await measure(site.url);
} finally {
  await site.close();
}

async function measure(url: string): Promise<void> {
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 1360, height: 900 } });
    const demo = demoOn(page);
    const record = async (name: string, act: () => Promise<void>) => {
      const file = values.profile && join(values.profile, `${name.replace(/\W+/g, '-')}.json`);
      let recording!: Recording;
      const actAndRead = () => act().then(async () => (recording = await page.evaluate<Recording>('recording')));
      const tasks = await traceTasks(page, actAndRead, file);
      console.log(row(name, recording, tasks));
    };
    console.log(`Chromium ${browser.version()}, headless, no GPU; ${cpus().length} × ${cpus()[0].model}`);
    console.log(`Asking for ${rate} writes/s; ${seconds} s a scenario, after ${WARM_UP_MS} ms of warm-up\n`);
    const ofTasks = `Tasks > ${LONG_TASK_MS} ms | Longest task | Most CPU in a task`;
    console.log(`| Scenario | Writes/s | Frames/s | Longest frame | ${ofTasks} | Slowest input |`);
    console.log('|---|--:|--:|--:|--:|--:|--:|--:|');

    await page.addInitScript(RECORDER);
    // The browser's own start would otherwise compete with the page for the cores.
    await sleep(WARM_UP_MS);
    let loadedAt = 0;
    await record('opening', async () => {
      await page.goto(url);
      // Not by locator, for which Playwright would run a large script of its own in the page.
      loadedAt = await page.evaluate<number>('whenLoaded');
      // The start of the feed is part of opening.
      await sleep(WARM_UP_MS);
    });
    await demo.loaded();
    await page.evaluate('watchWrites(document.querySelector("data.writes"))');
    await demo.setRate(rate);

    for (const { name, interval, begin } of chosen) {
      await demo.button('Clear filters').dispatchEvent('click');
      await demo.setInterval(interval);
      const step = await begin(demo);
      await sleep(WARM_UP_MS);
      await record(name, async () => {
        await page.evaluate('reset()');
        for (let turn = 0, end = Date.now() + seconds * 1000; Date.now() < end; turn++) await step(turn);
      });
    }
    console.log(`\nAll flights were on the board ${(loadedAt / 1000).toFixed(1)} s after the page was asked for.`);
  } finally {
    await browser.close();
  }
}
