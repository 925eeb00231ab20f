import { MAX_REQUEST_DEPTH } from '../../limits.js';
import { MATCH_ALL, type Query } from '../../search/queries/query.js';
import { booleanOf, joined, type TextQuery } from '../full-text/text-options.js';
import type { TermQueries } from './term-queries.js';

/** The operators that `flags` can turn on, with the bits that the server gives them. */
export const FLAGS = {
  AND: 1, NOT: 2, OR: 4, PREFIX: 8, PHRASE: 16, PRECEDENCE: 32, ESCAPE: 64, WHITESPACE: 128, FUZZY: 256, NEAR: 512,
  SLOP: 512, ALL: -1, NONE: 0,
};

const OPERATOR_FLAGS: Readonly<Record<string, number>> = {
  '+': FLAGS.AND, '-': FLAGS.NOT, '|': FLAGS.OR, '*': FLAGS.PREFIX, '"': FLAGS.PHRASE, '(': FLAGS.PRECEDENCE,
  ')': FLAGS.PRECEDENCE, '\\': FLAGS.ESCAPE, '~': FLAGS.FUZZY,
};

/**
 * Reads Lucene's simple query syntax, in which nothing is a mistake: an operator that makes no sense where it stands
 * is passed over. Operators apply from left to right. Past the limit on nesting, brackets and changes of operator are
 * passed over too.
 */
export function parseSimple(source: string, flags: number, make: TermQueries): TextQuery | undefined {
  if (source.trim() === '*') return MATCH_ALL;

  /** The operator at a position, a space for any white space, or `''` for text. */
  function operatorAt(at: number): string {
    if (/\s/.test(source[at])) return flags & FLAGS.WHITESPACE ? ' ' : '';
    return flags & OPERATOR_FLAGS[source[at]] ? source[at] : '';
  }
  const endsWord = (at: number): boolean => /["|+() ]/.test(operatorAt(at));
  const plain = (from: number, to: number): string =>
    flags & FLAGS.ESCAPE ? source.slice(from, to).replace(/\\([^]?)/g, '$1') : source.slice(from, to);

  /** Where each bracket closes, and where the next quote after each quote is. */
  const closers = new Map<number, number>();
  for (let at = 0, open: number[] = [], quote = -1; at < source.length; at++) {
    const operator = operatorAt(at);
    if (operator === '\\') at++;
    else if (operator === '(') open.push(at);
    else if (operator === ')' && open.length) closers.set(open.pop()!, at);
    else if (operator === '"') closers.set(quote, (quote = at));
  }

  function parse(at: number, end: number, depth: number): TextQuery | undefined {
    let operands: Query[] = [];
    let joinedByAnd = false;
    let pending: string | undefined;
    let negations = 0;
    let levels = depth;

    function add(query: Query | undefined): void {
      if (!query) return;
      const and = pending ? pending === '+' : make.options.all;
      if (operands.length === 1) joinedByAnd = and;
      else if (operands.length && and !== joinedByAnd && levels++ < MAX_REQUEST_DEPTH) {
        [operands, joinedByAnd] = [[joined(operands, joinedByAnd)], and];
      }
      operands.push(negations % 2 ? booleanOf({ should: [MATCH_ALL], mustNot: [query] }) : query);
      pending = undefined;
    }

    /** Reads the number after the `~` at `at`: 2 if there is none, and 0 if it is no number. */
    function distance(): number {
      const from = ++at;
      while (at < end && !endsWord(at)) at++;
      return at === from ? 2 : /^\d+$/.test(source.slice(from, at)) ? +source.slice(from, at) : 0;
    }

    function word(): Query | undefined {
      const from = at;
      let isPrefix = false;
      for (; at < end && !endsWord(at) && (at === from || operatorAt(at) !== '~'); at++) {
        isPrefix = at > from && operatorAt(at) === '*';
        if (operatorAt(at) === '\\' && at + 1 < end) at++;
      }
      const text = plain(from, at);
      if (at < end && operatorAt(at) === '~') {
        const edits = distance();
        if (edits) return make.fuzzy(undefined, text, edits);
      } else if (isPrefix) return make.prefix(undefined, text.slice(0, -1));
      return text ? make.words(undefined, text) : undefined;
    }

    while (at < end) {
      const operator = operatorAt(at);
      const from = at + 1;
      const closer = closers.get(at) ?? end;
      if (operator === '-') {
        at++;
        negations++;
        continue;
      }
      if (!endsWord(at)) add(word());
      else if (closer >= end || (operator === '(' && depth === MAX_REQUEST_DEPTH)) {
        if (operands.length && (operator === '+' || operator === '|')) pending ??= operator;
        at++;
      } else {
        at = closer + 1;
        if (closer === from) pending = undefined;
        else if (operator === '(') add(parse(from, closer, depth + 1));
        else {
          const hasSlop = at < end && source[at] === '~' && flags & FLAGS.NEAR;
          add(make.phrase(undefined, plain(from, closer), hasSlop ? distance() : 0, 0));
        }
      }
      negations = 0;
    }
    return operands.length > 1 ? joined(operands, joinedByAnd) : operands[0];
  }

  return parse(0, source.length, 0);
}
