import type { Input } from '../../input.js';
import type { Expression, Expressions } from './derivatives.js';

/** Lucene's optional operators, as the bits of `flags_value`: `&`, `~`, `#`, `@` and `<1-9>`. */
export const OPERATORS = { INTERSECTION: 1, COMPLEMENT: 2, EMPTY: 4, ANYSTRING: 8, INTERVAL: 32, ALL: 255, NONE: 0 };

/** The most characters that a pattern may have with its repeats written out. It bounds the work for each character. */
const MAX_EXPANDED_LENGTH = 10_000;

/** The ranges of `\d`, `\s` and `\w`, each as its first and last character. */
const CLASSES: Readonly<Record<string, string>> = { d: '09', s: '\t\n\r\r  ', w: '09AZ__az' };

const codeOf = (letter: string): number => letter.codePointAt(0)!;

/** Whole numbers from `low` to `high`, which have the same number of digits. */
function digitsBetween(low: string, high: string, build: Expressions): Expression {
  const digit = (from: number, to: number): Expression => build.character([48 + from, 48 + to]);
  if (/^0*$/.test(low) && /^9*$/.test(high)) return build.repeat(digit(0, 9), low.length, low.length);
  const [first, last] = [+low[0], +high[0]];
  const [zeros, nines] = [...'09'].map((each) => each.repeat(low.length - 1));
  const part = (from: number, to: number, restLow: string, restHigh: string): Expression =>
    build.sequence(digit(from, to), digitsBetween(restLow, restHigh, build));
  if (first === last) return part(first, first, low.slice(1), high.slice(1));
  const middle = part(first + 1, last - 1, zeros, nines);
  return build.union([part(first, first, low.slice(1), nines), middle, part(last, last, zeros, high.slice(1))]);
}

/** Bounds of one length ask for that many digits. Otherwise any number of zeros may come first. */
function interval(bounds: readonly string[], build: Expressions): Expression {
  const [low, high] = [...bounds].sort((a, b) => +a - +b);
  if (low.length === high.length) return digitsBetween(low, high, build);
  const width = String(+high).length;
  const lengths = Array.from({ length: width }, (_, i) => i + 1).filter((length) => +low < 10 ** length);
  const numbers = lengths.map((length) =>
    digitsBetween(String(+low).padStart(length, '0'), length < width ? '9'.repeat(length) : String(+high), build),
  );
  return build.sequence(build.repeat(build.character([48, 48]), 0, Infinity), build.union(numbers));
}

/** Reads a regular expression in Lucene's syntax. As there, `ignoreCase` covers single ASCII letters and no ranges. */
export function parseRegexp(input: Input, build: Expressions, operators: number, ignoreCase: boolean): Expression {
  const pattern = input.value as string;
  let at = 0;
  let expandedLength = 0;

  const fail = (what: string): never => input.fail(`expected ${what} at position ${at} of the regular expression`);
  const sees = (text: string, operator = 0): boolean => pattern[at] === text && (operators & operator) === operator;
  const take = (text: string, operator?: number): boolean => sees(text, operator) && !!++at;
  function read(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = at;
    const match = sticky.exec(pattern);
    if (match) at = sticky.lastIndex;
    return match;
  }
  const letter = (): string => (read(/\\[^]|[^\\]/uy) ?? fail('a character'))[0].replace(/^\\/, '');
  function literal(text: string): Expression {
    const forms = ignoreCase && /[a-z]/i.test(text) ? [text.toLowerCase(), text.toUpperCase()] : [text];
    return build.character(forms.flatMap((form) => [codeOf(form), codeOf(form)]));
  }
  const chain = (parts: Expression[]): Expression =>
    parts.reduceRight((tail, head) => build.sequence(head, tail), build.empty);

  function namedClass(): Expression | undefined {
    const name = read(/\\([dsw])/iy)?.[1];
    if (!name) return /^\\[a-z]/i.test(pattern.slice(at, at + 2)) ? fail('\\d, \\s, \\w, \\D, \\S or \\W') : undefined;
    return build.character([...CLASSES[name.toLowerCase()]].map(codeOf), name < 'a');
  }

  function classItem(): Expression {
    const from = letter();
    if (!take('-')) return literal(from);
    const range = [from, letter()].map(codeOf);
    return range[0] > range[1] ? fail('a range that ascends') : build.character(range);
  }

  function characterClass(): Expression {
    const negated = take('^');
    const items = [];
    do items.push(namedClass() ?? classItem());
    while (at < pattern.length && !sees(']'));
    if (!take(']')) fail('"]"');
    const any = build.union(items);
    return negated ? build.intersection(build.character([], true), build.complement(any)) : any;
  }

  function atom(): Expression {
    expandedLength++;
    if (take('~', OPERATORS.COMPLEMENT)) return build.complement(atom());
    if (take('[')) return characterClass();
    if (take('.')) return build.character([], true);
    if (take('#', OPERATORS.EMPTY)) return build.nothing;
    if (take('@', OPERATORS.ANYSTRING)) return build.anything;
    if (take('"')) return chain([...(read(/([^"]*)"/y) ?? fail('a closing quote'))[1]].map(literal));
    if (take('<', OPERATORS.INTERVAL)) {
      return interval((read(/(\d{1,10})-(\d{1,10})>/y) ?? fail('an interval such as <1-99>')).slice(1), build);
    }
    if (!take('(')) return namedClass() ?? literal(letter());
    const group = sees(')') ? build.empty : union();
    return take(')') ? group : fail('")"');
  }

  function repeated(): Expression {
    const before = expandedLength;
    let part = atom();
    for (let sign; (sign = read(/[?*+{]/y)?.[0]); ) {
      let [min, max] = [+(sign === '+'), sign === '?' ? 1 : Infinity];
      if (sign === '{') {
        const [, from, comma, to] = read(/(\d+)(,?)(\d*)\}/y) ?? fail('a count such as {2} or {2,5}');
        [min, max] = [+from, comma ? (to ? +to : Infinity) : +from];
        if (min > max) fail('a count that ascends');
        expandedLength = before + (expandedLength - before) * (+(to || from) || 1);
        if (expandedLength > MAX_EXPANDED_LENGTH) input.exceeds(MAX_EXPANDED_LENGTH, 'repeats in a regular expression');
      }
      part = build.repeat(part, min, max);
    }
    return part;
  }

  function intersection(): Expression {
    const parts = [];
    do parts.push(repeated());
    while (at < pattern.length && !sees(')') && !sees('|') && !sees('&', OPERATORS.INTERSECTION));
    return take('&') ? build.intersection(chain(parts), intersection()) : chain(parts);
  }

  function union(): Expression {
    const choices = [intersection()];
    while (take('|')) choices.push(intersection());
    return build.union(choices);
  }

  const whole = pattern ? union() : build.empty;
  return at < pattern.length ? fail('the end') : whole;
}
