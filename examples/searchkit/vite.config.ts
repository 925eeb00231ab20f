import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

/** The package exports only code that downloads its data, so its files are named by their folder. */
export const DATA = join(dirname(createRequire(import.meta.url).resolve('vega-datasets')), '../data');

/** The page can reach no other host, and needs neither eval nor inline code. */
export const headers = {
  'Content-Security-Policy': "default-src 'self'; base-uri 'none'; form-action 'none'; object-src 'none'",
};

export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  base: './',
  // 'neartime' is this repository's source.
  resolve: { tsconfigPaths: true, alias: { 'vega-datasets/data': DATA } },
  server: { host: '127.0.0.1' },
  preview: { host: '127.0.0.1', headers },
});
