import type { Input } from '../input.js';
import type { Analyzer } from './types/mappings.js';

/** What one import from `neartime/languages` brings. */
export interface Language {
  stem(word: string): string;
  readonly stopWords: readonly string[];
  /** Other stemmers, by their names in a `stemmer` filter. */
  readonly stemmers?: Readonly<Record<string, (word: string) => string>>;
  /** The definitions of the filters that the language's analyser runs before it lowercases. */
  readonly filters?: readonly object[];
}

/** What the names of analysers are looked up in: an index's settings, and its store's languages. */
export interface AnalysisSource {
  readonly settings: Input;
  readonly features: { find(table: 'languages', name: string, at: Input): Language | undefined };
}

/** Builds the analysers and normalizers that an index's settings define, or that a language brings. */
export interface Analysis {
  /** `undefined` if there is none of that name. */
  analyzer(name: Input, source: AnalysisSource): Analyzer | undefined;
  /** Fails if there is none of that name. */
  normalizer(name: Input, source: AnalysisSource): (text: string) => string;
  /** The names of the analysers that the settings define. */
  names(source: AnalysisSource): string[];
}
