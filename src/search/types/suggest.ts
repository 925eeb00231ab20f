import type { AnyDocument, FieldPath } from './fields.js';

type TermSuggester<T> = {
  readonly field: FieldPath<T>;
  readonly analyzer?: string;
  /** The most options for each word; 5 by default. */
  readonly size?: number;
  /** By default only words that no document has are corrected. */
  readonly suggest_mode?: 'missing' | 'popular' | 'always';
  readonly sort?: 'score' | 'frequency';
  readonly max_edits?: 1 | 2;
  readonly prefix_length?: number;
  readonly min_word_length?: number;
  readonly min_doc_freq?: number;
  readonly max_term_freq?: number;
  readonly accuracy?: number;
};

type FuzzyCompletion = {
  readonly fuzziness?: number | string;
  readonly transpositions?: boolean;
  readonly min_length?: number;
  readonly prefix_length?: number;
  readonly unicode_aware?: boolean;
};

type CompletionSuggester<T> = {
  /** A field of the type `completion`. */
  readonly field: FieldPath<T>;
  /** The most options; 5 by default. */
  readonly size?: number;
  readonly skip_duplicates?: boolean;
  readonly fuzzy?: boolean | FuzzyCompletion;
};

/** One entry of a request's `suggest`: corrections of the words in `text`, or completions of `prefix`. */
export interface Suggester<T = AnyDocument> {
  readonly text?: string;
  readonly prefix?: string;
  readonly term?: TermSuggester<T>;
  readonly completion?: CompletionSuggester<T>;
}

/** One correction or completion. */
export interface SuggestOption<T = AnyDocument> {
  readonly text: string;
  /** Of a correction: how like the word it is, up to 1. */
  readonly score?: number;
  /** Of a correction: how many documents have it. */
  readonly freq?: number;
  /** Of a completion: the index and the id of its document. */
  readonly _index?: string;
  readonly _id?: string;
  /** Of a completion: its weight. */
  readonly _score?: number;
  /** Of a completion: its document, as far as the request's `_source` lets it through. */
  readonly _source?: T;
}

/** The options for one piece of a suggester's text. */
export interface Suggestion<T = AnyDocument> {
  readonly text: string;
  readonly offset: number;
  readonly length: number;
  readonly options: readonly SuggestOption<T>[];
}
