import type { Input } from '../../input.js';
import { isDate } from '../../values.js';
import { textOf } from '../mapping/field-types.js';

/** The value of a term-level or full-text clause as text. */
export function queryText(input: Input): string {
  const { value } = input;
  const valid = isDate(value) ? !Number.isNaN(+value) : typeof value === 'string' || typeof value === 'boolean';
  return valid || Number.isFinite(value) ? textOf(value)! : input.expected('a string, number, boolean or Date');
}
