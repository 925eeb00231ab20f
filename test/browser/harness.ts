import { existsSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { delimiter, join, resolve } from 'node:path';
import { type Browser, type BrowserContext, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { type Plugin, preview } from 'vite';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** Without these Chromium calls home at every start. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Browsers ask for an icon unbidden, and would report its absence as a console error. */
const emptyFavicon: Plugin = {
  name: 'empty-favicon',
  configurePreviewServer(server) {
    server.middlewares.use('/favicon.ico', (_request, response) => response.writeHead(204).end());
  },
};

function findChromium(): string {
  if (process.env.CHROMIUM) return process.env.CHROMIUM;
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
  if (!found) throw new Error(`None of ${NAMES.join(', ')} is on PATH. Install Chromium, or set CHROMIUM to its path.`);
  return found;
}

/** Starts the installed Chromium, headless and with an empty profile. */
export function launchBrowser(options?: Parameters<typeof chromium.launch>[0]): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: FLAGS, ...options });
}

export interface Site {
  /** Ends with a slash. */
  url: string;
  close(): Promise<void>;
}

/** Serves a folder as it is on a free loopback port, with `headers` on every file. */
export async function serve(folder: string, headers: Record<string, string> = {}): Promise<Site> {
  if (!existsSync(folder)) throw new Error(`Cannot serve ${folder}: it does not exist.`);
  const server = await preview({
    configFile: false,
    logLevel: 'silent',
    appType: 'mpa',
    root: resolve(folder),
    build: { outDir: '.' },
    plugins: [emptyFavicon],
    preview: { host: '127.0.0.1', port: 0, headers },
  });
  const { port } = server.httpServer.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}/`, close: () => server.close() };
}

export interface Tab {
  page: Page;
  /** Console errors and warnings and uncaught exceptions, appended as they happen. */
  problems: string[];
}

/**
 * Opens `url` and collects its problems. Given a browser, the page has storage of its own and takes `options`.
 * Given a context, it shares storage with that context's other pages, as tabs do.
 */
export async function openPage(
  owner: Browser | BrowserContext,
  url: string,
  options?: BrowserContextOptions,
): Promise<Tab> {
  const page = await ('newContext' in owner ? owner.newPage(options) : owner.newPage());
  const problems: string[] = [];
  page.on('console', (message) => {
    if (['error', 'warning'].includes(message.type())) problems.push(`${message.type()}: ${message.text()}`);
  });
  page.on('pageerror', (error) => problems.push(`uncaught: ${error.message}`));
  await page.goto(url);
  return { page, problems };
}
