import { stemmer } from '@orama/stemmers/italian';
import { stopwords } from '@orama/stopwords/italian';
import { languageFeature } from '../features/custom-analysis/language-feature.js';
import type { Feature } from '../search/feature.js';

const ARTICLES = 'c l all dall dell nell sull coll pell gl agl dagl degl negl sugl un m t s v d';

/**
 * The `italian` analyser, stemmer and stop words.
 *
 * @example
 * const store = createStore({ features: [italian] });
 * store.createIndex('notes', { mappings: { properties: { body: { type: 'text', analyzer: 'italian' } } } });
 */
export const italian: Feature = languageFeature('italian', {
  stem: stemmer,
  stopWords: stopwords,
  filters: [{ type: 'elision', articles: ARTICLES.split(' '), articles_case: true }],
});
