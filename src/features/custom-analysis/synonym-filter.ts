import type { Input } from '../../input.js';
import type { Marked, TokenFilter, Tokenizer } from './parts.js';

/** A node of the tree of the rules' left sides, word by word. */
interface Rule {
  readonly next: Map<string, Rule>;
  readonly outputs: Map<string, string[]>;
  keepsInput: boolean;
}

const emptyRule = (): Rule => ({ next: new Map(), outputs: new Map(), keepsInput: false });

/** Reads rules such as `tv, television` and `colour => color`. Their words go through the analyser so far. */
function readRules(definition: Input, analyze: Tokenizer): Rule {
  definition.at('format').choice(['solr'], 'solr');
  const expands = definition.at('expand').boolean(true);
  const lenient = definition.at('lenient').boolean();
  const root = emptyRule();
  for (const item of definition.at('synonyms').items()) {
    for (const line of String(item.value).split('\n').filter((each) => /^\s*[^#\s]/.test(each))) {
      const [inputs, outputs, more] = line.split(/(?<!\\)=>/).map((side) =>
        side.split(/(?<!\\),/).filter((text) => text.trim()).flatMap((text) => {
          const words = analyze(text.trim().replace(/\\([^])/g, '$1')).map(({ term }) => term);
          if (!words.length && !lenient) item.fail(`the filters before this one leave nothing of "${text.trim()}"`);
          return words.length ? [words] : [];
        }),
      );
      if (more) item.expected('one "=>" at most');
      for (const input of inputs) {
        let rule = root;
        for (const word of input) rule = rule.next.get(word) ?? rule.next.set(word, emptyRule()).get(word)!;
        for (const output of outputs ?? (expands ? inputs.filter((other) => other !== input) : [inputs[0]])) {
          rule.outputs.set(output.join('\0'), output);
          rule.keepsInput ||= !outputs && expands;
        }
      }
    }
  }
  return root;
}

/** Alternatives laid out from position 0, and how many positions they take. */
type Layout = [tokens: Marked[], width: number];

/** The nth words of all paths share a position. A path longer than the `matched` words overlaps the words after. */
function sideBySide(paths: readonly Marked[][], matched: number): Layout {
  const width = Math.min(matched, Math.max(...paths.map(({ length }) => length)));
  const place = (path: Marked[]): Marked[] =>
    path.map((token, position) => ({ ...token, position, span: path.length > 1 ? 1 : width }));
  return [paths.flatMap(place), width];
}

/** Each path gets positions of its own between a shared start and a shared end. */
function asGraph(paths: readonly Marked[][]): Layout {
  const width = paths.reduce((sum, path) => sum + path.length - 1, 1);
  let used = 0;
  const tokens = paths.flatMap((path) => {
    let position = 0;
    return path.map((token, i) => {
      const to = i === path.length - 1 ? width : ++used;
      const placed = { ...token, position, span: to - position };
      position = to;
      return placed;
    });
  });
  return [tokens, width];
}

/** Replaces the longest match at each place by its synonyms. Only a `graph` keeps phrases of several words exact. */
export function synonymFilter(definition: Input, before: Tokenizer, graph: boolean): TokenFilter {
  const root = readRules(definition, before);
  return (tokens) => {
    const found: Marked[] = [];
    let shift = 0;
    for (let at = 0; at < tokens.length; ) {
      let [match, length] = [root, 1];
      for (let i = at, rule: Rule | undefined = root; (rule = rule.next.get(tokens[i]?.term)); i++) {
        if (rule.outputs.size) [match, length] = [rule, i - at + 1];
      }
      const input = tokens.slice(at, (at += length));
      const position = input[0].position + shift;
      if (match === root) {
        found.push({ ...input[0], position });
        continue;
      }
      const [{ start }, { end }] = [input[0], input[length - 1]];
      const outputs = [...match.outputs.values()].map((words) => words.map((term) => ({ term, start, end, position })));
      const paths = match.keepsInput ? [...outputs, input] : outputs;
      const [laidOut, width] = graph ? asGraph(paths) : sideBySide(paths, length);
      for (const token of laidOut) found.push({ ...token, position: position + token.position });
      shift += width - (input[length - 1].position - input[0].position + 1);
    }
    return found.sort((a, b) => a.position - b.position);
  };
}
