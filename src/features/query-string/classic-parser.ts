import type { Input } from '../../input.js';
import { MAX_REQUEST_DEPTH } from '../../limits.js';
import { boosted, MATCH_ALL, type Query } from '../../search/queries/query.js';
import { booleanOf, type TextQuery } from '../full-text/text-options.js';
import { boundsOf, failAt, type Lexeme, lexemesOf, unescaped } from './lexer.js';
import type { TermQueries } from './term-queries.js';

type Occurrence = 'must' | 'should' | 'mustNot';
type Parsed = TextQuery | undefined;

const OPERANDS = ['term', 'prefix', 'wildcard', 'phrase', 'regexp', 'range', 'sign'];
/** A term before one of these is a clause of its own, and not analysed together with the terms before it. */
const BINDING = [':', 'tilde', 'boost', 'AND', 'OR'];
const COMPARISONS: Readonly<Record<string, string>> = { '>': 'gt', '>=': 'gte', '<': 'lt', '<=': 'lte' };

/** Reads Lucene's classic query syntax. As there, `AND` and `OR` have no precedence: they mark their neighbours. */
export function parseClassic(input: Input, make: TermQueries): Parsed {
  const { body, options } = make;
  const lexemes = lexemesOf(input);
  const phraseSlop = body.at('phrase_slop').integer(0);
  const leadingWildcards = body.at('allow_leading_wildcard').boolean(true);
  const everywhere = make.listed.length === 1 && make.listed[0].value === '*';
  let at = 0;

  const take = (...kinds: string[]): Lexeme | undefined =>
    kinds.includes(lexemes[at].kind) ? lexemes[at++] : undefined;
  const fail = (expected: string): never => failAt(input, lexemes[at].position, expected);
  const isLoose = (i: number): boolean => lexemes[i].kind === 'term' && !BINDING.includes(lexemes[i + 1].kind);
  const withBoost = (query: Parsed, boost?: Lexeme): Parsed =>
    query && boost ? boosted(query, +boost.text.slice(1)) : query;

  function words(field: string | undefined, text: string): Parsed {
    if (field === '_exists_') return text ? make.exists(text) : fail('a field name');
    const [, sign, bound] = (field && /^([<>]=?)([^]+)/.exec(text)) || [];
    return sign ? make.range(field, { [COMPARISONS[sign]]: bound }) : make.words(field, text);
  }

  function distanceOf({ text, position }: Lexeme): number | undefined {
    if (/^~(auto)?$/i.test(text)) return undefined;
    return /^~\d+(\.\d+)?$/.test(text) ? Math.trunc(+text.slice(1)) : failAt(input, position + 1, 'a number');
  }

  function operand(field: string | undefined, lexeme: Lexeme, tilde: Lexeme | undefined): Parsed {
    const { kind, text, position } = lexeme;
    const distance = tilde && distanceOf(tilde);
    if (kind === 'range') return make.range(field, boundsOf(lexeme, input));
    if (kind === 'regexp') return make.regexp(field, text.slice(1, -1));
    if (kind === 'prefix') return make.prefix(field, unescaped(text.slice(0, -1)));
    if (kind === 'phrase') {
      const quoted = unescaped(text.slice(1, -1));
      if (field === '_exists_') return words(field, quoted);
      return make.phrase(field, quoted, distance ?? phraseSlop, make.strategy.tieBreaker);
    }
    if (kind !== 'wildcard') {
      return tilde ? make.fuzzy(field, unescaped(text), distance) : words(field, unescaped(text));
    }
    if (text === '*' && (field ? field === '*' : everywhere)) return MATCH_ALL;
    if (!leadingWildcards && /^[*?]./.test(text)) failAt(input, position, 'no leading wildcard');
    return make.wildcard(field, text);
  }

  function clause(field: string | undefined, depth: number): Parsed {
    if (lexemes[at + 1]?.kind === ':' && ['term', 'prefix', 'wildcard'].includes(lexemes[at].kind)) {
      field = unescaped(lexemes[at].text);
      at += 2;
    }
    if (take('(')) {
      if (depth === MAX_REQUEST_DEPTH) input.exceeds(depth, `levels of brackets at position ${lexemes[at].position}`);
      const inner = clauses(field, depth + 1);
      return take(')') ? withBoost(inner, take('boost')) : fail('")"');
    }
    const lexeme = take(...OPERANDS) ?? fail('a term');
    const boost = take('boost');
    const tilde = lexeme.kind === 'range' ? undefined : take('tilde');
    return withBoost(operand(field, lexeme, tilde), boost ?? take('boost'));
  }

  function clauses(field: string | undefined, depth: number): Parsed {
    const list: { query: Query; occurs: Occurrence }[] = [];
    const usual = options.all ? 'must' : 'should';
    const start = at;
    let first: Parsed;
    do {
      const isFirst = at === start;
      if (isLoose(at) && isLoose(at + 1)) {
        // Plain terms in a row are analysed as one text, so that a keyword or a synonym may have several words.
        const texts = [];
        while (isLoose(at)) texts.push(unescaped(lexemes[at++].text));
        const query = words(field, texts.join(' '));
        if (isFirst) first = query;
        for (const part of query?.clauses?.[usual] ?? (query ? [query] : [])) list.push({ query: part, occurs: usual });
        continue;
      }
      const conjunction = isFirst ? undefined : take('AND', 'OR')?.kind;
      const modifier = take('+', '-')?.kind;
      const query = clause(field, depth);
      if (isFirst && !modifier) first = query;
      const last = list.at(-1);
      if (last && last.occurs !== 'mustNot') {
        if (conjunction === 'AND') last.occurs = 'must';
        else if (conjunction && options.all) last.occurs = 'should';
      }
      const required = options.all ? conjunction !== 'OR' : modifier === '+' || conjunction === 'AND';
      if (query) list.push({ query, occurs: modifier === '-' ? 'mustNot' : required ? 'must' : 'should' });
    } while (lexemes[at].kind !== 'end' && lexemes[at].kind !== ')');
    if (!list.length || (list.length === 1 && first)) return first;
    const [must, should, mustNot] = ['must', 'should', 'mustNot'].map((kind) =>
      list.filter(({ occurs }) => occurs === kind).map(({ query }) => query),
    );
    return booleanOf({ must, should, mustNot });
  }

  if (take('end')) return undefined;
  const query = clauses(undefined, 0);
  return take('end') ? query : fail('an opening bracket for the ")"');
}
