import { stemmer } from '@orama/stemmers/finnish';
import { stopwords } from '@orama/stopwords/finnish';
import { languageFeature } from '../features/custom-analysis/language-feature.js';
import type { Feature } from '../search/feature.js';

/**
 * The `finnish` analyser, stemmer and stop words.
 *
 * @example
 * const store = createStore({ features: [finnish] });
 * store.createIndex('notes', { mappings: { properties: { body: { type: 'text', analyzer: 'finnish' } } } });
 */
export const finnish: Feature = languageFeature('finnish', { stem: stemmer, stopWords: stopwords });
