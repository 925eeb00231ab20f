import type { Input } from '../../input.js';
import type { Analysis, AnalysisSource, Language } from '../../search/analysis.js';
import { isRecord } from '../../values.js';
import { detailed, type DetailedAnalyzer } from '../full-text/analysis/tokens.js';
import { analysisSettings } from './analysis-settings.js';
import { behind, CHAR_FILTERS, filtered } from './char-filters.js';
import type { Marked, TokenFilter, Tokenizer, Types } from './parts.js';
import { TOKEN_FILTERS } from './token-filters.js';
import { TOKENIZERS } from './tokenizers.js';

/** The imports under `neartime/languages`. */
export const LANGUAGES = [
  'danish', 'dutch', 'english', 'finnish', 'french', 'german', 'italian', 'norwegian', 'portuguese', 'russian',
  'spanish', 'swedish',
];

/** The analysers that need no definition, apart from the languages and those that `fullText` has. */
const PREDEFINED = ['stop', 'pattern', 'snowball'];

/** An analyser that has tokens of its own making. It remembers its last text, for which indexing asks twice. */
export function analyzerFrom(tokenize: Tokenizer, normalize: (text: string) => string): DetailedAnalyzer {
  let last: [text: string, tokens: Marked[]] | undefined;
  const tokens = (text: string): Marked[] => (last?.[0] === text ? last : (last = [text, tokenize(text)]))[1];
  return detailed((text) => tokens(text).map(({ term }) => term), {
    tokens,
    normalize,
    stacked: (text) => tokens(text).filter(({ position }, i, all) => position === all[i - 1]?.position).length,
  });
}

/** The analysers of one index. Each is built when it is first named, so an unused one can do no harm. */
class Chains {
  readonly settings: Input;
  readonly #built = new Map<string, DetailedAnalyzer>();

  constructor(readonly source: AnalysisSource) {
    this.settings = analysisSettings(source.settings);
  }

  analyzer(input: Input): DetailedAnalyzer | undefined {
    const name = input.string();
    let definition = this.settings.at('analyzer').at(name);
    if (!definition.given && [...PREDEFINED, ...LANGUAGES].includes(name)) definition = input.with({ type: name });
    if (definition.given && !this.#built.has(name)) this.#built.set(name, this.build(this.#spelledOut(definition)));
    return this.#built.get(name);
  }

  /** Builds an analyser from its `char_filter`, `tokenizer` and `filter`. */
  build(definition: Input): DetailedAnalyzer {
    const partsAt = (key: string): Input[] => definition.at(key).limitedItems();
    let tokenize = this.#part(TOKENIZERS, 'tokenizer', definition.at('tokenizer'));
    const charFilters = partsAt('char_filter').map((name) => this.#part(CHAR_FILTERS, 'char_filter', name));
    tokenize = charFilters.reduceRight((inner, filter) => behind(filter, inner), tokenize);
    const filters: TokenFilter[] = [];
    for (const name of partsAt('filter')) {
      const before = tokenize;
      const filter = this.#part(TOKEN_FILTERS, 'filter', name, before);
      filters.push(filter);
      tokenize = (text) => filter(before(text));
    }
    return analyzerFrom(tokenize, (text) => {
      const characters = charFilters.reduce((sofar, filter) => filtered(filter, sofar), text);
      return filters.reduce((sofar, { normalize }) => normalize?.(sofar) ?? sofar, characters);
    });
  }

  readonly #language = (name: string, at: Input): Language => {
    const language = this.source.features.find('languages', name, at);
    if (language) return language;
    if (!LANGUAGES.includes(name)) at.unknown('language', name, LANGUAGES);
    return at.fail(`import { ${name} } from 'neartime/languages/${name}' and add it to the features of createStore`);
  };

  /** A part by the name that the settings give it, by the name of its type, or defined in place. */
  #part<Part>(types: Types<Part>, kind: string, name: Input, before: Tokenizer = () => []): Part {
    let definition = isRecord(name.value) ? name : this.settings.at(kind).at(name.string());
    if (!definition.given) definition = name.with({ type: name.value });
    // Old servers wrote `nGram` and `edgeNGram`.
    const type = definition.at('type').string().replace('NGram', '_ngram').toLowerCase();
    if (!Object.hasOwn(types, type)) {
      definition.unknown(kind, type, [...Object.keys(types), ...this.settings.at(kind).keys()]);
    }
    const file = definition.keys().find((key) => /_(path|set)$/.test(key));
    if (file) definition.at(file).fail('only the server has that list; give its entries in the settings instead');
    return types[type](definition, { language: this.#language, before });
  }

  /** Turns an analyser of a built-in `type` into the parts that it stands for. */
  #spelledOut(definition: Input): Input {
    const type = definition.at('type').given ? definition.at('type').string() : 'custom';
    if (type === 'custom') return definition;
    const own = definition.value as object;
    const stop = (stopwords: string): object => ({ stopwords, ...own, type: 'stop' });
    const chain = (tokenizer: unknown, ...filter: unknown[]): Input => definition.with({ tokenizer, filter });
    if (type === 'keyword' || type === 'whitespace') return chain({ type });
    if (type === 'simple') return chain({ type: 'letter' }, { type: 'lowercase' });
    if (type === 'stop') return chain({ type: 'letter' }, { type: 'lowercase' }, stop('_english_'));
    if (type === 'standard' || type === 'pattern') {
      const lowercase = definition.at('lowercase').boolean(true) ? [{ type: 'lowercase' }] : [];
      return chain(own, ...lowercase, stop('_none_'));
    }
    const language = type === 'snowball' ? String(definition.at('language').value ?? 'english').toLowerCase() : type;
    return chain(
      { type: 'standard' },
      ...(this.#language(language, definition).filters ?? []),
      { type: 'lowercase' },
      stop(`_${language}_`),
      { type: 'keyword_marker', keywords: definition.at('stem_exclusion').value },
      { type: 'stemmer', language },
    );
  }
}

const bySource = /* @__PURE__ */ new WeakMap<AnalysisSource, Chains>();

function chainsOf(source: AnalysisSource): Chains {
  if (!bySource.has(source)) bySource.set(source, new Chains(source));
  return bySource.get(source)!;
}

/** Builds an analyser from `{ char_filter, tokenizer, filter }`, whose parts are names or are defined in place. */
export const inlineAnalyzer = (parts: Input, source: AnalysisSource): DetailedAnalyzer => chainsOf(source).build(parts);

export const ANALYSIS: Analysis = {
  analyzer: (name, source) => chainsOf(source).analyzer(name),
  normalizer(name, source) {
    const normalizers = chainsOf(source).settings.at('normalizer');
    const definition = normalizers.at(name.string());
    if (!definition.given) name.unknown('normalizer', name.string(), ['lowercase', ...normalizers.keys()]);
    const analyze = inlineAnalyzer(definition.with({ ...definition.value!, tokenizer: { type: 'keyword' } }), source);
    return (text) => analyze(text)[0] ?? '';
  },
  names: (source) => [...chainsOf(source).settings.at('analyzer').keys(), ...PREDEFINED, ...LANGUAGES],
};
