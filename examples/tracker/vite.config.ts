import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin, type PreviewServer, type ViteDevServer } from 'vite';
import { Api } from './server/api.js';

/** The page needs neither eval nor inline code or styles. */
export const headers = {
  'Content-Security-Policy': "default-src 'self'; base-uri 'none'; form-action 'none'; object-src 'none'",
};

/** Serves the API from the same port as the page. */
export function servingApi(open: () => Api): Plugin {
  const serve = (server: ViteDevServer | PreviewServer): void => void server.middlewares.use(open().handle);
  return { name: 'tracker-api', configureServer: serve, configurePreviewServer: serve };
}

function busyApi(): Api {
  const api = new Api();
  api.set({ delay: 500, activity: true });
  return api;
}

export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  plugins: [servingApi(busyApi)],
  // 'neartime' is this repository's source.
  resolve: { tsconfigPaths: true },
  // The page is one chunk, of which React is the largest part.
  build: { chunkSizeWarningLimit: 700 },
  server: { host: '127.0.0.1', port: 5174 },
  preview: { host: '127.0.0.1', port: 4174, headers },
});
