import { stemmer } from '@orama/stemmers/portuguese';
import { stopwords } from '@orama/stopwords/portuguese';
import { languageFeature } from '../features/custom-analysis/language-feature.js';
import type { Feature } from '../search/feature.js';

/**
 * The `portuguese` analyser, stemmer and stop words.
 *
 * @example
 * const store = createStore({ features: [portuguese] });
 * store.createIndex('notes', { mappings: { properties: { body: { type: 'text', analyzer: 'portuguese' } } } });
 */
export const portuguese: Feature = languageFeature('portuguese', { stem: stemmer, stopWords: stopwords });
