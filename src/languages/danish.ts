import { stemmer } from '@orama/stemmers/danish';
import { stopwords } from '@orama/stopwords/danish';
import { languageFeature } from '../features/custom-analysis/language-feature.js';
import type { Feature } from '../search/feature.js';

/**
 * The `danish` analyser, stemmer and stop words.
 *
 * @example
 * const store = createStore({ features: [danish] });
 * store.createIndex('notes', { mappings: { properties: { body: { type: 'text', analyzer: 'danish' } } } });
 */
export const danish: Feature = languageFeature('danish', { stem: stemmer, stopWords: stopwords });
