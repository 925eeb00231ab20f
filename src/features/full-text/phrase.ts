import { documentFrequency, postingsOf } from '../../search/field-indices/postings.js';
import type { Field } from '../../search/mapping/field.js';
import { bm25Of, scoredTerm, scoreOf } from '../../search/queries/bm25.js';
import { anyOf, bool } from '../../search/queries/compound.js';
import { scored } from '../../search/queries/matches.js';
import { MATCH_NONE, type Query } from '../../search/queries/query.js';
import { termSet } from '../../search/queries/term.js';
import type { Row, View } from '../../search/view.js';
import { compareTerms, listOf } from '../../values.js';
import { termsWithPrefix } from '../patterns/prefix.js';
import type { DetailedAnalyzer, Token } from './analysis/tokens.js';
import { synonyms } from './blended-terms.js';
import { occurrencesOf } from './phrase-positions.js';
import type { Slot } from './token-graph.js';

type Accepts = (term: string) => boolean;

/** For each slot, the positions in a row at which it fits. The values of an array lie a gap apart. */
function positionsIn(field: Field, row: Row, slots: readonly Accepts[]): number[][] {
  const { stacked, tokens, gap = 100 } = field.analyzer as DetailedAnalyzer;
  const lists = slots.map((): number[] => []);
  let base = 0;
  for (const text of listOf(field.values(row)) as string[]) {
    const placed = stacked && tokens(text);
    const terms = placed?.map(({ term }) => term) ?? field.analyzer(text);
    slots.forEach((accepts, slot) => {
      for (let i = 0; i < terms.length; i++) {
        const position = base + (placed ? placed[i].position : i);
        if (accepts(terms[i]) && lists[slot].at(-1) !== position) lists[slot].push(position);
      }
    });
    base += gap + (placed?.length ? placed.at(-1)!.position + 1 : terms.length);
  }
  return lists;
}

/** The parts of a phrase query that need no index. An occurrence adds less to the frequency the sloppier it is. */
type Matching = Omit<Query, 'prepare'> & { frequency(row: Row): number };

function matching(field: Field, slots: readonly Slot[], slop: number, endsInPrefix = false): Matching {
  const accepts = slots.map(({ terms }, i): Accepts => {
    if (endsInPrefix && i === slots.length - 1) return (term) => terms.some((prefix) => term.startsWith(prefix));
    return (term) => terms.includes(term);
  });
  const frequency = (row: Row): number =>
    occurrencesOf(slots, positionsIn(field, row, accepts), slop).reduce((sum, one) => sum + 1 / (1 + one.distance), 0);
  const sought: Query['sought'] = {
    field,
    accepts: (term) => accepts.some((slot) => slot(term as string)),
    occurrences(tokens) {
      const fitting = accepts.map((slot) => tokens.filter(({ term }) => slot(term)));
      const byPosition = fitting.map((list) => new Map(list.map((token): [number, Token] => [token.position, token])));
      return occurrencesOf(slots, byPosition.map((map) => [...map.keys()]), slop)
        .map(({ positions }) => positions.map((position, slot) => byPosition[slot].get(position)!));
    },
  };
  return { frequency, sought, test: (row) => frequency(row) > 0, score: undefined, anchor: undefined };
}

/** Words in order, within `slop` moves. Postings keep no word positions: rows with all the words are read again. */
export function phrase(field: Field, slots: readonly Slot[], slop: number): Query {
  if (slots.length === 1) return synonyms(field, slots[0].terms);
  const allWords = bool({ must: slots.map(({ terms }) => termSet(field, terms)) });
  const { frequency, ...rest } = matching(field, slots, slop);
  return {
    ...rest,
    prepare(view, boost) {
      const candidates = allWords.prepare(view, 0);
      const holders = slots.flatMap(({ terms }) => terms.map((term) => documentFrequency(view, field, term)));
      const bm25 = bm25Of(view, field, holders.filter(Boolean), boost);
      return (segment) => {
        const { norms } = postingsOf(segment, field);
        const positions: number[] = [];
        const scores: number[] = [];
        for (const position of candidates(segment).positions) {
          const count = segment.died[position] > view.generation ? frequency(segment.rows[position]) : 0;
          if (!count) continue;
          positions.push(position);
          scores.push(scoreOf(bm25, count, norms[position]));
        }
        return scored(positions, scores);
      };
    },
  };
}

/** The first terms in code point order that start with a prefix and that a visible row holds. */
function firstTerms(view: View, field: Field, prefix: string, count: number): string[] {
  const first: string[] = [];
  for (const segment of view.segments) {
    for (const term of termsWithPrefix(postingsOf(segment, field), prefix)) {
      if (first.length === count && compareTerms(term, first[count - 1]) >= 0) continue;
      if (first.includes(term) || !documentFrequency(view, field, term)) continue;
      first.push(term);
      first.sort(compareTerms).splice(count);
    }
  }
  return first;
}

/** A phrase whose last word stands for the first `expansions` terms that start with it. Its `test` accepts them all. */
export function phrasePrefix(field: Field, slots: readonly Slot[], slop: number, expansions: number): Query {
  const { terms: prefixes, offset } = slots.at(-1)!;
  return {
    ...matching(field, slots, slop, true),
    prepare(view, boost) {
      const found = prefixes.flatMap((prefix) => firstTerms(view, field, prefix, expansions));
      const terms = [...new Set(found)].slice(0, expansions);
      if (!terms.length) return MATCH_NONE.prepare(view, boost);
      const query = slots.length > 1
        ? phrase(field, [...slots.slice(0, -1), { terms, offset }], slop)
        : anyOf(terms.map((term) => scoredTerm(field, term)));
      return query.prepare(view, boost);
    },
  };
}
