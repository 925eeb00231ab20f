import type { Context } from '../context.js';
import { type Input, NO_OPTIONS } from '../../input.js';
import { exactTerm, type Field } from '../mapping/field.js';
import { queryText } from '../queries/query-text.js';
import { requestKey } from '../request-key.js';
import { SORT_MODES, type SortMode, type SortValue } from '../field-indices/sort-values.js';
import { isRecord } from '../../values.js';

export interface SortKey {
  readonly name: string;
  /** Absent for `_score` and `_doc`. */
  readonly field: Field | undefined;
  readonly mode: SortMode;
  /** 1 for ascending, -1 for descending. */
  readonly direction: number;
  /** 1 puts rows with no value last, -1 first. */
  readonly missingSide: number;
  /** Stands in for no value. */
  readonly substitute: SortValue;
  /** The options that features have read, as text, so that a cursor can tell one locale or origin from another. */
  readonly variant: string;
}

function builtIn(name: string, direction: number): SortKey {
  return { name, field: undefined, mode: 'min', direction, missingSide: 1, substitute: null, variant: '' };
}

export const BY_SCORE = builtIn('_score', -1);
export const BY_INSERTION = builtIn('_doc', 1);

const holdsStrings = ({ type }: Field): boolean => type === 'keyword' || type === 'opaque';

/** A value from the request, such as one of `search_after`, in the form that hits have it. */
export function requestedValue(field: Field | undefined, input: Input, context: Context): SortValue {
  const { value } = input;
  if (value === null) return null;
  if (value === Infinity || value === -Infinity) return value;
  const text = queryText(input);
  if (field?.type === 'unmapped') {
    const term = field.convert(value) ?? exactTerm(value)!;
    return typeof term === 'boolean' ? +term : term;
  }
  if (field && holdsStrings(field)) return text;
  if (field?.type === 'date') return typeof value === 'number' ? value : context.date(input, context.dateStyle(field));
  if (text === 'true' || text === 'false') return +(text === 'true');
  if (text.endsWith('Infinity') && !Number.isNaN(+text)) return +text;
  return field ? field.round(input.number()) : input.number();
}

/** The options that features read, in the order in which they apply. */
const FEATURE_OPTIONS = ['locale', 'numeric', 'nested'];
const OPTIONS = ['order', 'missing', 'mode', 'unmapped_type', 'numeric_type', ...FEATURE_OPTIONS];

function namedField(name: string, input: Input, context: Context): Field {
  const { mapping } = context;
  // A field with a collation can only be sorted, and one that is given a collation may even be text.
  if (mapping.fields.get(name)?.collation) return mapping.fields.get(name)!;
  return (input.at('locale').given ? mapping.field(name, input) : context.valueField(name, input)).comparable;
}

function sortKey(name: string, input: Input, context: Context): SortKey {
  const inFull = isRecord(input.value);
  const options = inFull ? input : NO_OPTIONS;
  const order = (inFull ? input.at('order') : input).choice(['asc', 'desc'], name === '_score' ? 'desc' : 'asc');
  const direction = order === 'asc' ? 1 : -1;
  context.countClauses(1, input);
  if (name === '_score' || name === '_doc') {
    options.keys(['order']);
    return builtIn(name, direction);
  }
  const { features } = context.mapping;
  const distance = name === '_geo_distance' && features.find('sortOptions', name, input);
  if (!distance) options.keys(OPTIONS);
  let field = distance ? distance(input, context, undefined) : namedField(name, input, context);
  let variant = distance ? requestKey(input.value) : '';
  for (const key of FEATURE_OPTIONS) {
    const option = options.at(key);
    if (!option.given) continue;
    field = features.find('sortOptions', key, option)!(options, context, field);
    variant += key + requestKey(option.value);
  }
  const mode = options.at('mode').choice(SORT_MODES, order === 'asc' ? 'min' : 'max');
  if (holdsStrings(field) && mode !== 'min' && mode !== 'max') options.at('mode').expected('min or max');
  const missing = options.at('missing');
  const placed = !missing.given || missing.value === '_first' || missing.value === '_last';
  const substitute = placed ? null : requestedValue(field, missing, context);
  // A document with no point is infinitely far away.
  const missingSide = distance ? direction : missing.value === '_first' ? -1 : 1;
  return { name, field, mode, direction, missingSide, substitute, variant };
}

export function compileSort(sort: Input, context: Context): SortKey[] {
  const keys: SortKey[] = [];
  for (const item of sort.limitedItems()) {
    if (typeof item.value === 'string') keys.push(sortKey(item.string(), item.at('order'), context));
    else for (const name of item.keys()) keys.push(sortKey(name, item.at(name), context));
  }
  return keys;
}
