import { type Input, NO_OPTIONS } from '../../input.js';
import { isRecord } from '../../values.js';
import { HttpError, searchFailed } from '../http/http-error.js';
import { own } from '../http/parameters.js';
import { raw, rawText } from '../http/raw-json.js';
import type { SearchTarget } from './search-target.js';

// The engine's sort value for a missing number is null, and the server's is the extreme of the type.

const INTEGER = [2 ** 31 - 1, -(2 ** 31)];
const LONG = ['9223372036854775807', '-9223372036854775808'];
const FLOAT = ['Infinity', '-Infinity'];

const EXTREMES: Readonly<Record<string, readonly (string | number)[]>> = {
  ...{ long: LONG, date: LONG, integer: INTEGER, short: INTEGER, byte: INTEGER, boolean: INTEGER },
  ...{ double: FLOAT, float: FLOAT, scaled_float: FLOAT },
};

/** Options of a sort key that the engine takes and the server does not. */
const LOCAL_OPTIONS = ['locale', 'numeric'];

/** One key of a sort, and how the server spells its values. */
export interface SortSpelling {
  readonly name: string;
  readonly descending: boolean;
  readonly isFloat: boolean;
  /** The sort value of a document that lacks the field. */
  readonly missing: unknown;
}

/** The shortest decimal that reads back as the same 32-bit float, which is how the server prints one. */
export function shortestFloat(value: number): number {
  for (let digits = 1; digits < 10; digits++) {
    const short = +value.toPrecision(digits);
    if (Math.fround(short) === value) return short;
  }
  return value;
}

function spellingOf(name: string, input: Input, target: SearchTarget): SortSpelling {
  const options = isRecord(input.value) ? input : NO_OPTIONS;
  const local = LOCAL_OPTIONS.find((key) => options.at(key).given);
  if (local) throw new HttpError(400, 'x_content_parse_exception', `[field_sort] unknown field [${local}]`);
  const order = options.given ? options.at('order').value : input.value;
  const descending = order ? String(order).toLowerCase() === 'desc' : name === '_score';
  const type = target.mapping.declared.get(name)?.type ?? (options.at('unmapped_type').value as string | undefined);
  const { indices } = target;
  if (!type && !name.startsWith('_') && indices.length && indices.every(({ dynamic }) => dynamic)) {
    const reason = `No mapping found for [${name}] in order to sort on`;
    throw searchFailed(new HttpError(400, 'query_shard_exception', reason, { index: indices[0].name }));
  }
  const extremes = own(EXTREMES, String(type));
  const extreme = extremes?.[+(descending !== (options.at('missing').value === '_first'))] ?? null;
  const missing = extremes === LONG ? raw(extreme as string) : extreme;
  return { name, descending, isFloat: type === 'float' || name === '_score', missing };
}

/** Throws for a field that has no mapping and no `unmapped_type`, as the server does. */
export function sortSpellings(sort: Input, target: SearchTarget): SortSpelling[] {
  return sort.items().flatMap((item) => {
    if (typeof item.value === 'string') return spellingOf(item.value, NO_OPTIONS, target);
    return item.keys().map((name) => spellingOf(name, item.at(name), target));
  });
}

export function toServerValue(value: unknown, { isFloat, missing }: SortSpelling): unknown {
  if (value === null) return missing;
  if (typeof value !== 'number') return value;
  return !Number.isFinite(value) ? String(value) : isFloat ? shortestFloat(value) : value;
}

/** A value of `search_after`. A client in JavaScript sends a 64-bit extreme back rounded, or as a string. */
export function toEngineValue(value: unknown, key: SortSpelling | undefined): unknown {
  if (!key || value === null) return value;
  if (key.missing !== null && Number(value) === Number(rawText(key.missing) ?? key.missing)) return null;
  return key.isFloat && typeof value === 'number' ? Math.fround(value) : value;
}
