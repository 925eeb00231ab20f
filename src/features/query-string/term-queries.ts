import type { Input } from '../../input.js';
import type { Context } from '../../search/context.js';
import type { Field } from '../../search/mapping/field.js';
import { lowercase } from '../../search/mapping/lowercase.js';
import { anyOf } from '../../search/queries/compound.js';
import { exists } from '../../search/queries/core-clauses.js';
import { requireStrings, stringsLike } from '../../search/queries/pattern.js';
import { boosted, constantScore, MATCH_NONE, type Query } from '../../search/queries/query.js';
import { range } from '../../search/queries/range.js';
import { isDateValue } from '../../search/queries/term.js';
import type { Analyzer } from '../../search/types/mappings.js';
import type { DetailedAnalyzer } from '../full-text/analysis/tokens.js';
import { boostedFields, type FieldFinder, listsAll } from '../full-text/field-patterns.js';
import { fuzzy, type Fuzziness, readFuzziness } from '../full-text/fuzzy.js';
import { wordsOf } from '../full-text/match.js';
import { bestOfSome, multiMatch, type Strategy } from '../full-text/multi-match.js';
import { phrase } from '../full-text/phrase.js';
import { leniently, readTextOptions, type TextOptions, type TextQuery } from '../full-text/text-options.js';
import { analyzerOf } from '../full-text/text-type.js';
import { analyze, wordsQuery } from '../full-text/words.js';
import { checkPatternLength } from '../patterns/pattern-length.js';
import { prefixQuery } from '../patterns/prefix.js';
import { regexpMatcher, regexpQuery } from '../patterns/regexp.js';
import { fitting } from '../patterns/wildcard.js';
import { bestOf } from '../scoring/best-of.js';

/** The parameters of both clauses. */
export const SHARED_PARAMETERS = [
  'query', 'fields', 'default_operator', 'analyzer', 'analyze_wildcard', 'lenient', 'minimum_should_match',
  'quote_field_suffix', 'auto_generate_synonyms_phrase_query', 'fuzzy_prefix_length', 'fuzzy_max_expansions',
  'fuzzy_transpositions',
];

/** Spells a pattern as the indexed terms are spelled. Of a user's function, only whether it lowercases is known. */
function normalize(field: Field, analyzer: Analyzer, text: string): string {
  if (field.type === 'keyword') return field.analyzer(text)[0];
  const known = (analyzer as Partial<DetailedAnalyzer>).normalize;
  return known ? known(text) : /[A-Z]/.test(analyzer('Word').join()) ? text : lowercase(text);
}

/**
 * Makes the query for each kind of term that a query string can hold. `name` is the field or pattern written before
 * the term, if any. `undefined` stands for a term without words, such as a stop word, which the parser leaves out.
 */
export class TermQueries {
  readonly options: TextOptions;
  readonly #fuzziness: Fuzziness;

