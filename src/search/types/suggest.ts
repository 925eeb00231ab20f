import type { AnyDocument, FieldPath } from './fields.js';

// A `field` is a template so that the compiler compares members, and a typed request can stand where any request may.
type TermSuggester<T> = {
  /** The field whose terms are suggested. */
  readonly field: `${FieldPath<T>}`;
  /** Splits the text into words. The default is the field's. */
  readonly analyzer?: string;
  /** The most options for each word; 5 by default. */
  readonly size?: number;
  /** By default only words that no document has are corrected. */
  readonly suggest_mode?: 'missing' | 'popular' | 'always';
  /** Puts the most similar option first, which is the default, or the most common. */
  readonly sort?: 'score' | 'frequency';
  /** How far off a term may be; 2 edits by default. */
  readonly max_edits?: 1 | 2;
  /** How many first characters must be right; 1 by default. */
  readonly prefix_length?: number;
  /** The shortest word to correct; 4 characters by default. */
  readonly min_word_length?: number;
  /** How many documents an option must be in. Below 1 it is a share of all. */
  readonly min_doc_freq?: number;
  /** A word in more documents is left alone. Below 1 it is a share of all; 0.01 by default. */
  readonly max_term_freq?: number;
  /** The lowest score of an option; 0.5 by default. */
  readonly accuracy?: number;
};

type FuzzyCompletion = {
  /** How many edits are allowed; 1 by default. */
  readonly fuzziness?: number | string;
  /** Whether swapping two neighbouring characters is one edit; it is by default. */
  readonly transpositions?: boolean;
  /** The shortest prefix in which slips are allowed; 3 by default. */
  readonly min_length?: number;
  /** How many first characters must be right; 1 by default. */
  readonly prefix_length?: number;
  /** Counts edits and lengths in characters rather than bytes. */
  readonly unicode_aware?: boolean;
};

type CompletionSuggester<T> = {
  /** A field of the type `completion`. */
  readonly field: `${FieldPath<T>}`;
  /** The most options; 5 by default. */
  readonly size?: number;
  /** Lists each text once. */
  readonly skip_duplicates?: boolean;
  /** Allows slips in the prefix. */
  readonly fuzzy?: boolean | FuzzyCompletion;
};

/** One entry of a request's `suggest`: corrections of the words in `text`, or completions of `prefix`. */
export interface Suggester<T = AnyDocument> {
  /** The text whose words `term` corrects. */
  readonly text?: string;
  /** The text that `completion` completes. */
  readonly prefix?: string;
  /** Suggests similar terms of a field for each word. */
  readonly term?: TermSuggester<T>;
  /** Suggests values of a field that start with the prefix. */
  readonly completion?: CompletionSuggester<T>;
}

/** One correction or completion. */
export interface SuggestOption<T = AnyDocument> {
  /** The suggested text. */
  readonly text: string;
  /** Of a correction: how like the word it is, up to 1. */
  readonly score?: number;
  /** Of a correction: how many documents have it. */
  readonly freq?: number;
  /** Of a completion: the index of its document. */
  readonly _index?: string;
  /** Of a completion: the id of its document. */
  readonly _id?: string;
  /** Of a completion: its weight. */
  readonly _score?: number;
  /** Of a completion: its document, as far as the request's `_source` lets it through. */
  readonly _source?: T;
}

/** The options for one piece of a suggester's text. */
export interface Suggestion<T = AnyDocument> {
  /** The word or prefix. */
  readonly text: string;
  /** Where it starts in the suggester's text. */
  readonly offset: number;
  /** How long it is there. */
  readonly length: number;
  /** Its corrections or completions, the best first. */
  readonly options: readonly SuggestOption<T>[];
}
