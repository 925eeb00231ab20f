import { stemmer } from '@orama/stemmers/french';
import { stopwords } from '@orama/stopwords/french';
import { languageFeature } from '../features/custom-analysis/language-feature.js';
import type { Feature } from '../search/feature.js';

/** Forms of "être" and "avoir" that are also nouns, such as summer and aeroplanes. Servers keep them searchable. */
const NOUNS = ['', 'as', 'aura', 'auras', 'avions', 'est', 'été', 'étés', 'fût', 'sommes', 'son'];

/**
 * The `french` analyser, stemmer and stop words.
 *
 * @example
 * const store = createStore({ features: [french] });
 * store.createIndex('notes', { mappings: { properties: { body: { type: 'text', analyzer: 'french' } } } });
 */
export const french: Feature = languageFeature('french', {
  stem: stemmer,
  stopWords: stopwords.filter((word) => !NOUNS.includes(word)),
  filters: [{ type: 'elision' }],
});