  constructor(
    readonly body: Input,
    readonly listed: readonly Input[],
    readonly find: FieldFinder,
    readonly strategy: Strategy,
    context: Context,
    overrides?: Partial<TextOptions>,
  ) {
    this.#fuzziness = readFuzziness(body, 'fuzzy_');
    this.options = {
      ...readTextOptions(body, context, listsAll(listed)),
      all: body.at('default_operator').choice(['or', 'and'], 'or') === 'and',
      minimum: undefined,
      ifNoWords: undefined,
      fuzziness: undefined,
      ...overrides,
    };
    // Whatever the text, a wrong field is reported, and `prepare` learns which fields are read.
    for (const { field } of this.#fields(undefined)) wordsOf(field, this.options);
  }

  words(name: string | undefined, text: string): TextQuery | undefined {
    const [fields, value] = [this.#fields(name), this.#input(text)];
    if (this.body.at('time_zone').given && fields.length === 1 && isDateValue(fields[0].field, value)) {
      return this.range(name, { gte: text, lte: text });
    }
    return multiMatch(this.strategy, fields, value, this.#optionsFor(name));
  }

  phrase(name: string | undefined, text: string, slop: number, tieBreaker: number): TextQuery | undefined {
    const { context } = this.options;
    const suffix = this.body.at('quote_field_suffix');
    const fields = this.#fields(name).map(({ path, field, boost }) => {
      const exact = suffix.given && context.mapping.fields.has(path + suffix.value);
      return { field: exact ? context.field(path + suffix.value, suffix) : field, boost };
    });
    const analyzer = analyzerOf(this.body.at('quote_analyzer'), context.mapping) ?? this.options.analyzer;
    const options = { ...this.#optionsFor(name), slop, analyzer };
    return multiMatch({ kind: 'phrase', tieBreaker }, fields, this.#input(text), options);
  }

  /** Without `edits`, the clause's `fuzziness` decides. */
  fuzzy(name: string | undefined, text: string, edits?: number): Query | undefined {
    const fuzziness = edits === undefined ? this.#fuzziness : { ...this.#fuzziness, edits: () => Math.min(edits, 2) };
    return this.#onTerms(name, text, (field, word) => fuzzy(field, word, fuzziness, this.options.context));
  }

  prefix(name: string | undefined, text: string): Query | undefined {
    const value = this.#input(text);
    return this.#onTerms(name, text, (field, prefix, analyzer) => {
      if (field.type !== 'text' || !this.body.at('analyze_wildcard').boolean()) return prefixQuery(field, prefix);
      return wordsQuery(analyze(analyzer, text, value, this.options), value, this.options, {
        word: (terms, last) =>
          last
            ? constantScore(anyOf(terms.map((term) => prefixQuery(field, term))))
            : phrase(field, [{ terms, offset: 0 }], 0),
        phrase: (slots) => phrase(field, slots, 0),
      });
    });
  }

  wildcard(name: string | undefined, text: string): Query | undefined {
    if (text === '*') return this.#onFields(name, (field) => exists(field, this.options.context));
    checkPatternLength(text, this.#input(text));
    return this.#onTerms(name, text, (field, pattern) => stringsLike(field, pattern, false, fitting));
  }

  regexp(name: string | undefined, text: string): Query | undefined {
    // Compiled out here, so that `lenient` does not hide a mistake in it.
    const matches = regexpMatcher(this.#input(text));
    return this.#onTerms(name, text, (field, pattern) =>
      regexpQuery(field, pattern === text ? matches : regexpMatcher(this.#input(pattern))),
    );
  }

  /** `bounds` has the keys of a `range` clause. */
  range(name: string | undefined, bounds: Readonly<Record<string, string | undefined>>): Query | undefined {
    return this.#onFields(name, (field) => {
      const spelled: Record<string, unknown> = { time_zone: this.body.at('time_zone').value };
      for (const [key, text] of Object.entries(bounds)) {
        spelled[key] = text && field.type === 'text' ? normalize(...wordsOf(field, this.options), text) : text;
      }
      return range(field, this.#input(spelled), this.options.context, exists);
    });
  }

  exists(name: string): Query {
    return constantScore(bestOf(this.#fields(name).map(({ field }) => exists(field, this.options.context)), 0));
  }

  #input(value: unknown): Input {
    return this.body.at('query').with(value);
  }

  #fields(name: string | undefined): ReturnType<typeof boostedFields> {
    if (name === undefined) return boostedFields(this.listed, this.find);
    return [...this.find(name, this.#input(name))].map(([path, field]) => ({ path, field, boost: 1 }));
  }

  #optionsFor(name: string | undefined): TextOptions {
    return name === '*' ? { ...this.options, lenient: true } : this.options;
  }

  #onFields(name: string | undefined, build: (field: Field) => Query | undefined): Query | undefined {
    const fields = this.#fields(name);
    if (!this.options.unlimited) this.options.context.countClauses(fields.length, this.#input(name));
    const queries = fields.map(({ field, boost }) => {
      const query = leniently(this.#optionsFor(name), () => build(field));
      return query && boosted(query, boost);
    });
    return fields.length ? bestOfSome(queries, this.strategy.tieBreaker) : MATCH_NONE;
  }

  #onTerms(
    name: string | undefined,
    text: string,
    build: (field: Field, normalized: string, analyzer: Analyzer) => Query | undefined,
  ): Query | undefined {
    return this.#onFields(name, (named) => {
      requireStrings(named, this.#input(text));
      const [field, analyzer] = wordsOf(named, this.options);
      return build(field, normalize(field, analyzer, text), analyzer);
    });
  }
}
