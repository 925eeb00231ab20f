import { execFile } from 'node:child_process';
import { mkdtemp } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Page } from 'playwright-core';
import { preview } from 'vite';
import type { Api } from '../../examples/tracker/server/api.js';
import { headers, servingApi } from '../../examples/tracker/vite.config.js';
import type { Site } from './harness.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Builds the tracker for production, into a temporary folder that the caller removes. */
export async function buildTracker(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'neartime-tracker-'));
  // In a process of its own, since under vitest NODE_ENV would select React's development build.
  await promisify(execFile)(
    process.execPath,
    ['node_modules/vite/bin/vite.js', 'build', 'examples/tracker', '--outDir', folder],
    { cwd: ROOT, env: { ...process.env, NODE_ENV: 'production' } },
  );
  return folder;
}

/** Serves a build and an API on a free loopback port, under the tracker's Content-Security-Policy. */
export async function serveTracker(folder: string, api: Api): Promise<Site> {
  const server = await preview({
    configFile: false,
    logLevel: 'silent',
    root: folder,
    build: { outDir: '.' },
    plugins: [servingApi(() => api)],
    preview: { host: '127.0.0.1', port: 0, headers },
  });
  const { port } = server.httpServer.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}/`, close: () => server.close() };
}

/** The tracker's controls and readings, by the names that a visitor sees. */
export function trackerOn(page: Page) {
  const rows = page.getByRole('region', { name: 'Issues' }).getByRole('listitem');
  const editor = page.getByRole('region', { name: 'Selected issue' });
  const row = (text: string) => rows.filter({ hasText: text });
  return {
    page,
    rows,
    row,
    editor,
    search: page.getByRole('searchbox'),
    badge: () => page.getByRole('status').textContent(),
    heading: () => page.getByRole('region', { name: 'Issues' }).getByRole('heading').textContent(),
    facet: (group: string, name: string) =>
      page.getByRole('navigation').getByRole('group', { name: group }).locator('label', { hasText: name }),
    async retitle(number: string, title: string) {
      await row(number).click();
      await editor.getByLabel('Title').fill(title);
      await page.keyboard.press('Enter');
    },
    async create(title: string) {
      await page.getByRole('button', { name: 'New issue' }).click();
      await page.getByRole('dialog').getByLabel('Title').fill(title);
      await page.getByRole('button', { name: 'Create' }).click();
    },
  };
}
