import { stemmer } from '@orama/stemmers/german';
import { stopwords } from '@orama/stopwords/german';
import { languageFeature } from '../features/custom-analysis/language-feature.js';
import type { Feature } from '../search/feature.js';

/**
 * The `german` analyser, stemmer and stop words.
 *
 * @example
 * const store = createStore({ features: [german] });
 * store.createIndex('notes', { mappings: { properties: { body: { type: 'text', analyzer: 'german' } } } });
 */
export const german: Feature = languageFeature('german', { stem: stemmer, stopWords: stopwords });
