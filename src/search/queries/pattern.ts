import { MAX_PATTERN_LENGTH } from '../../limits.js';
import type { Input } from '../../input.js';
import type { Field } from '../mapping/field.js';
import { postingsOf } from '../field-indices/postings.js';
import { someValue, type Term } from '../../values.js';
import { union } from './combine.js';
import { filter, type Query } from './query.js';

const ANY_RUN = 0;
const ANY_ONE = 1;

/** Every term of the field that a predicate accepts, unscored. */
export function termsWhere(field: Field, accepts: (term: Term) => boolean): Query {
  return filter(
    (row) => someValue(field.read(row), accepts),
    (segment) => {
      const lists: number[][] = [];
      postingsOf(segment, field).terms.forEach(({ positions }, term) => accepts(term) && lists.push(positions));
      return union(segment.rows.length, lists);
    },
  );
}

export function requireStrings(field: Field, at: Input): void {
  if (field.type === 'number' || field.type === 'date' || field.type === 'boolean') {
    at.fail(`this query needs a keyword or text field, not a ${field.type} field`);
  }
}

/** The server ignores the case of ASCII letters only. */
const foldAscii = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

/** Strings that stand in some relation to `text`. */
export function stringsLike(
  field: Field,
  text: string,
  ignoreCase: boolean,
  relation: (text: string) => (term: string) => boolean,
): Query {
  const accepts = relation(ignoreCase ? foldAscii(text) : text);
  return termsWhere(field, (term) => typeof term === 'string' && accepts(ignoreCase ? foldAscii(term) : term));
}

export const equalTo = (text: string) => (term: string): boolean => term === text;

export const startingWith = (prefix: string) => (term: string): boolean => term.startsWith(prefix);

/** Only the latest `*` is ever retried, so the time is at most pattern length times term length. */
export function fitting(pattern: string): (term: string) => boolean {
  const steps = (pattern.match(/\\?[^]/gu) ?? []).map((step) => {
    if (step === '*') return ANY_RUN;
    return step === '?' ? ANY_ONE : step.replace(/^\\(?=[^])/, '');
  });
  return (term) => {
    const widthAt = (at: number): number => (term.codePointAt(at)! > 0xffff ? 2 : 1);
    let next = 0;
    let afterRun = -1;
    let runEnd = 0;
    for (let at = 0; at < term.length; ) {
      const step = steps[next++];
      if (step === ANY_RUN) [afterRun, runEnd] = [next, at];
      else if (step === ANY_ONE || (step !== undefined && term.startsWith(step, at))) at += widthAt(at);
      else if (afterRun < 0) return false;
      else [next, at] = [afterRun, (runEnd += widthAt(runEnd))];
    }
    while (steps[next] === ANY_RUN) next++;
    return next >= steps.length;
  };
}

export function checkPatternLength(pattern: string, at: Input): void {
  if (pattern.length > MAX_PATTERN_LENGTH) at.exceeds(MAX_PATTERN_LENGTH, 'characters in a pattern');
}
