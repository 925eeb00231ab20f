import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Page } from 'playwright-core';
import { headers } from '../../examples/demo/vite.config.js';
import { serve, type Site } from './harness.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Builds the demo for production and serves it under its Content-Security-Policy. `readable` keeps its names. */
export async function serveDemo({ readable = false } = {}): Promise<Site> {
  const folder = await mkdtemp(join(tmpdir(), 'neartime-demo-'));
  const minify = readable ? ['--minify', 'false'] : [];
  const remove = () => rm(folder, { recursive: true });
  try {
    // In a process of its own, since under vitest NODE_ENV would select React's development build.
    await promisify(execFile)(
      process.execPath,
      ['node_modules/vite/bin/vite.js', 'build', 'examples/demo', '--outDir', folder, ...minify],
      { cwd: ROOT, env: { ...process.env, NODE_ENV: 'production' } },
    );
    const site = await serve(folder, headers);
    return { url: site.url, close: () => site.close().then(remove) };
  } catch (error) {
    await remove();
    throw error;
  }
}

/** The demo's controls and readings, by the names that a visitor sees. */
export function demoOn(page: Page) {
  const group = (name: string) => page.getByRole('group', { name });
  const choose = (name: string) => (label: string) => group(name).getByLabel(label, { exact: true }).check();
  return {
    page,
    rows: page.locator('tbody tr'),
    group,
    loaded: () => page.locator('main[aria-busy=false] table').waitFor({ timeout: 100_000 }),
    button: (name: string) => page.getByRole('button', { name, exact: true }),
    search: page.getByRole('searchbox'),
    note: page.getByLabel('Note', { exact: true }),
    delay: page.getByLabel('Delay in minutes'),
    outcome: page.locator('output'),
    setRate: choose('Feed'),
    setInterval: choose('Refresh interval'),
    setRefresh: choose('Refresh on save'),
    /** One of the timeline's counters. */
    figure: async (name: 'translog' | 'waiters' | 'ticks' | 'renders' | 'writes') =>
      Number(await page.locator(`.${name} data, data.${name}`).getAttribute('value')),
  };
}

export type Demo = ReturnType<typeof demoOn>;
