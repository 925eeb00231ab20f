import type { Input } from '../../../input.js';
import type { Context } from '../../../search/context.js';
import type { Term } from '../../../values.js';
import { compareKeys } from './bucket-order.js';
import { lacksField } from './filter.js';
import type { Keys } from './groups.js';
import { AXIS_PARAMETERS, axisKeys, axisOf } from './histogram-axis.js';
import type { RowFilter } from './row-filter.js';
import { requestedTerm, termKeys } from './term-keys.js';

const PARAMETERS = ['field', 'value_type', 'order', 'missing_bucket', 'missing_order'];

/** One part of a composite key; `null` for rows without a value. */
export type KeyPart = Term | null;

/** One of the `sources` of a `composite`. */
export interface CompositeSource {
  readonly name: string;
  readonly keys: Keys;
  /** Finds the rows without a value, if they get a bucket. */
  readonly missing: RowFilter | undefined;
  compare(a: KeyPart, b: KeyPart): number;
  /** Reads its part of `after`. */
  parse(input: Input): KeyPart;
  /** Its part of a bucket's `key`. */
  show(part: KeyPart): KeyPart;
}

export function compositeSource(input: Input, context: Context): CompositeSource {
  const name = input.onlyKey('source name');
  const kind = input.at(name).onlyKey('source', ['terms', ...Object.keys(AXIS_PARAMETERS)]);
  const body = input.at(name).at(kind);
  body.keys([...PARAMETERS, ...(AXIS_PARAMETERS[kind] ?? ['format'])]);
  const terms = kind === 'terms' ? termKeys(body, context) : undefined;
  const keys = terms ?? axisKeys(axisOf(kind, body, context));
  const { source } = keys;
  const formatted = body.at('format').given;
  const direction = body.at('order').choice(['asc', 'desc'], 'asc') === 'asc' ? 1 : -1;
  const missingOrder = body.at('missing_order').choice(['first', 'last', 'default'], 'default');
  const missingSide = missingOrder === 'default' ? -direction : missingOrder === 'first' ? -1 : 1;
  const missing = body.at('missing_bucket').boolean() ? lacksField(body, context) : undefined;
  return {
    name,
    keys,
    missing,
    compare(a, b) {
      if (a === null || b === null) return (+(a === null) - +(b === null)) * missingSide;
      return compareKeys(a, b) * direction;
    },
    parse(part) {
      if (part.value === null && missing) return null;
      if (!part.given) part.expected('a value from after_key');
      if (formatted || (kind === 'date_histogram' && typeof part.value !== 'number')) {
        return context.date(part, source.style);
      }
      // A time comes as milliseconds, whatever format its field has.
      const isNumber = !terms || (source.dated && typeof part.value === 'number');
      return isNumber ? part.number() : requestedTerm(terms.source, part, context);
    },
    show: (part) => (formatted && typeof part === 'number' ? source.print(part) : part),
  };
}
