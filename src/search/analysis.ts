import type { Input } from '../input.js';
import type { Analyzer } from './types/mappings.js';

/** What one import from `neartime/languages` brings. */
export interface Language {
  stem(word: string): string;
  readonly stopWords: readonly string[];
  /** The token filters of the analyser that has the language's name, as `settings.analysis` would list them. */
  readonly filters: readonly unknown[];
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
