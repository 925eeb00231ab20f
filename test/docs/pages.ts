import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import GithubSlugger from 'github-slugger';
import { marked, type Token } from 'marked';
import { ROOT } from '../examples/run-example.js';

const EXTENSIONS = new Map(
  Object.entries({ ts: 'ts', typescript: 'ts', tsx: 'tsx', js: 'js', javascript: 'js', jsx: 'jsx' }),
);

export interface Block {
  /** Relative to the root. */
  page: string;
  /** The line of the opening fence. */
  line: number;
  extension: string;
  runs: boolean;
  /** Padded with empty lines, so that compiler messages and stack traces carry the page's line numbers. */
  code: string;
  /** The earlier blocks of the page that it may import. One fenced `ts file=tasks.ts` is `./tasks.js`. */
  modules: ReadonlyMap<string, Block>;
}

export interface Page {
  name: string;
  blocks: Block[];
  links: { href: string; line: number }[];
  anchors: string[];
}

/** The Markdown files directly in a folder of the project. */
export function pagesIn(folder: string): Page[] {
  const names = existsSync(join(ROOT, folder)) ? readdirSync(join(ROOT, folder)) : [];
  return names.filter((name) => name.endsWith('.md')).map((name) => readPage(join(folder, name)));
}

export function readPage(name: string, text = readFileSync(resolve(ROOT, name), 'utf8')): Page {
  const page: Page = { name, blocks: [], links: [], anchors: [] };
  const slugger = new GithubSlugger();
  const modules = new Map<string, Block>();
  // Tokens have no positions, but they come in the order of the text.
  let cursor = 0;
  const lineOf = (snippet: string) => {
    const at = text.indexOf(snippet, cursor);
    if (at >= 0) cursor = at + snippet.length;
    return text.slice(0, cursor).split('\n').length;
  };

  marked.walkTokens(marked.lexer(text), (token) => {
    if (token.type === 'heading') page.anchors.push(slugger.slug(plainText(token)));
    if (token.type === 'link' || token.type === 'image') {
      page.links.push({ href: token.href, line: lineOf(token.raw.slice(token.raw.lastIndexOf(']'))) });
    }
    if (token.type === 'html') {
      for (const [whole, attribute, value] of token.raw.matchAll(/\b(href|src|id|name)="([^"]*)"/g)) {
        if (attribute === 'id' || attribute === 'name') page.anchors.push(value);
        else page.links.push({ href: value, line: lineOf(whole) });
      }
    }
    if (token.type === 'code' && token.lang) {
      const [language, ...flags] = token.lang.split(/\s+/);
      const line = lineOf(token.raw.trimStart().split('\n')[0]);
      const extension = EXTENSIONS.get(language);
      const code = '\n'.repeat(line) + token.text;
      if (!extension) return;
      const block = { page: name, line, extension, runs: !flags.includes('no-run'), code, modules: new Map(modules) };
      page.blocks.push(block);
      const stem = /\bfile=([\w-]+)\./.exec(token.lang)?.[1];
      if (stem) modules.set(`./${stem}.js`, block);
    }
  });
  return page;
}

function plainText(token: Token): string {
  if ('tokens' in token && token.tokens) return token.tokens.map(plainText).join('');
  return 'text' in token && token.type !== 'html' ? token.text : '';
}

/** Relative links whose file or heading does not exist. */
export function brokenLinks(page: Page): string[] {
  return page.links.flatMap(({ href, line }) => {
    if (/^([a-z][a-z+.-]*:|\/\/)/i.test(href)) return [];
    const [path, anchor] = href.split('#').map(decodeURIComponent);
    const file = path.startsWith('/') ? join(ROOT, path) : resolve(ROOT, dirname(page.name), path);
    if (!existsSync(file)) return [`${page.name}:${line}: no such file: ${href}`];
    const target = path === '' ? page : path.endsWith('.md') ? readPage(file) : undefined;
    const isFound = !anchor || !target || target.anchors.includes(anchor);
    return isFound ? [] : [`${page.name}:${line}: no such heading: ${href}`];
  });
}
