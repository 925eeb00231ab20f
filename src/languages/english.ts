// The English stemmer of @orama/stemmers cuts "connection" to "connec", which then misses "connect".
import { stem } from 'porterstem';
import { languageFeature } from '../features/custom-analysis/language-feature.js';
import type { Feature } from '../search/feature.js';

/** The short list that servers use. Longer ones take away words that people search for. */
const STOP_WORDS = `a an and are as at be but by for if in into is it no not of on or such that the their then there
  these they this to was will with`;

/** Takes off a plural ending and nothing else, by Harman's S-stemmer. */
function singular(word: string): string {
  if (word.length < 3 || /[us]s$/.test(word)) return word;
  if (/[^ae]ies$/.test(word)) return `${word.slice(0, -3)}y`;
  return /[aeio]es$/.test(word) ? word : word.replace(/s$/, '');
}

/**
 * The `english` analyser, stemmer and stop words.
 *
 * @example
 * const store = createStore({ features: [english] });
 * store.createIndex('notes', { mappings: { properties: { body: { type: 'text', analyzer: 'english' } } } });
 */
export const english: Feature = languageFeature('english', {
  stem,
  stemmers: { minimal_english: singular },
  stopWords: STOP_WORDS.split(/\s+/),
  filters: [{ type: 'stemmer', language: 'possessive_english' }],
});
