import { stemmer } from '@orama/stemmers/dutch';
import { stopwords } from '@orama/stopwords/dutch';
import { languageFeature } from '../features/custom-analysis/language-feature.js';
import type { Feature } from '../search/feature.js';

/**
 * The `dutch` analyser, stemmer and stop words.
 *
 * @example
 * const store = createStore({ features: [dutch] });
 * store.createIndex('notes', { mappings: { properties: { body: { type: 'text', analyzer: 'dutch' } } } });
 */
export const dutch: Feature = languageFeature('dutch', { stem: stemmer, stopWords: stopwords });
