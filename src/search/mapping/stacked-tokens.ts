import { listOf } from '../../values.js';
import type { Row } from '../view.js';
import type { Field } from './field.js';

/** What an analyser has if its tokens may share a position or skip one, as synonyms and stop words make them. */
export interface Stacking {
  /** How many of a text's tokens share the position of the one before. */
  stacked?(text: string): number;
}

/** How many of a row's tokens BM25 leaves out of the field's length, because they share a position. */
export function stackedTokens(field: Field, row: Row): number {
  const { stacked } = field.analyzer as Stacking;
  return stacked ? listOf(field.values(row)).reduce((sum: number, text) => sum + stacked(text as string), 0) : 0;
}
