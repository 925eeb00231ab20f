import { stemmer } from '@orama/stemmers/russian';
import { stopwords } from '@orama/stopwords/russian';
import { languageFeature } from '../features/custom-analysis/language-feature.js';
import type { Feature } from '../search/feature.js';

/**
 * The `russian` analyser, stemmer and stop words.
 *
 * @example
 * const store = createStore({ features: [russian] });
 * store.createIndex('notes', { mappings: { properties: { body: { type: 'text', analyzer: 'russian' } } } });
 */
export const russian: Feature = languageFeature('russian', { stem: stemmer, stopWords: stopwords });
