import { stemmer } from '@orama/stemmers/norwegian';
import { stopwords } from '@orama/stopwords/norwegian';
import { languageFeature } from '../features/custom-analysis/language-feature.js';
import type { Feature } from '../search/feature.js';

/**
 * The `norwegian` analyser, stemmer and stop words.
 *
 * @example
 * const store = createStore({ features: [norwegian] });
 * store.createIndex('notes', { mappings: { properties: { body: { type: 'text', analyzer: 'norwegian' } } } });
 */
export const norwegian: Feature = languageFeature('norwegian', { stem: stemmer, stopWords: stopwords });
