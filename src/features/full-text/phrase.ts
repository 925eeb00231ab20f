import type { Field } from '../../search/mapping/field.js';
import { documentFrequency, postingsOf } from '../../search/field-indices/postings.js';
import { listOf } from '../../values.js';
import type { Row } from '../../search/view.js';
import { bm25Of, scoredTerm, scoreOf } from '../../search/queries/bm25.js';
import { bool } from '../../search/queries/compound.js';
import { scored } from '../../search/queries/matches.js';
import type { Query } from '../../search/queries/query.js';

/** Words next to each other in one value. Postings keep no word positions: rows with all the words are read again. */
export function phrase(field: Field, words: readonly string[]): Query {
  const allWords = bool({ must: words.map((word) => scoredTerm(field, word)) });
  if (words.length === 1) return allWords;

  function frequency(row: Row): number {
    let count = 0;
    for (const text of listOf(field.values(row))) {
      const tokens = field.analyzer(text as string);
      for (let at = 0; (at = tokens.indexOf(words[0], at)) >= 0; at++) {
        if (words.every((word, i) => tokens[at + i] === word)) count++;
      }
    }
    return count;
  }

  return {
    test: (row) => frequency(row) > 0,
    prepare(view, boost) {
      const candidates = allWords.prepare(view, 0);
      const bm25 = bm25Of(view, field, words.map((word) => documentFrequency(view, field, word)), boost);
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
    score: undefined,
    anchor: allWords.anchor,
    sought: {
      field,
      accepts: (term) => words.includes(term as string),
      occurrences: (tokens) =>
        tokens
          .map((_, at) => tokens.slice(at, at + words.length))
          .filter((run) => words.every((word, i) => run[i]?.term === word)),
    },
  };
}
