import type { Field } from '../mapping/field.js';
import type { Term } from '../../values.js';
import type { Row, Segment, View } from '../view.js';
import { type Matches, tied } from './matches.js';

export type Matcher = (segment: Segment) => Matches;

/** A cheap condition that every match meets, by which changes find the live searches that they may concern. */
export type Anchor = {
  readonly field: Field;
  /** Set if the query asks for more than this. */
  readonly partial?: boolean;
} & (
  | { readonly terms: readonly Term[]; readonly min?: undefined; readonly max?: undefined }
  | { readonly terms?: undefined; readonly min: number; readonly max: number }
);

/** One term of an analysed text. */
export interface Token {
  readonly term: string;
  /** The UTF-16 offsets of the piece of text that it came from. */
  readonly start: number;
  readonly end: number;
  /** Phrases count in positions. Synonyms share one, and a removed stop word leaves one empty. */
  readonly position: number;
  /** How many positions it spans, if more than one: `usa` beside `united states`. */
  readonly span?: number;
}

/** The terms that a query looks for in one field, for highlighting. */
export interface Sought {
  readonly field: Field;
  accepts(term: Term): boolean;
  /** Set for a phrase, whose terms count only together. Gives the tokens of each occurrence in one value. */
  occurrences?(tokens: readonly Token[]): Token[][];
}

/** A compiled query, which can both test one row and run over segments. */
export interface Query {
  test(row: Row): boolean;
  /** Scores come multiplied by `boost`, so a boost of 0 skips all scoring. */
  prepare(view: View, boost: number): Matcher;
  /** Set if all matches tie. As the whole query it is then not scored: every hit reports this. */
  readonly score: number | undefined;
  readonly anchor: Anchor | undefined;
  readonly sought?: Sought;
  /** The queries that it is made of, without those that only exclude. */
  readonly parts?: readonly Query[];
}

/** A query whose matches all score 1. */
export function filter(
  test: Query['test'],
  select: (segment: Segment) => readonly number[],
  anchor?: Anchor,
  sought?: Sought,
): Query {
  return { test, prepare: (_, boost) => (segment) => tied(select(segment), boost), score: 1, anchor, sought };
}

let everyPosition: number[] = [];

export const MATCH_ALL = filter(
  () => true,
  ({ rows }) => (everyPosition.length === rows.length ? everyPosition : (everyPosition = rows.map((_, at) => at))),
);

export const MATCH_NONE = filter(
  () => false,
  () => [],
);

export function boosted(query: Query, factor: number): Query {
  if (factor === 1) return query;
  const { test, score, anchor } = query;
  return {
    test,
    prepare: (view, boost) => query.prepare(view, boost * factor),
    score: score === undefined ? undefined : score * factor,
    anchor,
    parts: [query],
  };
}

export function constantScore(query: Query): Query {
  return {
    test: query.test,
    prepare(view, boost) {
      const match = query.prepare(view, 0);
      return (segment) => tied(match(segment).positions, boost);
    },
    score: 1,
    anchor: query.anchor,
    parts: [query],
  };
}
