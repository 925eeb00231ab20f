import { resolve } from 'node:path';
import type { Loader, Plugin } from 'esbuild';
import { ROOT, runBundled } from '../examples/run-example.js';
import { falseClaims, markClaims } from './claims.js';
import { TSCONFIG } from './compile.js';
import type { Block } from './pages.js';

/** Serves the earlier blocks that a block imports. */
function modulesOf({ modules }: Block): Plugin {
  return {
    name: 'blocks',
    setup(build) {
      build.onResolve({ filter: /^\.\// }, ({ path, resolveDir }) =>
        (modules.has(path) && resolveDir === resolve(ROOT) ? { path, namespace: 'block' } : undefined));
      build.onLoad({ filter: /./, namespace: 'block' }, ({ path }) => {
        const { code, extension } = modules.get(path)!;
        return { contents: code, loader: extension as Loader, resolveDir: ROOT };
      });
    },
  };
}

/** Runs a block and returns what went wrong. */
export async function runBlock(block: Block): Promise<string[]> {
  const { status, stdout, stderr } = await runBundled({
    stdin: { contents: markClaims(block), loader: block.extension as Loader, resolveDir: ROOT, sourcefile: block.page },
    tsconfig: TSCONFIG,
    plugins: block.modules.size > 0 ? [modulesOf(block)] : [],
    jsx: 'automatic',
    sourcemap: 'inline',
    sourcesContent: false,
  });
  if (status === 0) return falseClaims(block, stdout);
  const outcome = status === 'timeout' ? 'does not end by itself' : `exits with ${status}`;
  return [`${block.page}:${block.line}: the block ${outcome}\n${stderr}`];
}
