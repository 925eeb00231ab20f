import type { Input } from '../../input.js';
import type { Row } from '../view.js';
import { combine } from './combine.js';
import type { Matches } from './matches.js';
import { type Anchor, boosted, MATCH_ALL, MATCH_NONE, type Matcher, type Query } from './query.js';

/** The clauses of a `bool` query. `minimum` is how many of `should` must match. */
export interface Clauses {
  readonly must?: readonly Query[];
  readonly filter?: readonly Query[];
  readonly should?: readonly Query[];
  readonly mustNot?: readonly Query[];
  readonly minimum?: number;
}

function commonScore(queries: readonly Query[]): number | undefined {
  return queries.every(({ score }) => score !== undefined) ? queries.reduce((sum, q) => sum + q.score!, 0) : undefined;
}

/** A term is likely to rule out more than a range does. */
function bestAnchor(required: readonly Query[]): Anchor | undefined {
  const best = required.find(({ anchor }) => anchor?.terms) ?? required.find(({ anchor }) => anchor);
  return best && { ...best.anchor!, partial: true };
}

export function bool({ must = [], filter = [], should = [], mustNot = [], minimum = 0 }: Clauses): Query {
  if (minimum > should.length) return MATCH_NONE;
  const required = [...must, ...filter.map((query) => boosted(query, 0))];
  if (!required.length) {
    if (should.length) minimum ||= 1;
    else required.push(boosted(MATCH_ALL, mustNot.length ? 0 : 1));
  }
  if (minimum && minimum === should.length) return bool({ must: [...required, ...should], mustNot });
  if (required.length === 1 && !should.length && !mustNot.length) return required[0];

  return {
    test(row: Row) {
      for (const query of required) if (!query.test(row)) return false;
      for (const query of mustNot) if (query.test(row)) return false;
      let missing = minimum;
      for (let i = 0; missing && i < should.length; i++) if (should[i].test(row)) missing--;
      return !missing;
    },
    prepare(view, boost) {
      const [all, some, none] = [required, boost || minimum ? should : [], mustNot].map((queries) =>
        queries.map((query) => query.prepare(view, queries === mustNot ? 0 : boost)),
      );
      return (segment) => {
        const run = (matchers: Matcher[]): Matches[] => matchers.map((match) => match(segment));
        return combine(segment.rows.length, run(all), run(some), minimum, run(none), boost > 0);
      };
    },
    score: should.length ? undefined : commonScore(required),
    anchor: bestAnchor(required),
    parts: required.concat(should),
  };
}

/** Matches what any of the queries matches, and sums their scores. */
export function anyOf(should: readonly Query[]): Query {
  return bool({ should, minimum: 1 });
}

/** Reads `minimum_should_match`: `2`, `-1`, `'75%'`, `'-25%'`, or conditions such as `'2<75% 9<-3'`. */
export function minimumShouldMatch(input: Input, optional: number): number {
  if (!input.given) return 0;
  const text = typeof input.value === 'number' ? String(input.value) : input.string();
  let minimum = optional;
  for (const rule of text.split('<').map((part) => part.trim()).join('<').split(/\s+/)) {
    const [, above, amount, percent] =
      /^(?:(\d+)<)?(-?\d+)(%?)$/.exec(rule) ?? input.expected('a whole number or a percentage such as "75%"');
    if (above && optional <= +above) break;
    const count = percent ? Math.trunc((optional * +amount) / 100) : +amount;
    minimum = +amount < 0 ? optional + count : count;
  }
  return Math.max(0, minimum);
}
