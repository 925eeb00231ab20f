import type { Input } from '../input.js';
import type { Analyzer } from './types/mappings.js';

/** What one import from `neartime/languages` brings. */
export interface Language {
  /** The Snowball stem of a word. */
  stem(word: string): string;
  readonly stopWords: readonly string[];
  /** The server's other stemmers for the language, by their names in a `stemmer` filter. */
  readonly stemmers?: Readonly<Record<string, (word: string) => string>>;
  /** The token filters of the analyser that has the language's name, as `settings.analysis` would list them. */
  readonly filters: readonly unknown[];
}

/** The part of a store's `FeatureSet` that holds its languages. */
export interface Languages {
  find(table: 'languages', name: string, at: Input): Language | undefined;
  names(table: 'languages'): readonly string[];
}

/** Builds the analysers and normalizers that an index's settings define, or that a language brings. */
export interface Analysis {
  /** Fails if there is none of that name. */
  analyzer(name: Input, settings: Input, languages: Languages): Analyzer;
  normalizer(name: Input, settings: Input, languages: Languages): (text: string) => string;
}
