import { Input } from '../../../input.js';
import type { Place } from '../../../search/hits/ranking.js';
import { compileSort, requestedValue } from '../../../search/hits/sort.js';
import type { Mapping } from '../../../search/mapping/mapping.js';
import type { Hit } from '../../../search/types/result.js';
import type { Data } from '../../../values.js';
import { localPlan } from './local-plan.js';

/** These order the hits in ways that only the server can follow. */
const OWN_ORDER = ['runtime_mappings', 'knn', 'rescore', 'collapse'];

/** The sort values that the server gives a document which lacks a number or date. */
const MISSING: readonly unknown[] = ['9223372036854775807', '-9223372036854775808', 'Infinity', '-Infinity'];

/** A request's sort, as the local engine applies it. */
export interface LocalOrder {
  place(id: string, doc: Data): Place;
  /** The place that a hit's sort values stand for. */
  placeAt(sort: Hit['sort']): Place;
  /** Ties compare as equal: the server breaks them by where documents are stored. */
  compare(a: Place, b: Place): number;
  /** The request's `search_after`. */
  readonly start: Place | undefined;
}

/** `undefined` if the hits are in an order that only the server knows, such as that of their scores. */
export function compileOrder(
  body: Data,
  after: readonly unknown[] | undefined,
  mapping: Mapping,
  now: number,
): LocalOrder | undefined {
  const present = (values: readonly unknown[]): unknown[] => values.map((v) => (MISSING.includes(v) ? null : v));
  const plan = localPlan({ sort: body.sort, search_after: after && present(after) }, mapping, now);
  if (!plan || OWN_ORDER.some((key) => key in body)) return undefined;
  const { ranking, context, start } = plan;
  const keys = compileSort(new Input(body.sort), context);
  if (!keys.length || keys.some(({ field }) => !field)) return undefined;
  const keyAt = (value: unknown, i: number): Place['keys'][number] => {
    try {
      return requestedValue(keys[i].field, new Input(value ?? null), context);
    } catch {
      // The server's field is of another type than the mappings that are known here say.
      return null;
    }
  };
  return {
    place: (id, doc) => ranking.entry({ id, doc, order: 0 }, 0),
    placeAt: (sort = []) => ranking.place(present(sort).map(keyAt), 0),
    compare: ranking.compare,
    start,
  };
}
