import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { Browser } from 'playwright-core';
import { afterAll, onTestFinished } from 'vitest';
import { launchBrowser, serve, type Site } from '../browser/harness.js';
import { cluster } from './client.js';
import { SERVERS } from './node/servers.js';
import { RemoteApp } from './remote-app.js';

/** Runs a function on the application. It may be sent to a page as text, so it can use nothing but its arguments. */
export type Run = <A, R>(task: (app: RemoteApp, argument: A) => R, argument?: A) => Promise<Awaited<R>>;

async function inNode(url: string, index: string): Promise<Run> {
  const app = new RemoteApp(url, index);
  onTestFinished(() => app.store.close());
  return async (task, argument): Promise<any> => task(app, argument!);
}

let chromium: { browser: Browser; site: Site; folder: string } | undefined;

async function startChromium() {
  const folder = await mkdtemp(join(tmpdir(), 'neartime-remote-'));
  const entryPoints = [fileURLToPath(new URL('remote-app.ts', import.meta.url))];
  await build({ entryPoints, outfile: join(folder, 'app.js'), bundle: true, globalName: 'bundle' });
  await writeFile(join(folder, 'index.html'), '<!doctype html><script src="app.js"></script>');
  return { folder, site: await serve(folder), browser: await launchBrowser() };
}

afterAll(async () => {
  await chromium?.browser.close();
  await chromium?.site.close();
  if (chromium) await rm(chromium.folder, { recursive: true });
});

/** The page has another origin than the proxy, so CORS applies. */
async function inChromium(url: string, index: string): Promise<Run> {
  const { browser, site } = (chromium ??= await startChromium());
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(site.url);
  await page.evaluate(`window.app = new bundle.RemoteApp(...${JSON.stringify([url, index])}); 0`);
  return (task, argument): Promise<any> => page.evaluate(`(${task})(app, ${JSON.stringify(argument)})`);
}

/** Where the application runs. What a browser does to requests does not depend on the server, so one is enough. */
export const HOSTS = [
  { host: 'Node', open: inNode },
  ...(cluster.name === SERVERS[0].name ? [{ host: 'Chromium', open: inChromium }] : []),
];
