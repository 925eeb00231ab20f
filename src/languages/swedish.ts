import { stemmer } from '@orama/stemmers/swedish';
import { stopwords } from '@orama/stopwords/swedish';
import { languageFeature } from '../features/custom-analysis/language-feature.js';
import type { Feature } from '../search/feature.js';

/**
 * The `swedish` analyser, stemmer and stop words.
 *
 * @example
 * const store = createStore({ features: [swedish] });
 * store.createIndex('notes', { mappings: { properties: { body: { type: 'text', analyzer: 'swedish' } } } });
 */
export const swedish: Feature = languageFeature('swedish', { stem: stemmer, stopWords: stopwords });
